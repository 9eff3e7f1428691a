#include "present/run/recording.h"

#include "base/error.h"
#include "measures/arc.h"
#include "present/facts.h"

#include <math.h>
#include <string.h>

/* These bounds hold a page under 5 MB. */
enum {
    WHOLE_RUN_PERIODS = 40, /* a longer run is shown in detail at its two ends only */
    OPENING_PERIODS = 20,
    CLOSING_PERIODS = 10,
    LEAST_FRAMES_A_PERIOD = 64,
    MOST_FRAMES_A_PERIOD = 1024,
    MOST_FRAMES = WHOLE_RUN_PERIODS * LEAST_FRAMES_A_PERIOD,
    THINNED_SLICES = 1000,
    MOST_ATTACKER_TRACKS = 8,
    MOST_TIMES_A_TRACK = 400,
    MOST_PULSES = 32000,
    MOST_PULSES_A_TRACK = 4000,
    MOST_NODES_AT_EVERY_MOVE = 500
};

/* Choosing what to keep */

static GArray *new_ticks(void)
{
    return g_array_new(FALSE, FALSE, sizeof(pco_ticks));
}

static void add_stretch(recording *self, pco_ticks start, pco_ticks end)
{
    self->stretches[self->stretch_count++] = (stretch){start, end, new_ticks(), new_ticks(), 0};
    self->least_gap += (end - start) / MOST_TIMES_A_TRACK;
}

static void divide_time(recording *self)
{
    const pco_ticks duration = self->info->duration;
    self->frame_interval = PCO_PERIOD / LEAST_FRAMES_A_PERIOD;
    while (self->frame_interval > PCO_PERIOD / MOST_FRAMES_A_PERIOD &&
           duration / self->frame_interval <= MOST_FRAMES / 2) {
        self->frame_interval /= 2;
    }
    self->slice_width = self->frame_interval;
    if (duration <= WHOLE_RUN_PERIODS * PCO_PERIOD) {
        add_stretch(self, 0, duration);
    } else {
        add_stretch(self, 0, OPENING_PERIODS * PCO_PERIOD);
        add_stretch(self, (duration / PCO_PERIOD - CLOSING_PERIODS) * PCO_PERIOD, duration);
        self->slice_width *= (duration - 1) / (self->frame_interval * THINNED_SLICES) + 1;
    }
    self->slice_count = (uint32_t)((duration + self->slice_width - 1) / self->slice_width) + 1;
    self->slices = g_new(slice, self->slice_count);
    const extent empty = {(double)NAN, (double)NAN};
    for (uint32_t i = 0; i < self->slice_count; i++) {
        self->slices[i] = (slice){empty, empty, empty, PCO_NEVER, PCO_NEVER};
    }
}

/* The first attackers, a node of the least degree, and others spread evenly. */
static void mark_followed(const recording *self, bool *is_followed)
{
    const uint32_t nodes = self->info->nodes;
    uint32_t attackers = 0;
    bool has_weakest = false;
    for (uint32_t node = 0; node < nodes; node++) {
        const pco_node_info info = plan_node(self->plan, node);
        if (info.attack != NULL && attackers < MOST_ATTACKER_TRACKS) {
            is_followed[node] = true;
            attackers++;
        } else if (!has_weakest && MIN(info.in_degree, info.out_degree) == self->info->degree) {
            is_followed[node] = has_weakest = true;
        }
    }
    const uint64_t spread =
        nodes <= RECORDING_MAX_TRACKS ? nodes : RECORDING_MAX_TRACKS - attackers - 1;
    for (uint64_t i = 0; i < spread; i++) {
        is_followed[i * nodes / spread] = true;
    }
}

static void choose_tracks(recording *self)
{
    g_autofree bool *is_followed = g_new0(bool, self->info->nodes);
    mark_followed(self, is_followed);
    for (uint32_t node = 0; node < self->info->nodes; node++) {
        self->counts[node].last_firing = PCO_NEVER;
        self->counts[node].track = is_followed[node] ? self->track_count : RECORDING_NO_NODE;
        if (is_followed[node]) {
            self->tracks[self->track_count++] =
                (track){.node = node, .firings = new_ticks(), .last_attack = -PCO_NEVER / 2};
        }
    }
}

/* How often a node may fire in a stretch. One is added, as an attack can shorten the period. */
static double periods_of(const stretch *of)
{
    return pco_to_periods(of->end - of->start) + 1;
}

