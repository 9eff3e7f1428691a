#include "measures/meter.h"

#include "base/callback.h"
#include "base/sort.h"
#include "measures/built_ins.h"

#include <math.h>

typedef struct {
    uint32_t node;
    local_clock clock;
} node_start;

typedef enum { NODE_JOINS, NODE_BEATS, NODE_LEAVES } node_deed;

typedef struct {
    uint32_t node;
    node_deed deed;
} node_news;

static int by_node(const void *one, const void *other)
{
    return SORT_ORDER(((const node_news *)one)->node, ((const node_news *)other)->node);
}

static void tell_deed(const measuring *each, node_deed deed, uint32_t node, pco_ticks time)
{
    static const char *const NAMES[] = {"join", "beat", "leave"};
    const pco_measurer *measurer = each->measurer;
    void (*const callbacks[])(void *, uint32_t, pco_ticks) = {measurer->join, measurer->beat,
                                                              measurer->leave};
    if (callbacks[deed] != NULL) {
        const callback_site outer = callback_enter(each->owner, NAMES[deed]);
        callbacks[deed](each->state, node, time);
        callback_leave(outer);
    }
}

/* The sort is stable, so one node's deeds stay in their order. */
static void tell_news(const measuring *each)
{
    if (each->news == NULL || each->news->len == 0) {
        return;
    }
    g_array_sort(each->news, by_node);
    for (uint32_t i = 0; i < each->news->len; i++) {
        const node_news *news = &g_array_index(each->news, node_news, i);
        tell_deed(each, news->deed, news->node, each->news_time);
    }
    g_array_set_size(each->news, 0);
}

/* Each engine takes the nodes of a tick in its own order. The tests show that no built-in measure
 * depends on it. A plug-in's might, so it is told later, in the order of the nodes. */
static void note_deed(measuring *each, node_deed deed, uint32_t node, pco_ticks time)
{
    if (each->news == NULL) {
        tell_deed(each, deed, node, time);
        return;
    }
    if (time != each->news_time) {
        tell_news(each);
        each->news_time = time;
    }
    g_array_append_vals(each->news, &(node_news){node, deed}, 1);
}

