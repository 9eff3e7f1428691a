/* A rule as a plug-in: the conventional response, with a limit on how far one cycle can move. */
#include <pco/plugin.h>

enum { LIMIT };

static const pco_attribute ATTRIBUTES[] = {
    [LIMIT] = {"budget.limit", PCO_TYPE_PHASE, "0.05T", "(0,1T]",
               "How far pulses may move a node between two of its firings."},
};

typedef struct {
    pco_ticks spent;
} budget;

static pco_reaction pulse(void *state, const pco_view *view)
{
    budget *cycle = state;
    const pco_ticks left = view->settings->values[LIMIT].ticks - cycle->spent;
    if (left == 0) {
        return pco_ignore(view, "budget spent");
    }
    const pco_ticks wish = pco_attract(view->phase, view->settings->coupling) - view->phase;
    const pco_ticks distance = wish < 0 ? -wish : wish;
    const pco_ticks step = distance < left ? distance : left;
    cycle->spent += step;
    return pco_move_to(view->phase + (wish < 0 ? -step : step));
}

static pco_reaction top(void *state, const pco_view *view)
{
    (void)view;
    ((budget *)state)->spent = 0;
    return pco_send_and_move_to(0);
}

static const pco_rule RULE = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "budget",
    .summary = "the conventional response, up to a limit in each cycle",
    .source = "an example that comes with pco",
    .fidelity = PCO_FIDELITY_ORIGINAL,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(budget),
    .pulse = pulse,
    .top = top,
};

const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = &RULE, .rule_count = 1};