/* It is better to keep all the pulses of a few nodes than the first few of many. */
static void choose_listeners(recording *self)
{
    track *oscillators[RECORDING_MAX_TRACKS];
    uint32_t count = 0;
    uint32_t degree = 1;
    for (uint32_t i = 0; i < self->track_count; i++) {
        const pco_node_info info = plan_node(self->plan, self->tracks[i].node);
        if (info.rule != NULL) {
            oscillators[count++] = &self->tracks[i];
            degree = MAX(degree, info.in_degree);
        }
    }
    double periods = 0;
    for (uint32_t i = 0; i < self->stretch_count; i++) {
        periods += periods_of(&self->stretches[i]);
    }
    const double expected = fmin(degree * periods, MOST_PULSES_A_TRACK);
    const uint32_t kept = MIN(count, (uint32_t)(MOST_PULSES / expected));
    for (uint32_t i = 0; i < count; i++) {
        if (i * kept % count < kept) {
            oscillators[i]->pulses = g_array_new(FALSE, FALSE, sizeof(heard_pulse));
        }
    }
    const double room = fmin((double)MOST_PULSES / MAX(kept, 1), MOST_PULSES_A_TRACK);
    for (uint32_t i = 0; i < self->stretch_count; i++) {
        self->stretches[i].most_pulses =
            (uint32_t)(room * periods_of(&self->stretches[i]) / periods);
    }
}

static void choose_featured(recording *self)
{
    self->featured = RECORDING_NO_NODE;
    for (uint32_t node = 0; node < self->info->nodes; node++) {
        const pco_node_info info = plan_node(self->plan, node);
        for (uint32_t i = 0; info.attack != NULL && i < info.out_degree; i++) {
            if (plan_node(self->plan, info.listeners[i]).rule != NULL) {
                self->featured = node;
                self->featured_info = info;
                self->sees_every_move = self->info->nodes <= MOST_NODES_AT_EVERY_MOVE;
                return;
            }
        }
    }
}

/* Keeping it */

static void widen(extent *range, double value)
{
    range->least = fmin(range->least, value);
    range->greatest = fmax(range->greatest, value);
}

static slice *slice_at(const recording *self, pco_ticks time)
{
    return &self->slices[(time + self->slice_width - 1) / self->slice_width];
}

static stretch *stretch_at(recording *self, pco_ticks time)
{
    for (uint32_t i = 0; i < self->stretch_count; i++) {
        if (time >= self->stretches[i].start && time <= self->stretches[i].end) {
            return &self->stretches[i];
        }
    }
    return NULL;
}

/* The track of the event's node, if both it and the event's time are kept in detail. */
static track *track_of(recording *self, const pco_event *event)
{
    const uint32_t index = self->counts[event->node].track;
    const bool is_kept = index != RECORDING_NO_NODE && stretch_at(self, event->time) != NULL;
    return is_kept ? &self->tracks[index] : NULL;
}

/* Whether a pulse is far enough from the last one kept of its sender to be drawn apart from it. */
static bool stands_apart(recording *self, pco_ticks last, pco_ticks time)
{
    self->has_merged_times = self->has_merged_times || time - last < self->least_gap;
    return time - last >= self->least_gap;
}

static uint8_t outcome_named(recording *self, const char *reason)
{
    reason = reason != NULL ? reason : "no reason given";
    for (guint i = OUTCOME_USED + 1; i < self->outcomes->len; i++) {
        if (strcmp(self->outcomes->pdata[i], reason) == 0) {
            return (uint8_t)i;
        }
    }
    if (self->outcomes->len < RECORDING_MAX_OUTCOMES) {
        const bool is_last = self->outcomes->len + 1 == RECORDING_MAX_OUTCOMES;
        g_ptr_array_add(self->outcomes, g_strdup(is_last ? "other reasons" : reason));
    }
    return (uint8_t)(self->outcomes->len - 1);
}

static void note_pulse(recording *self, const pco_event *event)
{
    const uint8_t outcome =
        event->source == PCO_SOURCE_JUMP ? OUTCOME_USED : outcome_named(self, event->reason);
    self->counts[event->node].outcomes[outcome]++;
    self->totals[outcome]++;
    track *listener = track_of(self, event);
    if (listener == NULL || listener->pulses == NULL) {
        return;
    }
    const stretch *within = stretch_at(self, event->time);
    uint32_t *kept = &listener->pulses_in[within - self->stretches];
    if (*kept >= within->most_pulses) {
        self->has_dropped_pulses = true;
        return;
    }
    heard_pulse pulse = {.event = *event, .outcome = outcome};
    for (uint32_t i = 0; i < event->tally_count; i++) {
        pulse.tests[i] = outcome_named(self, event->tallies[i].reason);
    }
    g_array_append_val(listener->pulses, pulse);
    ++*kept;
}

static void note_firing(recording *self, const pco_event *event)
{
    pco_ticks *last = &self->counts[event->node].last_firing;
    if (*last != PCO_NEVER) {
        widen(&slice_at(self, event->time)->interval, pco_to_periods(event->time - *last));
    }
    *last = event->time;
    const track *sender = track_of(self, event);
    GArray *kept = sender != NULL ? sender->firings : NULL;
    if (kept != NULL &&
        (kept->len == 0 ||
         stands_apart(self, g_array_index(kept, pco_ticks, kept->len - 1), event->time))) {
        g_array_append_val(kept, event->time);
    }
}

