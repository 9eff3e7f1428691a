#include "rules/integrate_and_fire.h"

enum { CONCAVITY, EPS };

static const pco_attribute ATTRIBUTES[] = {
    [CONCAVITY] = {"ms.b", PCO_TYPE_REAL, "3", "[1e-6,100]", "How concave the potential is."},
    [EPS] = EPS_ATTRIBUTE("ms"),
};

static const pco_tunable TUNABLES[] = {{"coupling", "0.01..1"}, {"ms.b", "0.1..10"}};

/* Under the potential ln(1 + (e^b - 1) x) / b, adding eps is a linear map of the phase x. */
typedef struct {
    absorption absorption;
    double slope;
    double offset;
} ms_state;

static void start(void *state, const pco_view *view)
{
    ms_state *ms = state;
    const double b = view->settings->values[CONCAVITY].real;
    const double growth = expm1(b * potential_step(view->settings, EPS));
    ms->slope = 1 + growth;
    ms->offset = growth / expm1(b);
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    const ms_state *ms = state;
    if (absorption_holds(&ms->absorption, view)) {
        return pco_final_if(true, pco_ignore(view, ABSORBED));
    }
    return excite_to(ms->slope * pco_to_periods(view->phase) + ms->offset);
}

const pco_rule rule_ms = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "ms",
    .summary = "integrate and fire with a logarithmic potential, and absorption",
    .source = "Mirollo and Strogatz, SIAM J. Appl. Math. 50(6), 1990",
    .fidelity = PCO_FIDELITY_PAPER,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(ms_state),
    .outside_design = all_to_all_design,
    .start = start,
    .pulse = pulse,
    .top = absorption_fire,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
