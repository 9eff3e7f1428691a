#include "rules/delay_bounds.h"

enum { CHANCE, TMIN, TMAX };

static const pco_attribute ATTRIBUTES[] = {
    [CHANCE] = {"ies.p", PCO_TYPE_FRACTION, "0.5", "(0,1)",
                "The chance that a node sends when it reaches 2 pi."},
    [TMIN] = TMIN_ATTRIBUTE("ies"),
    [TMAX] = TMAX_ATTRIBUTE("ies"),
};

static const pco_tunable TUNABLES[] = {{"ies.p", "0.05..0.95"}};

typedef struct {
    pco_ticks tmin;
    pco_ticks tmax;
    pco_fraction inhibition; /* 1 minus the slope of the response up to pi */
    pco_fraction excitation; /* 1 minus its slope beyond */
    uint64_t draws;
} ies_state;

static const char *objection(const pco_view *view)
{
    const pco_ticks tmin = delay_tmin(view->settings, TMIN);
    const pco_ticks tmax = delay_tmax(view->settings, TMAX);
    if (tmax == PCO_NEVER) {
        return UNBOUNDED_DELAY("ies");
    }
    if (tmin > tmax) {
        return "ies.tmin must not exceed ies.tmax";
    }
    return 2 * tmax + tmin < PCO_PERIOD / 4 ? NULL : "2 ies.tmax + ies.tmin must be under T/4";
}

static pco_fraction one_minus(double slope)
{
    return (pco_fraction)((1 - slope) * (double)PCO_FRACTION_ONE + 0.5);
}

static void start(void *state, const pco_view *view)
{
    ies_state *ies = state;
    ies->tmin = delay_tmin(view->settings, TMIN);
    ies->tmax = delay_tmax(view->settings, TMAX);
    const double tmin = pco_to_periods(ies->tmin);
    const double tmax = pco_to_periods(ies->tmax);
    ies->inhibition = one_minus((0.25 - 2 * tmax - tmin) / (0.5 - tmax));
    ies->excitation = one_minus(0.5 - 2 * (tmax - tmin));
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    const ies_state *ies = state;
    const pco_ticks when_sent = pco_wrap(view->phase - ies->tmin);
    if (when_sent <= ies->tmax) {
        return pco_final_if(true, pco_ignore(view, "refractory"));
    }
    if (when_sent <= PCO_HALF_PERIOD) {
        return pco_move_to(view->phase - pco_scale_up(ies->inhibition, when_sent - ies->tmax));
    }
    /* Passing 2 pi is no firing: the sender fired tmin ago. */
    const pco_ticks phase = view->phase + pco_scale_up(ies->excitation, PCO_PERIOD - when_sent);
    return pco_move_to(phase > PCO_PERIOD ? phase - PCO_PERIOD : phase);
}

static pco_reaction top(void *state, const pco_view *view)
{
    ies_state *ies = state;
    const bool sends =
        pco_random_fraction(view, ies->draws++) < view->settings->values[CHANCE].fraction;
    return sends ? pco_send_and_move_to(0) : pco_move_to(0);
}

const pco_rule rule_ies = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "ies",
    .summary = "inhibitory and excitatory coupling, with pulses that are sent only by chance",
    .source = "Klinglmayr, Bettstetter, Timme and Kirst, IEEE TAC 62(4), 2017; slopes from "
              "Brandner, Schilcher and Bettstetter, Computer Networks 97, 2016",
    .fidelity = PCO_FIDELITY_PAPER,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(ies_state),
    .start = start,
    .pulse = pulse,
    .top = top,
    .objection = objection,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
