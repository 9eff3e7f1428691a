#include "sim/forecast.h"

#include <string.h>

void forecaster_init(forecaster *forecasts, const simulator *run)
{
    *forecasts = (forecaster){run, g_new0(forecast *, run->plan->info.nodes)};
}

void forecaster_clear(forecaster *forecasts)
{
    for (uint32_t node = 0; node < forecasts->run->plan->info.nodes; node++) {
        forecast *known = forecasts->of_node[node];
        if (known != NULL) {
            g_free(known->phases);
            g_free(known->state);
            g_free(known->record);
            g_free(known);
        }
    }
    g_free(forecasts->of_node);
}

static forecast *forecast_new(const oscillator *original)
{
    forecast *known = g_new0(forecast, 1);
    known->made_at = PCO_LONG_AGO;
    known->copy = *original;
    known->state = g_malloc(rule_state_room(original->rule) + 1);
    known->record = g_new(pco_ticks, original->view.record.capacity);
    return known;
}

static inline void note_phase(forecast *known)
{
    if (oscillator_top_is_due(&known->copy)) {
        oscillator_top(&known->copy);
    }
    known->phases[known->pulses] = pco_wrap(known->copy.view.phase);
}

static void begin(forecast *known, const simulator *run, uint32_t node)
{
    const oscillator *original = &run->nodes[node].node;
    known->made_at = run->now;
    known->pulses = 0;
    known->is_final = false;
    known->copy = *original;
    known->copy.state = known->state;
    /* States are a few words long, which a call of memcpy would take longer over. */
    for (uint32_t byte = 0; byte < original->rule->state_size; byte += sizeof(uint64_t)) {
        memcpy((uint8_t *)known->state + byte, (const uint8_t *)original->state + byte,
               sizeof(uint64_t));
    }
    oscillator_advance(&known->copy, clock_read(&run->clocks[node], run->now + 1));
    if (oscillator_timer_is_due(&known->copy)) {
        oscillator_timer(&known->copy);
    }
    note_phase(known);
}

/* Most forecasts are of one pulse, so the record is copied and written only when a second comes. */
static void record_last_pulse(forecast *known)
{
    pco_record *record = &known->copy.view.record;
    if (record->times != known->record) {
        record->times = memcpy(known->record, record->times, record->capacity * sizeof(pco_ticks));
    }
    oscillator_record(&known->copy);
}

const forecast *forecast_extend(forecaster *forecasts, uint32_t node, uint32_t pulses)
{
    const simulator *run = forecasts->run;
    if (forecasts->of_node[node] == NULL) {
        forecasts->of_node[node] = forecast_new(&run->nodes[node].node);
    }
    forecast *known = forecasts->of_node[node];
    if (pulses >= known->room) {
        known->room = 2 * pulses + 2;
        known->phases = g_renew(pco_ticks, known->phases, known->room);
    }
    if (known->made_at != run->now) {
        begin(known, run, node);
    }
    while (known->pulses < pulses && !known->is_final) {
        if (known->pulses > 0) {
            record_last_pulse(known);
        }
        const pco_reaction reaction = oscillator_answer(&known->copy);
        known->is_final = (reaction.actions & PCO_FINAL) != 0 && reaction.phase < PCO_PERIOD;
        known->pulses++;
        note_phase(known);
    }
    return known;
}
