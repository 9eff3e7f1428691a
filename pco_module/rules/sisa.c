#include "rules/delay_bounds.h"

enum { ALPHA, NU, TMAX };

static const pco_attribute ATTRIBUTES[] = {
    [ALPHA] = {"sisa.alpha", PCO_TYPE_REAL, NULL, "[-1,0)",
               "A pulse or a firing scales the phase by 1 + alpha; unset, minus the coupling."},
    [NU] = {"sisa.nu", PCO_TYPE_FRACTION, "0", "[0,1]",
            "The greatest relative error of a clock's rate that the rule expects."},
    [TMAX] = TMAX_ATTRIBUTE("sisa"),
};

static const pco_tunable TUNABLES[] = {{"coupling", "0.2..1"}};

typedef struct {
    pco_fraction inhibition; /* minus alpha */
    pco_ticks refractory_end;
} sisa_state;

static pco_fraction inhibition(const pco_settings *settings)
{
    const pco_value *alpha = &settings->values[ALPHA];
    return alpha->is_set ? (pco_fraction)(0.5 - alpha->real * (double)PCO_FRACTION_ONE)
                         : settings->coupling;
}

static pco_ticks period(const pco_settings *settings)
{
    return pco_scale_up(inhibition(settings), PCO_PERIOD);
}

/* It lasts long enough that a neighbour's answer to a node's pulse cannot move the node. */
static pco_ticks refractory_end(const pco_settings *settings)
{
    const pco_ticks round_trip = 2 * delay_tmax(settings, TMAX);
    const pco_ticks clock_error = pco_scale_up(settings->values[NU].fraction, round_trip);
    return PCO_PERIOD - period(settings) + round_trip + clock_error;
}

static const char *objection(const pco_view *view)
{
    if (delay_tmax(view->settings, TMAX) == PCO_NEVER) {
        return UNBOUNDED_DELAY("sisa");
    }
    if (refractory_end(view->settings) >= PCO_PERIOD) {
        return "the node would never listen: -alpha (the coupling, unless sisa.alpha is set) "
               "must exceed 2 (1 + nu) tmax / T";
    }
    return NULL;
}

static void start(void *state, const pco_view *view)
{
    *(sisa_state *)state = (sisa_state){inhibition(view->settings), refractory_end(view->settings)};
}

static pco_ticks inhibited(const sisa_state *sisa, pco_ticks phase)
{
    return phase - pco_scale_up(sisa->inhibition, phase);
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    const sisa_state *sisa = state;
    if (view->phase <= sisa->refractory_end) {
        return pco_final_if(true, pco_ignore(view, "refractory"));
    }
    return pco_move_to(inhibited(sisa, view->phase));
}

static pco_reaction top(void *state, const pco_view *view)
{
    return pco_send_and_move_to(inhibited(state, view->phase));
}

const pco_rule rule_sisa = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "sisa",
    .summary = "inhibitory coupling with self-adjustment: pulses and firings scale the phase down",
    .source = "Klinglmayr and Bettstetter, ACM TAAS 7(3), 2012",
    .fidelity = PCO_FIDELITY_RECONSTRUCTION,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(sisa_state),
    .start = start,
    .pulse = pulse,
    .top = top,
    .period = period,
    .has_followers = true,
    .objection = objection,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
