/* The native engine. Its loop takes the next instant from the deadline tree or from the calendar of
 * pulses in flight, whichever is earlier, and runs it as sim/simulator.h describes.
 *
 * If links differ in delay or loss, the calendar has an entry for each listener of a pulse. Most
 * instants are then one pulse that only moves a phase, and run_quiet_instants takes those in a
 * tight loop. Otherwise a pulse is a "broadcast", which reaches all its listeners at once. It has
 * one entry that names its sender, or none if it takes no time.
 *
 * In a synchronized network most nodes broadcast in the same instant. Pulses are identical, so the
 * engine counts how many reach each listener, and delivers that count in one call. If more than
 * half of the nodes send, each count starts from the listener's in-degree, and only the links of
 * the silent nodes are followed, to subtract their pulses. */
#include "engines/engine.h"
#include "engines/native/calendar.h"
#include "engines/native/prefetch.h"
#include "sim/sim_node.h"

#include <string.h>

enum { MOST_PULSES_IN_FLIGHT = 1 << 28, MANY_SENDERS_SHARE = 8 /* see count_many */ };

/* What the engine keeps from one run of a plan to the next. */
typedef struct {
    deadline_tree deadlines;
    simulator *run;
    calendar in_flight; /* a label names a broadcast's sender, or else one listener */
    channel_timing timing;
    bool is_large; /* the network is large enough for prefetching to pay */
    bool is_overfull;
    pco_ticks *delays;     /* scratch space for the delays of one pulse */
    node_list broadcasts;  /* the labels of the broadcasts that arrive in this instant */
    uint32_t *pulses_from; /* how many broadcasts each node sent; 0 except while counting */
    uint32_t *pulses_to;   /* how many reach each node; 0 except while counting */
    uint32_t *reached;
    wake_prefetch next_wakes;
} native;

static void *new_workspace(simulator *run)
{
    const pco_plan *plan = run->plan;
    const uint32_t nodes = plan->info.nodes;
    native *self = g_new(native, 1);
    *self = (native){.run = run,
                     .timing = channel_timing_of(plan),
                     .is_large = prefetch_pays(plan),
                     .delays = g_new(pco_ticks, nodes),
                     .broadcasts.nodes = g_new(uint32_t, nodes),
                     .pulses_from = g_new0(uint32_t, nodes),
                     .pulses_to = g_new0(uint32_t, nodes),
                     .reached = g_new(uint32_t, nodes + 1)};
    deadline_tree_init(&self->deadlines, run->deadlines, nodes);
    calendar_init(&self->in_flight, channel_horizon(plan),
                  self->timing == TIMING_EACH_LINK ? plan_link_count(plan) : nodes,
                  plan->info.duration);
    return self;
}

static void free_workspace(void *workspace)
{
    native *self = workspace;
    deadline_tree_clear(&self->deadlines);
    calendar_clear(&self->in_flight);
    g_free(self->delays);
    g_free(self->broadcasts.nodes);
    g_free(self->pulses_from);
    g_free(self->pulses_to);
    g_free(self->reached);
    g_free(self);
}

/* Returns as simulator_hear_one does. */
G_ALWAYS_INLINE static inline bool deliver_one(native *self, simulator *run, uint32_t node,
                                               bool is_legitimate)
{
    if (simulator_hear_one(run, node, is_legitimate)) {
        return true;
    }
    deadline_tree_update(&self->deadlines, node, run->deadlines[node]);
    return false;
}

static const uint32_t *listeners_from(const native *self, uint32_t sender)
{
    const graph *network = self->run->plan->network;
    return network->listener + network->first_link[sender];
}

G_ALWAYS_INLINE static inline void deliver_alone_as(native *self, uint32_t label, bool is_large)
{
    simulator *run = self->run;
    const uint32_t *end = listeners_from(self, label_number(label) + 1);
    const uint32_t *to = listeners_from(self, label_number(label));
    if (is_large) {
        prefetch_first(run, to, end);
    }
    for (; to < end; to++) {
        if (is_large) {
            prefetch_ahead(run, to, end);
        }
        deliver_one(self, run, *to, label_is_legitimate(label));
    }
}

static void deliver_alone(native *self, uint32_t label)
{
    if (self->is_large) {
        deliver_alone_as(self, label, true);
    } else {
        deliver_alone_as(self, label, false);
    }
}

