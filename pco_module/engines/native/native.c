/* The native engine: one loop over a tree of deadlines and a calendar queue of pulses in flight. */
#include "engines/engine.h"
#include "engines/native/calendar.h"
#include "engines/native/deadline_tree.h"
#include "sim/sim_node.h"

enum {
    MOST_PULSES_IN_FLIGHT = 1 << 28,
    LINKS_IN_CACHE = 1 << 14, /* past this, a run waits for memory unless it asks ahead */
    MANY_SENDERS_SHARE = 8,   /* one node in this many */
    LOOK_AHEAD = 6            /* deliveries */
};

typedef struct {
    simulator *run;
    deadline_tree deadlines;
    calendar in_flight;
    bool is_instant;
    bool is_large;
    bool is_overfull;
    pco_ticks *delays; /* room for one sender's */
    uint32_t *pulses;  /* for each node, while a round of pulses is counted */
    uint32_t *reached;
} native;

static void *new_workspace(simulator *run)
{
    const pco_plan *plan = run->plan;
    const uint32_t nodes = plan->info.nodes;
    native *self = g_new(native, 1);
    *self = (native){.run = run,
                     .is_instant = channel_is_instant(plan),
                     .is_large = plan_link_count(plan) > LINKS_IN_CACHE,
                     .delays = g_new(pco_ticks, nodes),
                     .pulses = g_new0(uint32_t, nodes),
                     .reached = g_new(uint32_t, nodes + 1)};
    deadline_tree_init(&self->deadlines, run->deadlines, nodes);
    calendar_init(&self->in_flight, channel_horizon(plan), plan_link_count(plan),
                  plan->info.duration);
    return self;
}

static void free_workspace(void *workspace)
{
    native *self = workspace;
    deadline_tree_clear(&self->deadlines);
    calendar_clear(&self->in_flight);
    g_free(self->delays);
    g_free(self->pulses);
    g_free(self->reached);
    g_free(self);
}

G_ALWAYS_INLINE static inline void deliver(native *self, uint32_t node, uint32_t pulses,
                                           bool is_legitimate)
{
    deadline_tree_update(&self->deadlines, node,
                         simulator_hear(self->run, node, pulses, is_legitimate));
}

static bool is_legitimate(const simulator *run, uint32_t sender)
{
    return run->nodes[sender].role == NODE_LEGITIMATE;
}

G_ALWAYS_INLINE static inline void prefetch_ahead(const native *self, const uint32_t *next,
                                                  const uint32_t *end)
{
    if (self->is_large && end - next > LOOK_AHEAD) {
        simulator_prefetch_memory(self->run, next[LOOK_AHEAD]);
        simulator_prefetch_node(self->run, next[MIN(2 * LOOK_AHEAD, end - next - 1)]);
    }
}

static void deliver_at_once(native *self, uint32_t sender)
{
    const graph *network = self->run->plan->network;
    const bool legitimate = is_legitimate(self->run, sender);
    const uint32_t *end = network->listener + network->first_link[sender + 1];
    for (const uint32_t *to = network->listener + network->first_link[sender]; to < end; to++) {
        prefetch_ahead(self, to, end);
        deliver(self, *to, 1, legitimate);
    }
}

/* Adds the senders' pulses to each node's count, and delivers those of attackers. With `lists`, it
 * also lists the nodes that it reaches, and returns how many there are. */
G_ALWAYS_INLINE static inline uint32_t count_pulses(native *self, uint32_t first, uint32_t end,
                                                    bool lists)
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
#pragma GCC unroll 4
        for (const uint32_t *to = network->listener + network->first_link[sender]; to < last;
             to++) {
            const uint32_t node = *to;
            if (lists) {
                reached[reached_count] = node;
                reached_count += pulses[node] == 0;
            }
            pulses[node]++;
        }
    }
    return reached_count;
}

/* The pulses of several senders reach each node as one count. */
static void deliver_together(native *self, uint32_t first, uint32_t end)
{
    const uint32_t nodes = self->run->plan->info.nodes;
    uint32_t *pulses = self->pulses;
    uint32_t *reached = self->reached;
    uint32_t reached_count = 0;
    if (end - first < nodes / MANY_SENDERS_SHARE) {
        reached_count = count_pulses(self, first, end, true);
    } else {
        /* One pass over the nodes then costs less than a look at each link. */
        count_pulses(self, first, end, false);
        for (uint32_t node = 0; node < nodes; node++) {
            reached[reached_count] = node;
            reached_count += pulses[node] != 0;
        }
    }
    for (uint32_t i = 0; i < reached_count; i++) {
        const uint32_t node = reached[i];
        prefetch_ahead(self, reached + i, reached + reached_count);
        deliver(self, node, pulses[node], true);
        pulses[node] = 0;
    }
}

