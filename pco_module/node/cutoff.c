#include "node/cutoff.h"

static const char FIRST_PERIOD[] = "first period";
static const char TOO_FEW[] = "lower test";
static const char TOO_MANY[] = "upper test";

static int32_t value_or(const pco_value *value, int32_t otherwise)
{
    return value->is_set ? (int32_t)value->integer : otherwise;
}

void cutoff_start(cutoff_gate *gate, const pco_view *view, int32_t lambda)
{
    const pco_value *values = view->settings->values;
    gate->lambda = value_or(&values[CUTOFF_LAMBDA], lambda);
    gate->lambda_bar =
        value_or(&values[CUTOFF_LAMBDA_BAR], (int32_t)view->degree - 2 * gate->lambda);
}

static pco_ticks window(const pco_view *view, cutoff_attribute which)
{
    return view->settings->values[which].ticks;
}

pco_reaction cutoff_pulse(void *state, const pco_view *view)
{
    const cutoff_gate *gate = state;
    if (view->now <= PCO_PERIOD) {
        return pco_final_if(true, pco_ignore(view, FIRST_PERIOD));
    }
    const pco_record *record = &view->record;
    if (!pco_record_at_least(record, gate->lambda, view->now - window(view, CUTOFF_SHORT_WINDOW))) {
        return pco_final_at_zero(pco_ignore(view, TOO_FEW));
    }
    if (pco_record_at_least(record, gate->lambda_bar,
                            view->now - window(view, CUTOFF_LONG_WINDOW))) {
        return pco_final_if(true, pco_ignore(view, TOO_MANY));
    }
    return pco_final_at_zero(pco_attracted(view));
}

/* While no pulse comes, old pulses leave both windows. So the upper test can only begin to pass,
 * and the lower one to fail. If the lower fails when the upper first passes, it fails for good. */
pco_ticks cutoff_ignores_until(const void *state, const pco_view *view, uint32_t pulses)
{
    const cutoff_gate *gate = state;
    const pco_record *record = &view->record;
    const pco_ticks long_window = window(view, CUTOFF_LONG_WINDOW);
    pco_ticks opens = view->now > PCO_PERIOD ? view->now : PCO_PERIOD + 1;
    if (gate->lambda_bar > 0 &&
        pco_record_at_least(record, gate->lambda_bar, opens - long_window)) {
        opens = pco_record_newest(record, (uint32_t)gate->lambda_bar) + long_window;
    }
    const int64_t needed = (int64_t)gate->lambda - pulses + 1;
    return pco_record_at_least(record, needed, opens - window(view, CUTOFF_SHORT_WINDOW))
               ? opens
               : PCO_NEVER;
}

uint32_t cutoff_tally(const void *state, const pco_view *view, pco_tally tallies[PCO_MAX_TALLIES])
{
    const cutoff_gate *gate = state;
    const uint32_t recent =
        pco_record_count(&view->record, view->now - window(view, CUTOFF_SHORT_WINDOW));
    const uint32_t earlier =
        pco_record_count(&view->record, view->now - window(view, CUTOFF_LONG_WINDOW));
    tallies[0] = (pco_tally){TOO_FEW, recent, gate->lambda};
    tallies[1] = (pco_tally){TOO_MANY, earlier, gate->lambda_bar};
    return 2;
}
