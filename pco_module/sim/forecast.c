#include "sim/forecast.h"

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
            g_free(known->settled_state);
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
    known->is_plain = oscillator_is_plain(original);
    known->state = g_malloc(rule_state_room(original->rule) + 1);
    known->settled_state = g_malloc(rule_state_room(original->rule) + 1);
    known->record = g_new(pco_ticks, original->view.record.capacity);
    return known;
}

/* More pulses may follow, so it is a copy of the copy that settles. */
static void note_phase(forecast *known, bool is_touched)
{
    pco_ticks phase = known->copy.view.phase;
    if (is_touched && known->copy.rule->settle != NULL) {
        oscillator settled;
        oscillator_copy(&settled, &known->copy, known->settled_state);
        oscillator_settle(&settled, NULL);
        phase = settled.view.phase;
    }
    known->phases[known->pulses] = pco_wrap(phase);
}

static void begin(forecast *known, const simulator *run, uint32_t node)
{
    known->made_at = run->now;
    known->pulses = 0;
    known->is_final = false;
    oscillator_copy(&known->copy, &run->nodes[node].node, known->state);
    known->crystal = sim_node_clock(run, node, run->now + 1);
    const bool is_due = run->deadlines[node] == run->now + 1;
    if (known->is_plain && !is_due) {
        oscillator_advance(&known->copy, known->crystal, true);
    } else {
        oscillator_wake(&known->copy, known->crystal, NULL);
    }
    note_phase(known, is_due);
}

/* Most forecasts are of one pulse, so that one borrows an entry of the node's own record. */
static void hear_one(forecast *known)
{
    pco_record *record = &known->copy.view.record;
    if (known->pulses == 1) {
        oscillator_copy_record(&known->copy, known->record);
        record->times[known->borrowed_place] = known->borrowed_time;
    }
    const uint32_t place = record->next;
    const pco_ticks oldest = record->times[place];
    const node_outcome outcome =
        known->is_plain ? oscillator_hear_as(&known->copy, known->crystal, 1, NULL, true)
                        : oscillator_hear(&known->copy, known->crystal, 1, NULL);
    if (known->pulses == 0) {
        known->borrowed_place = place;
        known->borrowed_time = record->times[place];
        record->times[place] = oldest;
    }
    known->is_final = (outcome.actions & PCO_FINAL) != 0;
    known->pulses++;
    note_phase(known, true);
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
        hear_one(known);
    }
    return known;
}
