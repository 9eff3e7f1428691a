#include <pco/rule.h>

enum { LENGTH, MU };

static const pco_attribute ATTRIBUTES[] = {
    [LENGTH] = {"refractory.D", PCO_TYPE_PHASE, "0.5T", "[0,1T]",
                "A node ignores pulses while its phase is below this."},
    [MU] = {"refractory.mu", PCO_TYPE_PHASE, "0", "[0,0.5T]",
            "A pulse that finds a node this close to 2 pi makes it fire."},
};

static const pco_tunable TUNABLES[] = {{"coupling", "0.01..1"}, {"refractory.D", "0T..0.95T"}};

static pco_reaction pulse(void *state, const pco_view *view)
{
    (void)state;
    const pco_value *values = view->settings->values;
    if (view->phase < values[LENGTH].ticks) {
        return pco_final_if(true, pco_ignore(view, "refractory"));
    }
    if (view->phase >= PCO_PERIOD - values[MU].ticks) {
        return pco_move_to(PCO_PERIOD);
    }
    return pco_final_at_zero(pco_attracted(view));
}

const pco_rule rule_refractory = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "refractory",
    .summary = "the conventional response, but deaf for the first part of each cycle",
    .source = "Wang, Nunez and Doyle, IEEE TSP 60(10), 2012",
    .fidelity = PCO_FIDELITY_PAPER,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .pulse = pulse,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