/* Counts the pulses for each listener, lists those listeners in `reached`, and returns how many. */
static uint32_t count_few(native *self, node_list senders)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < senders.count; i++) {
        const uint32_t *end = listeners_from(self, senders.nodes[i] + 1);
        for (const uint32_t *to = listeners_from(self, senders.nodes[i]); to < end; to++) {
            const uint32_t node = *to;
            self->reached[count] = node;
            count += self->pulses_to[node]++ == 0;
        }
    }
    return count;
}

/* The same, for when at least one node in MANY_SENDERS_SHARE sends. A pass over all nodes then
 * costs less than testing at each link whether its listener is listed already. */
static uint32_t count_many(native *self, node_list senders)
{
    const pco_plan *plan = self->run->plan;
    const uint32_t nodes = plan->info.nodes;
    const uint32_t usual = senders.count > nodes / 2;
    uint32_t *pulses = self->pulses_to;
    if (usual != 0) {
        memcpy(pulses, plan->in_degree, nodes * sizeof *pulses);
    }
    for (uint32_t i = 0; i < senders.count; i++) {
        self->pulses_from[senders.nodes[i]]++;
    }
    for (uint32_t node = 0; node < nodes; node++) {
        const uint32_t more =
            self->pulses_from[node] - usual; /* -1 wraps round, and so subtracts */
        self->pulses_from[node] = 0;
        if (more != 0) {
            const uint32_t *end = listeners_from(self, node + 1);
#pragma GCC unroll 4
            for (const uint32_t *to = listeners_from(self, node); to < end; to++) {
                pulses[*to] += more;
            }
        }
    }
    uint32_t count = 0;
    for (uint32_t node = 0; node < nodes; node++) {
        self->reached[count] = node;
        count += pulses[node] != 0;
    }
    return count;
}

/* The pulses of legitimate senders reach each node as one count. */
static void deliver_together(native *self, node_list senders)
{
    simulator *run = self->run;
    const bool are_few = senders.count < run->plan->info.nodes / MANY_SENDERS_SHARE;
    const uint32_t *end = self->reached + (are_few ? count_few : count_many)(self, senders);
    for (const uint32_t *to = self->reached; to < end; to++) {
        const uint32_t node = *to;
        if (self->is_large) {
            prefetch_ahead(run, to, end);
        }
        simulator_hear(run, node, self->pulses_to[node], true);
        deadline_tree_update(&self->deadlines, node, run->deadlines[node]);
        self->pulses_to[node] = 0;
    }
}

/* Delivers the broadcasts that are listed, and empties the list. */
static void broadcasts_deliver(native *self)
{
    const node_list labels = self->broadcasts;
    node_list together = {labels.nodes, 0};
    self->broadcasts.count = 0;
    for (uint32_t i = 0; i < labels.count; i++) {
        const uint32_t label = labels.nodes[i];
        if (labels.count > 1 && label_is_legitimate(label)) {
            together.nodes[together.count++] = label_number(label);
        } else {
            deliver_alone(self, label);
        }
    }
    if (together.count > 0) {
        deliver_together(self, together);
    }
}

/* Delivers a pulse, or keeps a broadcast until all those of its instant are known. */
static void arrive(native *self, uint32_t label)
{
    if (self->timing == TIMING_EACH_LINK) {
        deliver_one(self, self->run, label_number(label), label_is_legitimate(label));
        return;
    }
    if (self->broadcasts.count == self->run->plan->info.nodes) {
        broadcasts_deliver(self);
    }
    self->broadcasts.nodes[self->broadcasts.count++] = label;
}

static void launch(native *self, uint32_t sender, bool is_legitimate)
{
    simulator *run = self->run;
    const pco_plan *plan = run->plan;
    const uint64_t number = run->nodes[sender].sent - 1;
    pco_ticks *delays = self->delays;
    transmission pulses = {run->now, delays, &sender, 1, is_legitimate};
    if (self->timing == TIMING_EACH_LINK) {
        const uint32_t first = plan->network->first_link[sender];
        pulses.nodes = plan->network->listener + first;
        pulses.count = plan->network->first_link[sender + 1] - first;
        channel_draw(&run->medium, sender, number, delays);
        for (uint32_t i = 0; plan->link_latency != NULL && i < pulses.count; i++) {
            delays[i] += delays[i] == CHANNEL_LOST ? 0 : plan->link_latency[first + i];
        }
    } else {
        delays[0] = channel_draw_common(&run->medium, sender, number);
    }
    if (calendar_add(&self->in_flight, &pulses)) {
        for (uint32_t i = 0; i < pulses.count; i++) {
            if (delays[i] == 0) {
                arrive(self, label_of(pulses.nodes[i], is_legitimate));
            }
        }
    }
    if (calendar_count(&self->in_flight) > MOST_PULSES_IN_FLIGHT) {
        self->is_overfull = run->measures.is_stopped = true;
    }
}

