#include "measures/meter.h"

#include <math.h>

typedef struct {
    uint32_t node;
    local_clock clock;
} node_start;

void meter_init(meter *gauge, uint32_t nodes)
{
    *gauge = (meter){.intervals.last_top = g_new(pco_ticks, nodes),
                     .starts = g_array_new(false, false, sizeof(node_start))};
    phase_table_init(&gauge->phases, nodes);
    observers_init(&gauge->watchers);
}

static void drop_samplers(meter *gauge)
{
    for (uint32_t i = 0; i < gauge->sampler_count; i++) {
        sampler_clear(&gauge->samplers[i]);
    }
    g_free(gauge->samplers);
}

void meter_clear(meter *gauge)
{
    drop_samplers(gauge);
    measurers_clear(&gauge->measurers);
    observers_clear(&gauge->watchers);
    phase_table_clear(&gauge->phases);
    g_free(gauge->intervals.last_top);
    g_array_unref(gauge->starts);
}

static void find_due(meter *gauge)
{
    gauge->due = MIN(gauge->window_due, gauge->measurers.due);
    for (uint32_t i = 0; i < gauge->sampler_count; i++) {
        gauge->due = MIN(gauge->due, gauge->samplers[i].due);
    }
}

static void start_measurers(meter *gauge, const pco_plan_info *info, const observers *watchers)
{
    const pco_measured_run run = {.size = sizeof run,
                                  .nodes = info->nodes,
                                  .period_seconds = info->period_seconds,
                                  .end = info->duration,
                                  .warmup = info->warmup,
                                  .window_start = gauge->window_due,
                                  .tolerance = info->tolerance,
                                  .follower_period = info->follower_period};
    observers_copy(&gauge->watchers, watchers);
    measurers_clear(&gauge->measurers);
    measurers_start(&gauge->measurers, info->fields, &run, info->judge, &gauge->watchers);
}

void meter_reset(meter *gauge, const pco_plan_info *info, const observers *watchers)
{
    phase_table_reset(&gauge->phases);
    sync_reset(&gauge->sync, info->tolerance);
    gauge->window_due = MAX(info->duration - info->window, 0);
    gauge->window_has_data = false;
    intervals_reset(&gauge->intervals, gauge->window_due, info->period_tolerance);
    gauge->end = info->duration;
    start_measurers(gauge, info, watchers);
    gauge->samplers_follow_moves = false;
    gauge->is_stopped = false;
    g_array_set_size(gauge->starts, 0);

    drop_samplers(gauge);
    gauge->sampler_count = watchers->samples->len;
    gauge->samplers = g_new(sampler, gauge->sampler_count);
    for (uint32_t i = 0; i < gauge->sampler_count; i++) {
        sampler *taker = &gauge->samplers[i];
        sampler_init(taker, &g_array_index(watchers->samples, sample_observer, i), info->nodes);
        gauge->samplers_follow_moves |=
            sampler_wants(taker, PCO_SAMPLE_PEAK) || sampler_wants(taker, PCO_SAMPLE_MOVES);
    }
    find_due(gauge);
}

/* The phase table still needs the node's old clock, to read the tick before. */
void meter_set_clock(meter *gauge, uint32_t node, local_clock clock)
{
    const node_start start = {node, clock};
    g_array_append_val(gauge->starts, start);
}

void meter_start(meter *gauge, uint32_t node, local_clock clock, pco_ticks period)
{
    intervals_start(&gauge->intervals, node, clock.start, period);
    measurers_join(&gauge->measurers, node, clock.start);
    if (clock.drift_ppb != 0 || gauge->phases.greatest_drift != 0) {
        meter_set_clock(gauge, node, clock);
    }
}

void meter_stop(meter *gauge, uint32_t node, pco_ticks time)
{
    phase_table_note(&gauge->phases, node, PCO_NO_PHASE);
    measurers_leave(&gauge->measurers, node, time);
}

static void take_clocks(meter *gauge)
{
    phase_table *phases = &gauge->phases;
    for (uint32_t i = 0; i < gauge->starts->len; i++) {
        const node_start *start = &g_array_index(gauge->starts, node_start, i);
        phases->clocks[start->node] = start->clock;
        phases->greatest_drift = MAX(phases->greatest_drift, ABS(start->clock.drift_ppb));
    }
    g_array_set_size(gauge->starts, 0);
}

