/* Chooses what to keep. These bounds hold a page under 5 MB. */
#include "present/run/recording.h"

#include <math.h>

enum {
    WHOLE_RUN_PERIODS = 40, /* a longer run is shown in detail at its two ends only */
    OPENING_PERIODS = 20,
    CLOSING_PERIODS = 10,
    LEAST_FRAMES_A_PERIOD = 64,
    MOST_FRAMES_A_PERIOD = 1024,
    MOST_FRAMES = WHOLE_RUN_PERIODS * LEAST_FRAMES_A_PERIOD,
    THINNED_SLICES = 1000,
    MOST_TRACKS = 64,
    MOST_ATTACKER_TRACKS = 8,
    MOST_TIMES_A_TRACK = 400,
    MOST_PULSES = 32000,
    MOST_PULSES_A_TRACK = 4000,
    MOST_NODES_AT_EVERY_MOVE = 500
};

pco_node_info recording_node(const recording *self, uint32_t node)
{
    pco_node_info info;
    pco_plan_node(self->plan, node, &info, sizeof info);
    return info;
}

double recording_slice_time(const recording *self, uint32_t index)
{
    return pco_to_periods(MIN(index * self->slice_width, self->info->duration));
}

double recording_frame_time(const recording *self, const stretch *within, uint32_t frame)
{
    return pco_to_periods(within->start + frame * self->frame_interval);
}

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
        const pco_node_info info = recording_node(self, node);
        if (info.attack != NULL && attackers < MOST_ATTACKER_TRACKS) {
            is_followed[node] = true;
            attackers++;
        } else if (!has_weakest && MIN(info.in_degree, info.out_degree) == self->info->degree) {
            is_followed[node] = has_weakest = true;
        }
    }
    const uint64_t spread = nodes <= MOST_TRACKS ? nodes : MOST_TRACKS - attackers - 1;
    for (uint64_t i = 0; i < spread; i++) {
        is_followed[i * nodes / spread] = true;
    }
}

static void choose_tracks(recording *self)
{
    g_autofree bool *is_followed = g_new0(bool, self->info->nodes);
    mark_followed(self, is_followed);
    self->tracks = g_new0(track, MOST_TRACKS);
    for (uint32_t node = 0; node < self->info->nodes; node++) {
        self->counts[node].last_firing = PCO_NEVER;
        self->counts[node].track = is_followed[node] ? self->track_count : RECORDING_NO_NODE;
        if (is_followed[node]) {
            self->tracks[self->track_count++] =
                (track){.node = node, .firings = new_ticks(), .last_attack = -PCO_NEVER / 2};
        }
    }
}

/* With one to spare, as an attack can shorten the period. */
static double periods_of(const stretch *of)
{
    return pco_to_periods(of->end - of->start) + 1;
}

/* It is better to keep all the pulses of a few nodes than the first few of many. */
static void choose_listeners(recording *self)
{
    track *oscillators[MOST_TRACKS];
    uint32_t count = 0;
    uint32_t degree = 1;
    for (uint32_t i = 0; i < self->track_count; i++) {
        const pco_node_info info = recording_node(self, self->tracks[i].node);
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
        const pco_node_info info = recording_node(self, node);
        for (uint32_t i = 0; info.attack != NULL && i < info.out_degree; i++) {
            if (recording_node(self, info.listeners[i]).rule != NULL) {
                self->featured = node;
                self->listening = g_new(pco_ticks, info.out_degree);
                self->sees_every_move = self->info->nodes <= MOST_NODES_AT_EVERY_MOVE;
                return;
            }
        }
    }
}

recording *recording_new(const pco_plan *plan)
{
    recording *self = g_new0(recording, 1);
    self->plan = plan;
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
    g_free(self->tracks);
    g_free(self->slices);
    g_free(self->counts);
    g_free(self->listening);
    g_free(self);
}