/* A pulse may make its listener fire, so the list of senders grows while it is worked off. */
static void carry_pulses(native *self)
{
    const simulator *run = self->run;
    for (uint32_t done = 0; done < run->senders.count || self->broadcasts.count > 0;) {
        for (; done < run->senders.count; done++) {
            const uint32_t sender = run->senders.nodes[done];
            const bool is_legitimate = run->nodes[sender].role == NODE_LEGITIMATE;
            if (self->timing == TIMING_INSTANT) {
                /* There is room, as a node sends at most once an instant. */
                self->broadcasts.nodes[self->broadcasts.count++] = label_of(sender, is_legitimate);
            } else {
                launch(self, sender, is_legitimate);
            }
        }
        if (self->broadcasts.count > 0) {
            broadcasts_deliver(self);
        }
    }
}

static void finish_instant(native *self)
{
    simulator *run = self->run;
    for (uint32_t label = 0; calendar_take(&self->in_flight, run->now, &label);) {
        arrive(self, label);
    }
    carry_pulses(self);
    simulator_close(run);
    for (uint32_t node = 0; simulator_take_rescheduled(run, &node);) {
        deadline_tree_update(&self->deadlines, node, run->deadlines[node]);
    }
}

static void wake(void *run, uint32_t node)
{
    simulator_wake(run, node);
}

/* Runs instants whose one pulse only moves a phase, without opening or closing them. Returns true
 * if it stops inside an instant that does more, which the caller must finish. */
__attribute__((noinline)) static bool run_quiet_instants(native *self)
{
    simulator *run = self->run;
    calendar *queue = &self->in_flight;
    const pco_ticks high_bits = queue->high_bits;
    const pco_ticks *bound = deadline_tree_root(&self->deadlines);
    const pco_ticks until = MIN(simulator_quiet_until(run), pulse_heap_time(&queue->heap));
    const arrival *const tail = queue->tail;
    const bool is_large = self->is_large;
    arrival *head = queue->head;
    for (; head != tail; head++) {
        const pco_ticks now = high_bits + arrival_time(*head);
        if (now >= until || now >= *bound) {
            break;
        }
        if (is_large && tail - head > 2 * PREFETCH_AHEAD) {
            const uint32_t later = label_number(arrival_label(head[2 * PREFETCH_AHEAD]));
            const uint32_t sooner = label_number(arrival_label(head[PREFETCH_AHEAD]));
            prefetch_memory(run, sooner);
            prefetch_node(run, later);
            prefetch_phase(run, later);
            __builtin_prefetch(&self->deadlines.levels[1][later / TREE_BLOCK]);
            if (run->radios != NULL || run->draws != NULL) {
                prefetch_extras(run, later, sooner);
            }
        }
        const uint32_t label = arrival_label(*head);
        run->now = now;
        if (!deliver_one(self, run, label_number(label), label_is_legitimate(label)) &&
            !simulator_is_quiet(run)) {
            queue->head = head + 1;
            return true;
        }
    }
    queue->head = head;
    return false;
}

static pco_status run_simulator(void *workspace, simulator *run, uint64_t number,
                                const observers *watchers, pco_error *error)
{
    native *self = workspace;
    const pco_ticks end = run->plan->info.duration + 1;
    simulator_reset(run, number, watchers);
    deadline_tree_reset(&self->deadlines);
    calendar_reset(&self->in_flight);
    wake_prefetch_reset(&self->next_wakes, run->plan);
    self->is_overfull = false;
    while (!simulator_is_stopped(run)) {
        const pco_ticks bound = *deadline_tree_root(&self->deadlines);
        const pco_ticks now = calendar_next(&self->in_flight, MIN(bound, end));
        if (now == end) {
            simulator_finish(run);
            break;
        }
        if (now < bound && self->timing == TIMING_EACH_LINK && now < simulator_quiet_until(run) &&
            now < pulse_heap_time(&self->in_flight.heap)) {
            if (!run_quiet_instants(self)) {
                continue;
            }
        } else {
            simulator_open(run, now);
            if (bound <= now) {
                if (now >= self->next_wakes.until) {
                    wake_prefetch_renew(&self->next_wakes, run, &self->deadlines, now);
                }
                deadline_tree_wake(&self->deadlines, now, wake, run);
            }
        }
        finish_instant(self);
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
