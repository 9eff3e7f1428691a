#include "engines/simgrid/actors.h"

#include "sim/sim_node.h"

#include <math.h>

static pco_ticks clock_ticks(const actor_set *set)
{
    return llround((simgrid->clock() - set->origin) / set->tick_seconds);
}

static double seconds_until(const actor_set *set, double ticks)
{
    return set->origin + ticks * set->tick_seconds - simgrid->clock();
}

/* Sleeps until `wakeup` is released or `ticks` have come. Returns whether they have. */
static bool wait_until(const actor_set *set, sg_sem_t wakeup, pco_ticks ticks)
{
    return !simgrid->acquire_within(wakeup, seconds_until(set, (double)ticks));
}

void node_actor_reschedule(node_actor *self)
{
    const simulator *run = self->set->run;
    const bool has_sent = run->nodes[self->node].sent != self->launched;
    if ((has_sent ? run->now : run->deadlines[self->node]) < self->sleeps_until) {
        self->sleeps_until = PCO_LONG_AGO;
        simgrid->release(self->wakeup);
    }
}

static void close_instant(actor_set *set)
{
    if (set->is_open) {
        set->is_open = false;
        simulator_close(set->run);
    }
}

static void wake_rescheduled(actor_set *set)
{
    for (uint32_t node = 0; simulator_take_rescheduled(set->run, &node);) {
        node_actor_reschedule(&set->nodes[node]);
    }
}

bool node_actor_enter(node_actor *self, pco_ticks at_least)
{
    actor_set *set = self->set;
    simulator *run = set->run;
    /* In a user's program the clock is coarser than a tick, and may lag behind the simulator's. */
    const pco_ticks clock = clock_ticks(set);
    const pco_ticks now = MAX(MAX(clock, at_least), run->now + !set->is_open);
    if (set->is_over || now > run->plan->info.duration) {
        return false;
    }
    const bool opens = now > run->now;
    if (opens) {
        close_instant(set);
        set->is_open = true;
        simulator_open(run, now);
    }
    if (run->deadlines[self->node] <= now) {
        simulator_wake(run, self->node);
    }
    /* This comes last, because any call into SimGrid lets other actors run. */
    if (opens && (simulator_acts_on_close(run) || simulator_is_stopped(run))) {
        simgrid->release(set->closer_wakeup);
    }
    return true;
}

/* SimGrid needs a payload even for zero bytes. No legitimate node learns what it says. */
typedef struct {
    bool is_legitimate;
    bool travels;
} payload;

static const payload PAYLOADS[2][2] = {{{false, false}, {false, true}},
                                       {{true, false}, {true, true}}};

static void hear(void *listener, const void *data)
{
    node_actor *self = listener;
    const payload *pulse = data;
    self->travelling -= pulse->travels;
    self->set->in_flight--;
    if (node_actor_enter(self, 0)) {
        simulator_hear(self->set->run, self->node, 1, pulse->is_legitimate);
        node_actor_reschedule(self);
    }
}

static void receive_one(void *self)
{
    simgrid->receive(((node_actor *)self)->mailbox, 1, hear, self);
}

static void receive_many(void *self)
{
    simgrid->receive(((node_actor *)self)->mailbox, SIMGRID_MOST_RECEIVES, hear, self);
}

/* A pulse `travels` if its link has a latency. */
static void send_to(node_actor *listener, bool is_legitimate, bool travels)
{
    listener->travelling += travels;
    if (listener->travelling >= listener->receives) {
        listener->receives += SIMGRID_MOST_RECEIVES;
        simgrid->start_actor("pco-radio", listener->host, receive_many, listener);
    }
    simgrid->send(listener->mailbox, &PAYLOADS[is_legitimate][travels]);
}

