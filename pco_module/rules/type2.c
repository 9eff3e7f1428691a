#include "rules/delay_bounds.h"

#include <math.h>

enum { KAPPA, BOUNDARY, TMAX };

static const pco_attribute ATTRIBUTES[] = {
    [KAPPA] = {"type2.kappa", PCO_TYPE_PHASE, "0.02T", "[0,1T]",
               "A pulse pulls all the way to 0 up to the phase tmax + kappa."},
    [BOUNDARY] = {"type2.B", PCO_TYPE_PHASE, "0.5T", "(0,1T]",
                  "A pulse delays a node up to this phase, and advances it beyond."},
    [TMAX] = TMAX_ATTRIBUTE("type2"),
};

static const pco_tunable TUNABLES[] = {
    {"coupling", "0.01..1"}, {"type2.kappa", "0.0001T..0.2T"}, {"type2.B", "0.25T..0.9T"}};

static pco_ticks reset_zone(const pco_settings *settings)
{
    return delay_tmax(settings, TMAX) + settings->values[KAPPA].ticks;
}

static const char *objection(const pco_view *view)
{
    if (delay_tmax(view->settings, TMAX) == PCO_NEVER) {
        return UNBOUNDED_DELAY("type2");
    }
    return reset_zone(view->settings) <= view->settings->values[BOUNDARY].ticks
               ? NULL
               : "type2.tmax + type2.kappa must not exceed type2.B";
}

/* sin(pi x) / pi, for a phase x in periods. */
static pco_ticks arch(pco_ticks phase)
{
    const double pi = PCO_TWO_PI / 2;
    return pco_from_periods(sin(pi * pco_to_periods(phase)) / pi);
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    (void)state;
    const pco_fraction coupling = view->settings->coupling;
    const pco_ticks zone = reset_zone(view->settings);
    const pco_ticks phase = view->phase;
    if (phase <= zone) {
        return pco_final_if(phase == 0, pco_move_to(phase - pco_scale_up(coupling, phase)));
    }
    const pco_ticks pull = arch(phase);
    if (phase <= view->settings->values[BOUNDARY].ticks) {
        return pco_move_to(phase - pco_scale_up(coupling, pull > zone ? pull : zone));
    }
    return pco_move_to(phase + pco_scale_up(coupling, pull));
}

const pco_rule rule_type2 = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "type2",
    .summary = "a strong type II response: resets early phases, and follows a sine elsewhere",
    .source = "Nishimura and Friedman, Phys. Rev. Lett. 106, 2011, as implemented in "
              "github.com/mathman93/PCO-RL-2022",
    .fidelity = PCO_FIDELITY_CODE,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .pulse = pulse,
    .objection = objection,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
