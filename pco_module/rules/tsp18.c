#include <pco/rule.h>

enum { LAMBDA };

static const pco_attribute ATTRIBUTES[] = {
    [LAMBDA] = {"tsp18.lambda", PCO_TYPE_INTEGER, NULL, "[0,100000000]",
                "Earlier pulses, its own included, that a node needs in the last quarter period; "
                "unset, (N - 1) / 5 rounded down."},
};

static const pco_ticks WINDOW = PCO_PERIOD / 4;
static const char TOO_FEW[] = "lower test";

typedef struct {
    int64_t lambda;
    pco_ticks last_firing;
} tsp18_state;

static void start(void *state, const pco_view *view)
{
    const pco_value *lambda = &view->settings->values[LAMBDA];
    *(tsp18_state *)state = (tsp18_state){
        .lambda = lambda->is_set ? lambda->integer : ((int64_t)view->nodes - 1) / 5,
        .last_firing = PCO_LONG_AGO,
    };
}

static int64_t own_pulses(const tsp18_state *tsp18, const pco_view *view)
{
    return tsp18->last_firing > view->now - WINDOW ? 1 : 0;
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    const tsp18_state *tsp18 = state;
    if (view->now <= PCO_PERIOD) {
        return pco_final_if(true, pco_ignore(view, "first period"));
    }
    const int64_t needed = tsp18->lambda - own_pulses(tsp18, view);
    if (!pco_record_at_least(&view->record, needed, view->now - WINDOW)) {
        return pco_final_at_zero(pco_ignore(view, TOO_FEW));
    }
    return pco_final_at_zero(pco_attracted(view));
}

static pco_reaction top(void *state, const pco_view *view)
{
    ((tsp18_state *)state)->last_firing = view->now;
    return pco_send_and_move_to(0);
}

static uint32_t tally(const void *state, const pco_view *view, pco_tally tallies[PCO_MAX_TALLIES])
{
    const tsp18_state *tsp18 = state;
    const int64_t heard = pco_record_count(&view->record, view->now - WINDOW);
    tallies[0] = (pco_tally){TOO_FEW, heard + own_pulses(tsp18, view), tsp18->lambda};
    return 1;
}

static const char *outside_design(const pco_view *view)
{
    return view->degree + 1 >= view->nodes ? NULL : "complete graphs";
}

const pco_rule rule_tsp18 = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "tsp18",
    .summary = "uses a pulse only if enough came in the quarter period before it",
    .source = "Wang and Wang, IEEE TSP 66(12), 2018",
    .fidelity = PCO_FIDELITY_RECONSTRUCTION,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(tsp18_state),
    .outside_design = outside_design,
    .start = start,
    .pulse = pulse,
    .top = top,
    .tally = tally,
};
