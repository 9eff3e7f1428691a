/* Mechanism 1 again, from the public headers alone. */
#include <pco/plugin.h>

static const char TOO_FEW[] = "lower test";
static const char TOO_MANY[] = "upper test";
static const pco_ticks SHORT_WINDOW = PCO_PERIOD / 4;
static const pco_ticks LONG_WINDOW = 3 * PCO_PERIOD / 4;

typedef struct {
    int64_t lambda;
    int64_t lambda_bar;
} thresholds;

static void start(void *state, const pco_view *view)
{
    const int64_t margin = (int64_t)view->degree - view->nodes / 2;
    const int64_t lambda = margin / 4 - (margin % 4 < 0 ? 1 : 0);
    *(thresholds *)state = (thresholds){lambda, view->degree - 2 * lambda};
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    const thresholds *limits = state;
    if (view->now <= PCO_PERIOD) {
        return pco_final_if(true, pco_ignore(view, "first period"));
    }
    if (!pco_record_at_least(&view->record, limits->lambda, view->now - SHORT_WINDOW)) {
        return pco_final_if(view->phase == 0, pco_ignore(view, TOO_FEW));
    }
    if (pco_record_at_least(&view->record, limits->lambda_bar, view->now - LONG_WINDOW)) {
        return pco_final_if(true, pco_ignore(view, TOO_MANY));
    }
    return pco_attracted(view);
}

static pco_ticks ignores_until(const void *state, const pco_view *view, uint32_t pulses)
{
    const thresholds *limits = state;
    const pco_record *record = &view->record;
    pco_ticks opens = view->now > PCO_PERIOD ? view->now : PCO_PERIOD + 1;
    if (limits->lambda_bar > 0 &&
        pco_record_at_least(record, limits->lambda_bar, opens - LONG_WINDOW)) {
        opens = pco_record_newest(record, (uint32_t)limits->lambda_bar) + LONG_WINDOW;
    }
    return pco_record_at_least(record, limits->lambda - pulses + 1, opens - SHORT_WINDOW)
               ? opens
               : PCO_NEVER;
}

static uint32_t tally(const void *state, const pco_view *view, pco_tally tallies[PCO_MAX_TALLIES])
{
    const thresholds *limits = state;
    tallies[0] = (pco_tally){TOO_FEW, pco_record_count(&view->record, view->now - SHORT_WINDOW),
                             limits->lambda};
    tallies[1] = (pco_tally){TOO_MANY, pco_record_count(&view->record, view->now - LONG_WINDOW),
                             limits->lambda_bar};
    return 2;
}

static const pco_rule RULE = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "restated-cutoff",
    .summary = "Mechanism 1, as a plug-in",
    .source = "Wang and Wang, IEEE TAC 65(9), 2020",
    .fidelity = PCO_FIDELITY_PAPER,
    .state_size = sizeof(thresholds),
    .start = start,
    .pulse = pulse,
    .tally = tally,
    .ignores_until = ignores_until,
};

const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = &RULE, .rule_count = 1};