/* Runs one of a measurer's other callbacks on its state, if it has that one. */
#define MEASURING_CALL(each, callback, ...)                                                        \
    do {                                                                                           \
        if ((each)->measurer->callback != NULL && (each)->owner == NULL) {                         \
            (each)->measurer->callback((each)->state, __VA_ARGS__);                                \
        } else if ((each)->measurer->callback != NULL) {                                           \
            tell_news(each);                                                                       \
            const callback_site outer_ = callback_enter((each)->owner, #callback);                 \
            (each)->measurer->callback((each)->state, __VA_ARGS__);                                \
            callback_leave(outer_);                                                                \
        }                                                                                          \
    } while (0)

void meter_init(meter *self, uint32_t nodes)
{
    *self = (meter){.cycles.started = g_new(pco_ticks, nodes),
                    .starts = g_array_new(false, false, sizeof(node_start))};
    phase_table_init(&self->phases, nodes);
    observers_init(&self->watchers);
}

static void drop_measurers(meter *self)
{
    for (measuring *each = self->measurers; each != self->measurers_end; each++) {
        if (each->measurer->release != NULL) {
            const callback_site outer = callback_enter(each->owner, "release");
            each->measurer->release(each->state);
            callback_leave(outer);
        }
        g_free(each->state);
        g_clear_pointer(&each->news, g_array_unref);
    }
    g_free(self->measurers);
    g_free(self->beats);
}

void meter_clear(meter *self)
{
    g_free(self->samplers);
    g_free(self->sampled_phases);
    drop_measurers(self);
    observers_clear(&self->watchers);
    phase_table_clear(&self->phases);
    g_free(self->cycles.started);
    g_array_unref(self->starts);
}

static bool sampler_wants(const sampler *self, pco_sample_extra extra)
{
    return (self->observer.extras & (uint32_t)extra) != 0;
}

static void find_due(meter *self)
{
    self->due = MIN(self->window_due, self->snapshot_due);
    for (uint32_t i = 0; i < self->sampler_count; i++) {
        self->due = MIN(self->due, self->samplers[i].due);
    }
}

static bool tell_event(const pco_event *event, void *user)
{
    const measuring *each = user;
    MEASURING_CALL(each, event, event);
    return true;
}

static void tell_beat(void *state, uint32_t node, pco_ticks time)
{
    note_deed(state, NODE_BEATS, node, time);
}

static void start_measurer(measuring *each)
{
    const pco_measurer *measurer = each->measurer;
    each->state_size = measurer->state_size + (size_t)each->run.nodes * measurer->node_state_size;
    each->state = g_malloc0(each->state_size + CALLBACK_STATE_MARGIN);
    each->news = each->owner != NULL ? g_array_new(false, false, sizeof(node_news)) : NULL;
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

/* Those that take events join the watchers. */
static void start_measurers(meter *self, const pco_plan_info *info, const observers *watchers)
{
    const pco_measured_run run = {.nodes = info->nodes,
                                  .period_seconds = info->period_seconds,
                                  .end = info->duration,
                                  .warmup = info->warmup,
                                  .window_start = self->window_due,
                                  .tolerance = info->tolerance,
                                  .follower_period = info->follower_period,
                                  .listeners = self->listeners,
                                  .neighbours = self->neighbours,
                                  .course = watchers->course,
                                  .per_node = watchers->per_node};
    observers_copy(&self->watchers, watchers);
    drop_measurers(self);
    const pco_fields *fields = info->fields;
    self->measurers = self->measurers_end = g_new(measuring, fields->count + 1);
    self->beats = g_new0(beat_call, fields->count + 2);
    self->snapshot_due = PCO_NEVER;
    for (uint32_t i = 0, beaten = 0; i < fields->count + (run.per_node != NULL); i++) {
        const pco_measurer *measurer =
            i < fields->count ? fields->measurers[i] : &per_node_measurer;
        if (measurer == NULL) {
            continue;
        }
        measuring *each = self->measurers_end++;
        *each =
            (measuring){measurer, pco_field_at(fields, i), callback_owner_of(measurer), .run = run};
        each->run.is_judge = g_strcmp0(measurer->name, info->judge) == 0;
        start_measurer(each);
        self->snapshot_due = MIN(self->snapshot_due, each->first_snapshot);
        if (measurer->beat != NULL) {
            const bool is_marked = each->owner != NULL;
            self->beats[beaten++] = (beat_call){
                is_marked ? tell_beat : measurer->beat, is_marked ? each : each->state,
                (const char *)each->state + measurer->state_size, measurer->node_state_size};
        }
        if (measurer->event != NULL) {
            const event_observer observer = {measurer->sources, tell_event, each};
            g_array_append_val(self->watchers.events, observer);
        }
    }
}

void meter_reset(meter *self, const pco_plan_info *info, const observers *watchers)
{
    phase_table_reset(&self->phases);
    /* Where the verdict does not go by the arc, a tolerance of 0 costs the least to watch. */
    self->sync = (sync_watch){info->judge == NULL ? info->tolerance : 0, .since = PCO_NEVER};
    self->window_due = MAX(info->duration - info->window, 0);
    self->window_has_data = false;
    self->last_upset = 0;
    cycles_reset(&self->cycles, self->window_due, info->follower_period);
    self->info = info;
    start_measurers(self, info, watchers);
    self->samplers_follow_moves = false;
    self->is_stopped = false;
    g_array_set_size(self->starts, 0);

    self->sampler_count = watchers->samples->len;
    self->samplers = g_renew(sampler, self->samplers, self->sampler_count);
    for (uint32_t i = 0; i < self->sampler_count; i++) {
        sampler *each = &self->samplers[i];
        *each = (sampler){.observer = g_array_index(watchers->samples, sample_observer, i)};
        if (sampler_wants(each, PCO_SAMPLE_PHASES) && self->sampled_phases == NULL) {
            self->sampled_phases = g_new(pco_ticks, info->nodes);
        }
        self->samplers_follow_moves |=
            sampler_wants(each, PCO_SAMPLE_PEAK) || sampler_wants(each, PCO_SAMPLE_MOVES);
    }
    find_due(self);
}

/* The phase table still needs the node's old clock, to read the tick before. */
void meter_set_clock(meter *self, uint32_t node, local_clock clock)
{
    const node_start start = {node, clock};
    g_array_append_val(self->starts, start);
}

void meter_start(meter *self, uint32_t node, local_clock clock, pco_ticks period)
{
    cycles_join(&self->cycles, node, clock.start, period);
    for (measuring *each = self->measurers; each != self->measurers_end; each++) {
        note_deed(each, NODE_JOINS, node, clock.start);
    }
    if (clock.drift_ppb != 0 || self->phases.greatest_drift != 0) {
        meter_set_clock(self, node, clock);
    }
}

void meter_stop(meter *self, uint32_t node, pco_ticks time)
{
    phase_table_note(&self->phases, node, PCO_NO_PHASE);
    for (measuring *each = self->measurers; each != self->measurers_end; each++) {
        note_deed(each, NODE_LEAVES, node, time);
    }
}

static void take_clocks(meter *self)
{
    phase_table *phases = &self->phases;
    for (uint32_t i = 0; i < self->starts->len; i++) {
        const node_start *start = &g_array_index(self->starts, node_start, i);
        phases->clocks[start->node] = start->clock;
        phases->greatest_drift = MAX(phases->greatest_drift, ABS(start->clock.drift_ppb));
    }
    g_array_set_size(self->starts, 0);
}

/* A move cannot change a measure if it stays within each cover, and leaves the witnesses alone. */
static void find_free_moves(meter *self)
{
    phase_table *phases = &self->phases;
    const sync_watch *sync = &self->sync;
    const bool is_window_open = self->window_due == PCO_NEVER;
    if (phases->greatest_drift != 0 || self->samplers_follow_moves ||
        !(sync_holds(sync) || sync_is_disproved(sync, phases, 0))) {
        phases->free_arc = NO_ARC;
    } else if (sync_holds(sync)) {
        phases->free_arc =
            is_window_open ? arc_common(sync->watch.cover, self->window.cover) : sync->watch.cover;
    } else {
        phases->free_arc = is_window_open ? self->window.cover : WHOLE_CIRCLE;
    }
    for (uint32_t i = 0; i < PCO_COUNT(phases->unfree); i++) {
        phases->unfree[i] = sync_holds(sync) ? phases->nodes : sync->witness[i];
    }
}

void meter_move(meter *self, uint32_t node, pco_ticks offset)
{
    phase_table *phases = &self->phases;
    if (phase_table_is_free_at(phases, offset)) {
        const uint32_t other = phases->unfree[node == phases->unfree[0]];
        if (arc_distance(offset, phases->offsets[other]) >= self->sync.tolerance) {
            phase_table_slide(phases, node, offset);
            return;
        }
    }
    phase_table_note(phases, node, offset);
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

/* Shows the measurers the snapshot that is due. No node moves before `until`, so without drift it
 * stands for all the snapshots up to then. */
static void take_snapshot(meter *self, phase_table *phases, pco_ticks until)
{
    const pco_ticks time = self->snapshot_due;
    const pco_ticks last = phases->greatest_drift == 0 ? until - 1 : time;
    self->snapshot_due = (last | (PCO_SNAPSHOT_INTERVAL - 1)) + 1;
    if (phases->present == 0) {
        return;
    }
    const pco_ticks error = phase_table_error(phases, time);
    pco_snapshot snapshot = {.nodes = phases->nodes,
                             .legitimate = phases->present,
                             .arc = phases->known_arc.length,
                             .error = error,
                             .offsets = phase_table_known_offsets(phases)};
    for (measuring *each = self->measurers; each != self->measurers_end; each++) {
        show(each, &snapshot, time, self->snapshot_due, phases->arcs_computed);
    }
}

/* Samples the tick that is due, and perhaps the others before `until`, as no phase moves until
 * then. Returns false if the observer asks to stop. */
static bool sampler_take(sampler *self, phase_table *phases, pco_ticks *room, pco_ticks until)
{
    const pco_ticks time = self->due;
    pco_sample sample = {
        .time = time,
        .legitimate = phases->present,
        .arc = phase_table_arc(phases, time).length,
        .error = phase_table_error(phases, time),
        .phases = sampler_wants(self, PCO_SAMPLE_PHASES) ? room : NULL,
    };
    if (sampler_wants(self, PCO_SAMPLE_PEAK)) {
        sample.peak_arc = MAX(self->watch.peak, sample.arc);
        peak_restart(&self->watch, phases, time);
    }
    if (sample.phases != NULL) {
        const pco_ticks *offsets = phase_table_known_offsets(phases);
        for (uint32_t node = 0; node < phases->nodes; node++) {
            room[node] =
                offsets[node] == PCO_NO_PHASE ? PCO_NO_PHASE : pco_wrap(offsets[node] + time);
        }
    }
    const bool repeats = self->observer.extras == 0 && phases->greatest_drift == 0;
    bool goes_on = true;
    do {
        self->next_regular += sample.time == self->next_regular ? self->observer.interval : 0;
        self->due = self->next_regular;
        goes_on = self->observer.callback(&sample, self->observer.user);
        sample.time = self->due;
    } while (goes_on && repeats && sample.time < until);
    return goes_on;
}

static void read_due(meter *self, pco_ticks until)
{
    const pco_ticks time = self->due;
    phase_table *phases = &self->phases;
    if (self->window_due == time) {
        self->window_due = PCO_NEVER;
        self->window_has_data = phases->present > 0;
        peak_restart(&self->window, phases, time);
        sync_compute(&self->sync, phases, time);
        find_free_moves(self);
    }
    if (self->snapshot_due == time) {
        take_snapshot(self, phases, until);
    }
    for (uint32_t i = 0; i < self->sampler_count && !self->is_stopped; i++) {
        if (self->samplers[i].due == time) {
            /* Several observers take turns, tick by tick. */
            const bool is_alone = self->sampler_count == 1;
            self->is_stopped = !sampler_take(&self->samplers[i], phases, self->sampled_phases,
                                             is_alone ? until : time);
        }
    }
}

void meter_read_before(meter *self, pco_ticks time)
{
    while (self->due < time && !self->is_stopped) {
        read_due(self, time);
        find_due(self);
    }
}

typedef void (*peak_step)(peak_watch *watch, phase_table *phases, pco_ticks time);

static inline void step_peaks(meter *self, peak_step step, pco_ticks time)
{
    if (self->window_due == PCO_NEVER) {
        step(&self->window, &self->phases, time);
    }
    for (uint32_t i = 0; i < self->sampler_count; i++) {
        if (sampler_wants(&self->samplers[i], PCO_SAMPLE_PEAK)) {
            step(&self->samplers[i].watch, &self->phases, time);
        }
    }
}

void meter_take_moves(meter *self, pco_ticks time)
{
    phase_table *phases = &self->phases;
    if (phases->greatest_drift != 0) {
        sync_before_moves(&self->sync, phases, time);
        step_peaks(self, peak_before_moves, time);
    }
    if (self->starts->len > 0) {
        take_clocks(self);
    }
    phase_table_apply(phases);
    sync_after_moves(&self->sync, phases, time);
    step_peaks(self, peak_after_moves, time);
    self->window_has_data |= phases->present > 0;
    for (uint32_t i = 0; i < self->sampler_count; i++) {
        if (sampler_wants(&self->samplers[i], PCO_SAMPLE_MOVES)) {
            self->due = self->samplers[i].due = time;
        }
    }
    phase_table_drop_moves(phases);
    find_free_moves(self);
}

/* Fills in their fields. If one is the judge, it sets `under_since`. */
static void finish_measurers(const meter *self, pco_result *result, pco_ticks *under_since)
{
    for (measuring *each = self->measurers; each != self->measurers_end; each++) {
        tell_news(each);
        const callback_site outer = callback_enter(each->owner, "finish");
        const double value = each->measurer->finish(each->state, &each->run);
        callback_leave(outer);
        /* JSON has no infinity, and one would spoil every statistic. */
        if (each->field != NULL) {
            field_set(each->field, result, isfinite(value) ? value : (double)NAN);
        }
        if (each->measurer == &measure_spread) {
            result->local_spread = spread_between_neighbours(each->state);
        }
        if (each->run.is_judge) {
            *under_since = each->measurer->under_since(each->state);
        }
    }
}

static double radians_if(bool has_data, pco_ticks ticks)
{
    return has_data ? pco_to_radians(ticks) : (double)NAN;
}

/* The one verdict. `since` is when the nodes came within the tolerance for good, or PCO_NEVER. */
static void judge(const meter *self, pco_ticks since, pco_result *result)
{
    const pco_plan_info *info = self->info;
    const bool is_in_step = since != PCO_NEVER;
    const pco_ticks spread =
        isnan(result->spread) ? 0 : pco_from_periods(result->spread / info->period_seconds);
    result->period_moved =
        self->window_has_data &&
        cycles_deviation(&self->cycles, is_in_step, spread, MIN(info->window, info->duration)) >
            info->period_tolerance;
    if (is_in_step && result->period_moved) {
        result->verdict = PCO_VERDICT_OFF_PERIOD;
    } else if (is_in_step) {
        result->verdict = PCO_VERDICT_SYNCHRONIZED;
        result->sync_time = pco_to_periods(since);
    }
    /* The spread does not see the last half period. */
    const pco_ticks last_seen = info->duration - (info->judge != NULL ? PCO_HALF_PERIOD : 0);
    if (is_in_step && self->last_upset > 0 && self->last_upset <= last_seen) {
        result->recovery_time = pco_to_periods(MAX(since - self->last_upset, 0));
    }
}

void meter_finish(meter *self, pco_ticks time, pco_result *result)
{
    result->verdict = PCO_VERDICT_NOT_SYNCHRONIZED;
    result->period_moved = false;
    result_drop_reals(result);
    if (time < self->info->duration) {
        return;
    }
    phase_table *phases = &self->phases;
    meter_open(self, time + 1);
    peak_compute(&self->window, phases, time);
    sync_compute(&self->sync, phases, time);
    cycles_end_silence(&self->cycles, time);

    pco_ticks since = self->window.peak < self->sync.tolerance ? self->sync.since : PCO_NEVER;
    finish_measurers(self, result, &since);
    judge(self, since, result);
    result->arc = radians_if(phases->present > 0, phase_table_arc(phases, time).length);
    result->error = radians_if(phases->present > 0, phase_table_error(phases, time));
    result->peak_arc = radians_if(self->window_has_data, self->window.peak);
    result->period_ratio = cycles_ratio(&self->cycles);
}