static void note_attack(recording *self, const pco_event *event)
{
    slice *now = slice_at(self, event->time);
    now->attack = MIN(now->attack, event->time);
    if (event->node == self->featured) {
        now->featured_attack = MIN(now->featured_attack, event->time);
    }
    track *sender = track_of(self, event);
    if (sender != NULL && stands_apart(self, sender->last_attack, event->time)) {
        const attack_pulse pulse = {event->time, sender->sent, (uint32_t)(sender - self->tracks)};
        g_array_append_val(self->attacks, pulse);
        sender->last_attack = event->time;
    }
}

static bool on_event(const pco_event *event, void *user)
{
    recording *self = user;
    switch (event->source) {
    case PCO_SOURCE_FIRE:
        note_firing(self, event);
        break;
    case PCO_SOURCE_ATTACK:
        note_attack(self, event);
        break;
    case PCO_SOURCE_STOP:
        self->counts[event->node].last_firing = PCO_NEVER;
        break;
    default:
        note_pulse(self, event);
        break;
    }
    const uint32_t followed = self->counts[event->node].track;
    if (followed != RECORDING_NO_NODE &&
        (event->source == PCO_SOURCE_FIRE || event->source == PCO_SOURCE_ATTACK)) {
        self->tracks[followed].sent++;
    }
    return true;
}

static bool on_sample(const pco_sample *sample, void *user)
{
    recording *self = user;
    self->end = MIN(sample->time + self->frame_interval, self->info->duration);
    if (sample->legitimate > 0) {
        extent *range = &slice_at(self, sample->time)->arc;
        widen(range, pco_to_radians(sample->arc));
        widen(range, pco_to_radians(sample->peak_arc));
    }
    if (self->featured != RECORDING_NO_NODE) {
        const pco_ticks length = arc_of_listeners(sample, &self->featured_info);
        widen(&slice_at(self, sample->time)->neighbour_arc,
              length != PCO_NO_PHASE ? pco_to_radians(length) : (double)NAN);
    }
    stretch *within = stretch_at(self, sample->time);
    if (within != NULL && sample->time % self->frame_interval == 0) {
        const pco_ticks length = sample->legitimate > 0 ? sample->arc : PCO_NO_PHASE;
        g_array_append_val(within->arcs, length);
        for (uint32_t i = 0; i < self->track_count; i++) {
            g_array_append_val(within->phases, sample->phases[self->tracks[i].node]);
        }
    }
    return true;
}

recording *recording_new(const pco_plan *plan, pco_simulation *simulation)
{
    recording *self = g_new0(recording, 1);
    self->plan = plan;
    self->simulation = simulation;
    self->info = pco_plan_describe(plan);
    self->counts = g_new0(node_count, self->info->nodes);
    self->units = units_of_plan(plan);
    self->attacks = g_array_new(FALSE, FALSE, sizeof(attack_pulse));
    self->outcomes = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(self->outcomes, g_strdup("used"));
    divide_time(self);
    choose_tracks(self);
    choose_listeners(self);
    choose_featured(self);
    const uint32_t sources = PCO_SOURCE_BIT(PCO_SOURCE_FIRE) | PCO_SOURCE_BIT(PCO_SOURCE_ATTACK) |
                             PCO_SOURCE_BIT(PCO_SOURCE_JUMP) | PCO_SOURCE_BIT(PCO_SOURCE_IGNORE) |
                             PCO_SOURCE_BIT(PCO_SOURCE_STOP);
    const uint32_t extras =
        PCO_SAMPLE_PEAK | PCO_SAMPLE_PHASES | (self->sees_every_move ? PCO_SAMPLE_MOVES : 0);
    pco_simulation_on_event(simulation, sources, on_event, self);
    pco_simulation_on_sample(simulation, self->frame_interval, extras, on_sample, self);
    return self;
}

void recording_free(recording *self)
{
    for (uint32_t i = 0; i < self->stretch_count; i++) {
        g_array_unref(self->stretches[i].arcs);
        g_array_unref(self->stretches[i].phases);
    }
    for (uint32_t i = 0; i < self->track_count; i++) {
        g_array_unref(self->tracks[i].firings);
        g_clear_pointer(&self->tracks[i].pulses, g_array_unref);
    }
    g_array_unref(self->attacks);
    g_ptr_array_unref(self->outcomes);
    g_free(self->slices);
    g_free(self->counts);
    g_free(self);
}

pco_status recording_make(const pco_plan *plan, recording **made, pco_error *error)
{
    g_autoptr(pco_simulation) simulation = NULL;
    TRY(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, error));
    *made = recording_new(plan, simulation);
    const pco_status status = pco_simulation_run(simulation, error);
    (*made)->simulation = NULL;
    return status;
}