static void launch(native *self, uint32_t sender)
{
    simulator *run = self->run;
    const pco_plan *plan = run->plan;
    const uint32_t first = plan->network->first_link[sender];
    const uint32_t count = plan->network->first_link[sender + 1] - first;
    pco_ticks *delays = self->delays;
    channel_draw(&run->medium, sender, run->nodes[sender].sent - 1, delays);
    for (uint32_t i = 0; plan->link_latency != NULL && i < count; i++) {
        delays[i] += delays[i] == CHANNEL_LOST ? 0 : plan->link_latency[first + i];
    }
    const transmission pulses = {run->now, delays, plan->network->listener + first, count,
                                 is_legitimate(run, sender)};
    if (calendar_add(&self->in_flight, &pulses)) {
        for (uint32_t i = 0; i < count; i++) {
            if (delays[i] == 0) {
                deliver(self, pulses.listeners[i], 1, pulses.is_legitimate);
            }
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

static void wake(void *workspace, uint32_t node)
{
    const native *self = workspace;
    simulator *run = self->run;
    if (self->is_large) {
        const graph *network = run->plan->network;
        simulator_prefetch_node(run, node);
        __builtin_prefetch(&run->nodes[node].node.last_top);
        __builtin_prefetch(&run->extras[node].sends);
        __builtin_prefetch(&network->listener[network->first_link[node]]);
    }
    simulator_wake(run, node);
}

static void finish_instant(native *self)
{
    simulator *run = self->run;
    for (uint32_t label = 0; calendar_take(&self->in_flight, run->now, &label);) {
        deliver(self, label_listener(label), 1, label_is_legitimate(label));
    }
    if (run->senders.count > 0) {
        carry_pulses(self);
    }
    simulator_close(run);
    for (uint32_t node = 0; simulator_take_rescheduled(run, &node);) {
        deadline_tree_update(&self->deadlines, node, run->deadlines[node]);
    }
}

static void run_instant(native *self, pco_ticks now)
{
    simulator_open(self->run, now);
    if (deadline_tree_bound(&self->deadlines) <= now) {
        deadline_tree_wake(&self->deadlines, now, wake, self);
    }
    finish_instant(self);
}

/* Under delay, most instants are one pulse that only moves a phase. This runs through them. */
static void run_quiet_instants(native *self)
{
    simulator *run = self->run;
    calendar *queue = &self->in_flight;
    const pco_ticks *deadline = deadline_tree_root(&self->deadlines);
    const pco_ticks until = MIN(simulator_quiet_until(run), calendar_heap_time(queue));
    const pco_ticks start = queue->sorted_start;
    const arrival *const tail = queue->tail;
    const arrival *head = queue->head;
    for (; head != tail; head++) {
        const pco_ticks now = start + arrival_offset(*head);
        if (now >= until || now >= *deadline) {
            break;
        }
        if (self->is_large && tail - head > 2 * LOOK_AHEAD) {
            simulator_prefetch_memory(run, label_listener(arrival_label(head[LOOK_AHEAD])));
            const uint32_t later = label_listener(arrival_label(head[2 * LOOK_AHEAD]));
            simulator_prefetch_node(run, later);
            __builtin_prefetch(&self->deadlines.levels[1][later / TREE_BLOCK]);
        }
        const uint32_t label = arrival_label(*head);
        run->now = now;
        deliver(self, label_listener(label), 1, label_is_legitimate(label));
        if (!simulator_is_quiet(run)) {
            queue->head = head + 1;
            finish_instant(self);
            return;
        }
    }
    queue->head = head;
}

static pco_status run_simulator(void *workspace, simulator *run, uint64_t number,
                                const observers *watchers, pco_error *error)
{
    native *self = workspace;
    const pco_ticks end = run->plan->info.duration + 1;
    simulator_reset(run, number, watchers);
    deadline_tree_reset(&self->deadlines);
    calendar_reset(&self->in_flight);
    self->is_overfull = false;
    while (!simulator_is_stopped(run)) {
        const pco_ticks bound = deadline_tree_bound(&self->deadlines);
        const pco_ticks now = calendar_next(&self->in_flight, MIN(bound, end));
        if (now == end) {
            simulator_finish(run);
            break;
        }
        if (now < bound && now < simulator_quiet_until(run) &&
            now < calendar_heap_time(&self->in_flight)) {
            run_quiet_instants(self);
        } else {
            run_instant(self, now);
        }
    }
    if (self->is_overfull) {
        return engine_refuse_pulses(&engine_native, error);
    }
    return simulator_status(run, error);
}

const engine_driver engine_native = {
    .name = "native",
    .limits = {GRAPH_MAX_NODES, GRAPH_MAX_LINKS, PLAN_MAX_PERIODS, MOST_PULSES_IN_FLIGHT},
    .advice = "",
    .new_workspace = new_workspace,
    .free_workspace = free_workspace,
    .run = run_simulator,
};
