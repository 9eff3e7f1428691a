#include "rules/absorption.h"

enum { EPS, USE_COUPLING };

static const pco_attribute ATTRIBUTES[] = {
    [EPS] = {"rfa.eps", PCO_TYPE_FRACTION, "0.01", "(0,1]",
             "The share of its phase that a pulse earns a node: 1 over the firing function "
             "constant."},
    [USE_COUPLING] = {"rfa.use-coupling", PCO_TYPE_SWITCH, "no", NULL,
                      "Takes the coupling in place of rfa.eps."},
};

static const pco_tunable TUNABLES[] = {{"rfa.eps", "0.0005..0.1"}};

/* The paper stores the phases at which pulses came, and replays them in rising order at the next
 * firing. They come in that order, so a running sum gives the same result without a list. */
typedef struct {
    absorption absorption;
    pco_ticks head_start;
} rfa_state;

static pco_fraction eps(const pco_settings *settings)
{
    return settings->values[USE_COUPLING].integer != 0 ? settings->coupling
                                                       : settings->values[EPS].fraction;
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    rfa_state *rfa = state;
    if (absorption_holds(&rfa->absorption, view)) {
        return pco_final_if(true, pco_ignore(view, ABSORBED));
    }
    const pco_ticks replayed = view->phase + rfa->head_start;
    if (replayed >= PCO_PERIOD) {
        return pco_final_if(true, pco_ignore(view, "would have fired"));
    }
    const pco_ticks step = pco_scale_up(eps(view->settings), replayed);
    rfa->head_start += step < PCO_PERIOD - replayed ? step : PCO_PERIOD - replayed;
    return pco_move_to(view->phase);
}

static pco_reaction top(void *state, const pco_view *view)
{
    rfa_state *rfa = state;
    pco_reaction reaction = absorption_fire(&rfa->absorption, view);
    reaction.phase = rfa->head_start;
    rfa->head_start = 0;
    return reaction;
}

const pco_rule rule_rfa = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "rfa",
    .summary = "the Reachback Firefly Algorithm: saves up its jumps until the next firing",
    .source = "Werner-Allen, Tewari, Patel, Welsh and Nagpal, ACM SenSys 2005",
    .fidelity = PCO_FIDELITY_PAPER,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(rfa_state),
    .pulse = pulse,
    .top = top,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
