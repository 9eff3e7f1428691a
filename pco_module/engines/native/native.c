/* The native engine: one loop over a tree of deadlines and a calendar queue of pulses in flight. */
#include "engines/engine.h"
#include "engines/native/broadcast.h"

enum { MOST_PULSES_IN_FLIGHT = 1 << 28 };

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

/* A pulse is there. A broadcast waits for the others of its instant. */
static void arrive(native *self, uint32_t label)
{
    if (self->timing == TIMING_EACH_LINK) {
        deliver_one(self, self->run, label_node(label), label_is_legitimate(label));
    } else {
        broadcasts_add(self, label);
    }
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
        self->is_overfull = run->is_stopped = true;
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

/* Under delay, most instants are one pulse that only moves a phase. This runs through them, and
 * returns true if it stops in one that does more. */
G_ALWAYS_INLINE static inline bool run_quiet_instants_as(native *self, bool is_large)
{
    simulator *run = self->run;
    calendar *queue = &self->in_flight;
    const pco_ticks high_bits = queue->high_bits;
    const pco_ticks *bound = deadline_tree_root(&self->deadlines);
    const pco_ticks until = MIN(simulator_quiet_until(run), calendar_heap_time(queue));
    const arrival *const tail = queue->tail;
    arrival *head = queue->head;
    for (; head != tail; head++) {
        const pco_ticks now = high_bits + arrival_time(*head);
        if (now >= until || now >= *bound) {
            break;
        }
        if (is_large && tail - head > 2 * PREFETCH_AHEAD) {
            const uint32_t later = label_node(arrival_label(head[2 * PREFETCH_AHEAD]));
            const uint32_t sooner = label_node(arrival_label(head[PREFETCH_AHEAD]));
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
        if (!deliver_one(self, run, label_node(label), label_is_legitimate(label)) &&
            !simulator_is_quiet(run)) {
            queue->head = head + 1;
            return true;
        }
    }
    queue->head = head;
    return false;
}

__attribute__((noinline)) static bool run_quiet_instants(native *self)
{
    return self->is_large ? run_quiet_instants_as(self, true) : run_quiet_instants_as(self, false);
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
        const pco_ticks bound = deadline_tree_bound(&self->deadlines);
        const pco_ticks now = calendar_next(&self->in_flight, MIN(bound, end));
        if (now == end) {
            simulator_finish(run);
            break;
        }
        if (now < bound && self->timing == TIMING_EACH_LINK && now < simulator_quiet_until(run) &&
            now < calendar_heap_time(&self->in_flight)) {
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
