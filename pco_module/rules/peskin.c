#include "rules/integrate_and_fire.h"

enum { DRIVE, LEAK, EPS };

static const pco_attribute ATTRIBUTES[] = {
    [DRIVE] = {"peskin.S", PCO_TYPE_REAL, "2", "[1e-6,1e6]",
               "The drive S in dv/dt = S - gamma v; it must exceed gamma."},
    [LEAK] = {"peskin.gamma", PCO_TYPE_REAL, "1", "[1e-6,1e6]",
              "The leak gamma in dv/dt = S - gamma v."},
    [EPS] = EPS_ATTRIBUTE("peskin"),
};

static const pco_tunable TUNABLES[] = {{"coupling", "0.01..1"}, {"peskin.S", "1.05..10"}};

/* At phase x, the potential is ceiling * (1 - e^(-rate x)). */
typedef struct {
    absorption absorption;
    double ceiling;
    double rate;
    double eps;
} peskin_state;

static const char *objection(const pco_view *view)
{
    const pco_value *values = view->settings->values;
    return values[DRIVE].real > values[LEAK].real
               ? NULL
               : "the node would never fire: peskin.S must exceed peskin.gamma";
}

static void start(void *state, const pco_view *view)
{
    peskin_state *peskin = state;
    const pco_value *values = view->settings->values;
    peskin->ceiling = values[DRIVE].real / values[LEAK].real;
    peskin->rate = -log1p(-values[LEAK].real / values[DRIVE].real);
    peskin->eps = potential_step(view->settings, EPS);
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    const peskin_state *peskin = state;
    if (absorption_holds(&peskin->absorption, view)) {
        return pco_final_if(true, pco_ignore(view, ABSORBED));
    }
    const double potential =
        peskin->eps - peskin->ceiling * expm1(-peskin->rate * pco_to_periods(view->phase));
    return excite_to(potential < 1 ? -log1p(-potential / peskin->ceiling) / peskin->rate : 1);
}

const pco_rule rule_peskin = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "peskin",
    .summary = "the leaky integrate-and-fire pacemaker, with absorption",
    .source = "Peskin, 1975, as stated by Mirollo and Strogatz, SIAM J. Appl. Math. 50(6), 1990",
    .fidelity = PCO_FIDELITY_PAPER,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(peskin_state),
    .outside_design = all_to_all_design,
    .start = start,
    .pulse = pulse,
    .top = absorption_fire,
    .objection = objection,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