static void closer(void *data)
{
    actor_set *set = data;
    simulator *run = set->run;
    const pco_ticks end = run->plan->info.duration;
    while (!simulator_is_stopped(run) && !wait_until(set, set->closer_wakeup, end + 1)) {
        /* The last instant closes after the loop, as the clock may not hold its half tick. */
        if (run->now < end && set->is_open) {
            /* A timeout, because SimGrid warns of a sleep shorter than the user's precision. */
            simgrid->acquire_within(
                set->never_released,
                fmax(seconds_until(set, (double)run->now + 0.5), set->tick_seconds / 2));
            close_instant(set);
        }
        wake_rescheduled(set);
    }
    set->is_over = true;
    if (!simulator_is_stopped(run)) {
        close_instant(set);
        simulator_finish(run);
    }
    set->on_end(set);
}

void actors_begin(actor_set *set, const char **hosts)
{
    const uint32_t nodes = set->run->plan->info.nodes;
    set->nodes = g_new(node_actor, nodes);
    set->delays = g_new(pco_ticks, nodes);
    set->closer_wakeup = simgrid->new_semaphore(0);
    set->never_released = simgrid->new_semaphore(0);
    for (uint32_t node = 0; node < nodes; node++) {
        g_autofree char *name = g_strdup_printf("pco/%u", node);
        set->nodes[node] = (node_actor){.set = set,
                                        .node = node,
                                        .host = simgrid->find_host(hosts[node]),
                                        .mailbox = simgrid->find_mailbox(name),
                                        .receives = 1,
                                        .wakeup = simgrid->new_semaphore(0),
                                        .sleeps_until = PCO_LONG_AGO};
    }
    for (uint32_t node = 0; node < nodes; node++) {
        simgrid->start_actor("pco-radio", set->nodes[node].host, receive_one, &set->nodes[node]);
    }
    simgrid->start_actor("pco-closer", set->nodes[0].host, closer, set);
}

static void hold_pulse(node_actor *self)
{
    actor_set *set = self->set;
    simulator *run = set->run;
    const pco_plan *plan = run->plan;
    const sim_node *sender = &run->nodes[self->node];
    const uint32_t first = plan->network->first_link[self->node];
    channel_draw(&run->medium, self->node, self->launched++, set->delays);
    for (uint32_t link = first; link < plan->network->first_link[self->node + 1]; link++) {
        const pco_ticks delay = set->delays[link - first];
        if (delay != CHANNEL_LOST &&
            run->now + delay + channel_latency(plan, link) <= plan->info.duration) {
            pulse_heap_push(&self->held, run->now + delay,
                            label_of(link, sender->role == NODE_LEGITIMATE));
            set->in_flight++;
        }
    }
    if (set->in_flight > set->most_in_flight) {
        run->measures.is_stopped = true;
        set->on_end(set);
    }
    if (set->on_send != NULL) {
        set->on_send(set, self->node);
    }
}

void node_actor_run(void *actor)
{
    node_actor *self = actor;
    actor_set *set = self->set;
    const simulator *run = set->run;
    const pco_ticks over = run->plan->info.duration + 1;
    pco_ticks at_least = 0;
    while (node_actor_enter(self, at_least)) {
        while (self->launched < run->nodes[self->node].sent ||
               pulse_heap_time(&self->held) <= run->now) {
            if (self->launched < run->nodes[self->node].sent) {
                hold_pulse(self);
                continue;
            }
            const uint32_t label = pulse_heap_pop(&self->held);
            send_to(&set->nodes[run->plan->network->listener[label_number(label)]],
                    label_is_legitimate(label),
                    channel_latency(run->plan, label_number(label)) > 0);
        }
        const pco_ticks leaves = pulse_heap_time(&self->held);
        const pco_ticks until = MIN(MIN(run->deadlines[self->node], leaves), over);
        self->sleeps_until = until;
        at_least = wait_until(set, self->wakeup, until) ? until : 0;
        self->sleeps_until = PCO_LONG_AGO;
    }
}

void actors_start_nodes(actor_set *set)
{
    for (uint32_t node = 0; node < set->run->plan->info.nodes; node++) {
        const char *name = draws_at(set->run->draws, node)->turn == 0 ? "attacker" : "oscillator";
        simgrid->start_actor(name, set->nodes[node].host, node_actor_run, &set->nodes[node]);
    }
}