/* A move cannot change a measure if it stays within each cover, and leaves the witnesses alone. */
static void find_free_moves(meter *gauge)
{
    phase_table *phases = &gauge->phases;
    const sync_watch *sync = &gauge->sync;
    const bool is_window_open = gauge->window_due == PCO_NEVER;
    if (phases->greatest_drift != 0 || gauge->samplers_follow_moves ||
        !(sync_holds(sync) || sync_is_disproved(sync, phases, 0))) {
        phases->free_arc = NO_ARC;
    } else if (sync_holds(sync)) {
        phases->free_arc =
            is_window_open ? arc_common(sync->watch.cover, gauge->window.cover) : sync->watch.cover;
    } else {
        phases->free_arc = is_window_open ? gauge->window.cover : WHOLE_CIRCLE;
    }
    for (uint32_t i = 0; i < PCO_COUNT(phases->unfree); i++) {
        phases->unfree[i] = sync_holds(sync) ? phases->nodes : sync->witness[i];
    }
}

static void read_due(meter *gauge, pco_ticks until)
{
    const pco_ticks time = gauge->due;
    phase_table *phases = &gauge->phases;
    if (gauge->window_due == time) {
        gauge->window_due = PCO_NEVER;
        gauge->window_has_data = phases->present > 0;
        peak_restart(&gauge->window, phases, time);
        sync_compute(&gauge->sync, phases, time);
        find_free_moves(gauge);
    }
    if (gauge->measurers.due == time) {
        measurers_snapshot(&gauge->measurers, phases, until);
    }
    for (uint32_t i = 0; i < gauge->sampler_count && !gauge->is_stopped; i++) {
        if (gauge->samplers[i].due == time) {
            gauge->is_stopped = !sampler_take(&gauge->samplers[i], phases);
        }
    }
}

void meter_read_before(meter *gauge, pco_ticks time)
{
    while (gauge->due < time && !gauge->is_stopped) {
        read_due(gauge, time);
        find_due(gauge);
    }
}

typedef void (*peak_step)(peak_watch *watch, phase_table *phases, pco_ticks time);

static inline void step_peaks(meter *gauge, peak_step step, pco_ticks time)
{
    if (gauge->window_due == PCO_NEVER) {
        step(&gauge->window, &gauge->phases, time);
    }
    for (uint32_t i = 0; i < gauge->sampler_count; i++) {
        if (sampler_wants(&gauge->samplers[i], PCO_SAMPLE_PEAK)) {
            step(&gauge->samplers[i].watch, &gauge->phases, time);
        }
    }
}

void meter_take_moves(meter *gauge, pco_ticks time)
{
    phase_table *phases = &gauge->phases;
    if (phases->greatest_drift != 0) {
        sync_before_moves(&gauge->sync, phases, time);
        step_peaks(gauge, peak_before_moves, time);
    }
    if (gauge->starts->len > 0) {
        take_clocks(gauge);
    }
    phase_table_apply(phases);
    sync_after_moves(&gauge->sync, phases, time);
    step_peaks(gauge, peak_after_moves, time);
    gauge->window_has_data |= phases->present > 0;
    for (uint32_t i = 0; i < gauge->sampler_count; i++) {
        if (sampler_wants(&gauge->samplers[i], PCO_SAMPLE_MOVES)) {
            gauge->due = gauge->samplers[i].due = time;
        }
    }
    phases->move_count = 0;
    find_free_moves(gauge);
}

static double radians_if(bool has_data, pco_ticks ticks)
{
    return has_data ? pco_to_radians(ticks) : (double)NAN;
}

void meter_finish(meter *gauge, pco_ticks time, pco_result *result)
{
    result->verdict = PCO_VERDICT_NOT_SYNCHRONIZED;
    result_drop_reals(result);
    if (time < gauge->end) {
        return;
    }
    phase_table *phases = &gauge->phases;
    meter_open(gauge, time + 1);
    peak_compute(&gauge->window, phases, time);
    sync_compute(&gauge->sync, phases, time);
    intervals_finish(&gauge->intervals, time);

    pco_ticks since = gauge->window.peak < gauge->sync.tolerance ? gauge->sync.since : PCO_NEVER;
    measurers_finish(&gauge->measurers, result, &since);
    if (since != PCO_NEVER && gauge->intervals.is_off_period) {
        result->verdict = PCO_VERDICT_OFF_PERIOD;
    } else if (since != PCO_NEVER) {
        result->verdict = PCO_VERDICT_SYNCHRONIZED;
        result->sync_time = pco_to_periods(since);
    }
    result->arc = radians_if(phases->present > 0, phase_table_arc(phases, time).length);
    result->error = radians_if(phases->present > 0, phase_table_error(phases, time));
    result->peak_arc = radians_if(gauge->window_has_data, gauge->window.peak);
    result->period_ratio = intervals_ratio(&gauge->intervals);
}
