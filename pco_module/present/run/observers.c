/* Fills a recording from the events and samples of a run. */
#include "base/error.h"
#include "measures/arc.h"
#include "present/run/recording.h"

#include <math.h>
#include <string.h>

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

static void note_neighbours(recording *self, const pco_sample *sample)
{
    const pco_node_info attacker = recording_node(self, self->featured);
    uint32_t count = 0;
    for (uint32_t i = 0; i < attacker.out_degree; i++) {
        const pco_ticks phase = sample->phases[attacker.listeners[i]];
        if (phase != PCO_NO_PHASE) {
            self->listening[count++] = pco_wrap(phase);
        }
    }
    const pco_ticks length = arc_containing(self->listening, count).length;
    if (count > 0) {
        widen(&slice_at(self, sample->time)->neighbour_arc, pco_to_radians(length));
    }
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
        note_neighbours(self, sample);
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

void recording_watch(recording *self, pco_simulation *simulation)
{
    const uint32_t sources = PCO_SOURCE_BIT(PCO_SOURCE_FIRE) | PCO_SOURCE_BIT(PCO_SOURCE_ATTACK) |
                             PCO_SOURCE_BIT(PCO_SOURCE_JUMP) | PCO_SOURCE_BIT(PCO_SOURCE_IGNORE) |
                             PCO_SOURCE_BIT(PCO_SOURCE_STOP);
    const uint32_t extras =
        PCO_SAMPLE_PEAK | PCO_SAMPLE_PHASES | (self->sees_every_move ? PCO_SAMPLE_MOVES : 0);
    self->simulation = simulation;
    pco_simulation_on_event(simulation, sources, on_event, self);
    pco_simulation_on_sample(simulation, self->frame_interval, extras, on_sample, self);
}

pco_status recording_make(const pco_plan *plan, recording **made, pco_error *error)
{
    pco_simulation *simulation = NULL;
    TRY(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, error));
    *made = recording_new(plan);
    recording_watch(*made, simulation);
    const pco_status status = pco_simulation_run(simulation, error);
    (*made)->simulation = NULL;
    pco_simulation_free(simulation);
    return status;
}
