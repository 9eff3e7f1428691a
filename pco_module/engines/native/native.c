/* The native engine: one loop over an agenda of deadlines and a calendar of pulses in flight. */
#include "engines/engine.h"
#include "engines/native/agenda.h"
#include "engines/native/calendar.h"
#include "host/station.h"

enum { MOST_PULSES_IN_FLIGHT = 1 << 28 };

typedef struct {
    world *run;
    agenda deadlines;
    calendar in_flight;
    bool is_instant;
    bool is_overfull;
    pco_ticks *delays; /* room for one sender's */
    uint32_t *pulses;  /* for each node, while a round of pulses is counted */
    uint32_t *reached;
} native;

static void *new_workspace(world *run)
{
    const pco_plan *plan = run->plan;
    const uint32_t nodes = plan->info.nodes;
    native *self = g_new(native, 1);
    *self = (native){.run = run,
                     .is_instant = channel_is_instant(plan),
                     .delays = g_new(pco_ticks, nodes),
                     .pulses = g_new0(uint32_t, nodes),
                     .reached = g_new(uint32_t, nodes + 1)};
    agenda_init(&self->deadlines, run->deadlines, nodes);
    calendar_init(&self->in_flight, channel_horizon(plan), plan->info.links);
    return self;
}

static void free_workspace(void *workspace)
{
    native *self = workspace;
    agenda_clear(&self->deadlines);
    calendar_clear(&self->in_flight);
    g_free(self->delays);
    g_free(self->pulses);
    g_free(self->reached);
    g_free(self);
}

static inline void deliver(native *self, uint32_t node, uint32_t pulses, bool is_legitimate)
{
    world_hear(self->run, node, pulses, is_legitimate);
    agenda_update(&self->deadlines, node);
}

static bool is_legitimate(const world *run, uint32_t sender)
{
    return run->stations[sender].role == STATION_LEGITIMATE;
}

static void deliver_at_once(native *self, uint32_t sender)
{
    const graph *network = self->run->plan->network;
    const bool legitimate = is_legitimate(self->run, sender);
    const uint32_t *end = network->listener + network->first_link[sender + 1];
    for (const uint32_t *to = network->listener + network->first_link[sender]; to < end; to++) {
        deliver(self, *to, 1, legitimate);
    }
}

/* The pulses of several senders reach each node as one count. */
static void deliver_together(native *self, uint32_t first, uint32_t end)
{
    const graph *network = self->run->plan->network;
    uint32_t *pulses = self->pulses;
    uint32_t *reached = self->reached;
    uint32_t reached_count = 0;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t sender = self->run->senders.nodes[i];
        if (!is_legitimate(self->run, sender)) {
            deliver_at_once(self, sender);
            continue;
        }
        const uint32_t *last = network->listener + network->first_link[sender + 1];
        for (const uint32_t *to = network->listener + network->first_link[sender]; to < last;
             to++) {
            const uint32_t node = *to;
            reached[reached_count] = node;
            reached_count += pulses[node]++ == 0;
        }
    }
    for (uint32_t i = 0; i < reached_count; i++) {
        const uint32_t node = reached[i];
        deliver(self, node, pulses[node], true);
        pulses[node] = 0;
    }
}

static void launch(native *self, uint32_t sender)
{
    world *run = self->run;
    const pco_plan *plan = run->plan;
    const uint32_t first = plan->network->first_link[sender];
    const uint32_t count = plan->network->first_link[sender + 1] - first;
    const bool legitimate = is_legitimate(run, sender);
    channel_draw(&run->air, sender, run->stations[sender].sent - 1, self->delays);
    calendar_catch_up(&self->in_flight, run->now);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t listener = plan->network->listener[first + i];
        const pco_ticks arrival = run->now + self->delays[i] + channel_latency(plan, first + i);
        if (self->delays[i] == CHANNEL_LOST || arrival > plan->info.duration) {
            continue;
        }
        if (arrival == run->now) {
            deliver(self, listener, 1, legitimate);
        } else {
            calendar_add(&self->in_flight, arrival, listener << 1U | legitimate);
        }
    }
    if (calendar_count(&self->in_flight) > MOST_PULSES_IN_FLIGHT) {
        self->is_overfull = run->is_stopped = true;
    }
}

/* A pulse may make its listener fire, so the list of senders grows while it is worked off. */
static void carry_pulses(native *self)
{
    const node_list *senders = &self->run->senders;
    for (uint32_t done = 0; done < senders->count;) {
        const uint32_t end = senders->count;
        if (!self->is_instant) {
            launch(self, senders->nodes[done++]);
        } else if (end - done == 1) {
            deliver_at_once(self, senders->nodes[done++]);
        } else {
            deliver_together(self, done, end);
            done = end;
        }
    }
}

static void wake(void *run, uint32_t node)
{
    world_wake(run, node);
}

static inline void run_instant(native *self, pco_ticks now)
{
    world *run = self->run;
    world_open(run, now);
    if (agenda_bound(&self->deadlines) <= now) {
        agenda_wake(&self->deadlines, now, wake, run);
    }
    for (uint32_t label = 0; calendar_take(&self->in_flight, now, &label);) {
        deliver(self, label >> 1U, 1, (label & 1U) != 0);
    }
    if (run->senders.count > 0) {
        carry_pulses(self);
    }
    world_close(run);
    for (uint32_t node = 0; world_take_rescheduled(run, &node);) {
        agenda_update(&self->deadlines, node);
    }
}

static pco_status run_world(void *workspace, world *run, uint64_t number, const observers *watchers,
                            pco_error *error)
{
    native *self = workspace;
    const pco_ticks end = run->plan->info.duration + 1;
    world_reset(run, number, watchers);
    agenda_reset(&self->deadlines);
    calendar_reset(&self->in_flight);
    self->is_overfull = false;
    while (!world_is_stopped(run)) {
        const pco_ticks bound = agenda_bound(&self->deadlines);
        const pco_ticks now = calendar_next(&self->in_flight, MIN(bound, end));
        if (now == end) {
            world_finish(run);
            break;
        }
        run_instant(self, now);
    }
    if (self->is_overfull) {
        return engine_refuse_pulses(&engine_native, error);
    }
    return world_is_stopped(run) ? PCO_STOPPED : PCO_OK;
}

const engine_driver engine_native = {
    .name = "native",
    .limits = {GRAPH_MAX_NODES, GRAPH_MAX_LINKS, PLAN_MAX_PERIODS, MOST_PULSES_IN_FLIGHT},
    .advice = "",
    .new_workspace = new_workspace,
    .free_workspace = free_workspace,
    .run = run_world,
};
