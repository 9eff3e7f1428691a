#include "measures/measurers.h"

#include <math.h>

static bool tell_event(const pco_event *event, void *user)
{
    const measuring *each = user;
    MEASURING_CALL(each, event, event);
    return true;
}

static void tell_beat(void *state, uint32_t node, pco_ticks time)
{
    const measuring *each = state;
    MEASURING_CALL(each, beat, node, time);
}

static void start(measuring *each)
{
    const pco_measurer *measurer = each->measurer;
    each->state =
        g_malloc0(measurer->state_size + (size_t)each->run.nodes * measurer->node_state_size);
    MEASURING_CALL(each, start, &each->run);
    const callback_site outer = callback_enter(each->owner, "first_snapshot");
    const pco_ticks first =
        measurer->first_snapshot == NULL ? each->run.warmup : measurer->first_snapshot(each->state);
    callback_leave(outer);
    const pco_ticks interval = PCO_SNAPSHOT_INTERVAL;
    each->first_snapshot = measurer->snapshot == NULL || first > each->run.end
                               ? PCO_NEVER
                               : (MAX(first, 0) + interval - 1) / interval * interval;
}

void measurers_start(measurer_set *set, const pco_fields *fields, const pco_measured_run *run,
                     const char *judge, observers *watchers)
{
    *set = (measurer_set){.beats = g_new0(beat_call, fields->count + 1), .due = PCO_NEVER};
    set->all = set->end = g_new(measuring, fields->count);
    for (uint32_t i = 0, beaten = 0; i < fields->count; i++) {
        const pco_measurer *measurer = fields->measurers[i];
        if (measurer == NULL) {
            continue;
        }
        measuring *each = set->end++;
        *each = (measuring){measurer, &fields->fields[i], callback_owner_of(measurer), .run = *run};
        each->run.is_judge = g_strcmp0(measurer->name, judge) == 0;
        start(each);
        set->due = MIN(set->due, each->first_snapshot);
        if (measurer->beat != NULL) {
            const bool is_marked = each->owner != NULL;
            set->beats[beaten++] = (beat_call){
                is_marked ? tell_beat : measurer->beat, is_marked ? each : each->state,
                (const char *)each->state + measurer->state_size, measurer->node_state_size};
        }
        if (measurer->event != NULL) {
            const event_observer observer = {measurer->sources, tell_event, each};
            g_array_append_val(watchers->events, observer);
        }
    }
}

void measurers_clear(measurer_set *set)
{
    for (measuring *each = set->all; each != set->end; each++) {
        if (each->measurer->release != NULL) {
            const callback_site outer = callback_enter(each->owner, "release");
            each->measurer->release(each->state);
            callback_leave(outer);
        }
        g_free(each->state);
    }
    g_free(set->all);
    g_free(set->beats);
    *set = (measurer_set){0};
}

/* Shows a measurer its share of the snapshots from `first` up to `end`. */
static void show(measuring *each, pco_snapshot *snapshot, pco_ticks first, pco_ticks end,
                 uint64_t arcs_computed)
{
    for (snapshot->time = MAX(first, each->first_snapshot); snapshot->time < end;
         snapshot->time += (pco_ticks)snapshot->count * PCO_SNAPSHOT_INTERVAL) {
        const uint64_t left = (uint64_t)(end - snapshot->time) / PCO_SNAPSHOT_INTERVAL;
        snapshot->count = each->measurer->merges_snapshots ? left : 1;
        snapshot->has_moved = each->arcs_seen != arcs_computed;
        each->arcs_seen = arcs_computed;
        MEASURING_CALL(each, snapshot, snapshot);
    }
}

void measurers_snapshot(measurer_set *set, phase_table *phases, pco_ticks until)
{
    const pco_ticks time = set->due;
    const pco_ticks last = phases->greatest_drift == 0 ? until - 1 : time;
    set->due = (last | (PCO_SNAPSHOT_INTERVAL - 1)) + 1;
    if (phases->present == 0) {
        return;
    }
    const pco_ticks error = phase_table_error(phases, time);
    pco_snapshot snapshot = {.nodes = phases->nodes,
                             .legitimate = phases->present,
                             .arc = phases->known_arc.length,
                             .error = error,
                             .offsets = phase_table_known_offsets(phases)};
    for (measuring *each = set->all; each != set->end; each++) {
        show(each, &snapshot, time, set->due, phases->arcs_computed);
    }
}

void measurers_finish(const measurer_set *set, pco_result *result, pco_ticks *under_since)
{
    for (measuring *each = set->all; each != set->end; each++) {
        const callback_site outer = callback_enter(each->owner, "finish");
        const double value = each->measurer->finish(each->state, &each->run);
        callback_leave(outer);
        /* JSON has no infinity, and one would spoil every statistic. */
        field_set(each->field, result, isfinite(value) ? value : (double)NAN);
        if (each->run.is_judge) {
            *under_since = each->measurer->under_since(each->state);
        }
    }
}
