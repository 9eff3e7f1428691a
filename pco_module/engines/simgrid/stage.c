#include "engines/simgrid/stage.h"

#include "engines/simgrid/radio.h"
#include "sim/sim_node.h"

#include <math.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/mailbox.h>
#include <simgrid/semaphore.h>

static pco_ticks stage_clock(const stage *play)
{
    return llround((simgrid_get_clock() - play->origin) / play->tick_seconds);
}

static double seconds_until(const stage *play, double ticks)
{
    return fmax(play->origin + ticks * play->tick_seconds - simgrid_get_clock(), 0);
}

/* Sleeps until the bell rings or `ticks` have come. Returns whether they have. */
static bool stage_wait(const stage *play, sg_sem_t bell, pco_ticks ticks)
{
    return sg_sem_acquire_timeout(bell, seconds_until(play, (double)ticks)) != 0;
}

sg_actor_t stage_start_actor(const char *name, sg_host_t host, void (*body)(int, char **),
                             void *data)
{
    sg_actor_t actor = sg_actor_init(name, host);
    sg_actor_set_data(actor, data);
    sg_actor_start(actor, body, 0, NULL);
    return actor;
}

void stage_rouse(player *self)
{
    const simulator *run = self->play->run;
    const bool has_sent = run->nodes[self->node].sent != self->launched;
    if ((has_sent ? run->now : run->deadlines[self->node]) < self->sleeps_until) {
        self->sleeps_until = PCO_LONG_AGO;
        sg_sem_release(self->bell);
    }
}

static void close_instant(stage *play)
{
    if (play->is_open) {
        play->is_open = false;
        simulator_close(play->run);
    }
}

static void rouse_rescheduled(stage *play)
{
    for (uint32_t node = 0; simulator_take_rescheduled(play->run, &node);) {
        stage_rouse(&play->players[node]);
    }
}

bool stage_enter(player *self, pco_ticks at_least)
{
    stage *play = self->play;
    simulator *run = play->run;
    /* In a user's program the clock is coarser than a tick, and may lag behind the simulator's. */
    const pco_ticks clock = stage_clock(play);
    const pco_ticks now = MAX(MAX(clock, at_least), run->now + !play->is_open);
    if (play->is_over || now > run->plan->info.duration) {
        return false;
    }
    const bool opens = now > run->now;
    if (opens) {
        close_instant(play);
        play->is_open = true;
        simulator_open(run, now);
    }
    if (run->deadlines[self->node] <= now) {
        simulator_wake(run, self->node);
    }
    /* Last, as any call into SimGrid lets other actors run. */
    if (opens && (simulator_acts_on_close(run) || simulator_is_stopped(run))) {
        sg_sem_release(play->closer_bell);
    }
    return true;
}

static void closer(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    stage *play = sg_actor_self_get_data();
    simulator *run = play->run;
    const pco_ticks end = run->plan->info.duration;
    while (!simulator_is_stopped(run) && !stage_wait(play, play->closer_bell, end + 1)) {
        /* The last instant closes below: half a tick may be past the clock's exact range. */
        if (run->now < end && play->is_open) {
            sg_actor_sleep_for(
                fmax(seconds_until(play, (double)run->now + 0.5), play->tick_seconds / 2));
            close_instant(play);
        }
        rouse_rescheduled(play);
    }
    play->is_over = true;
    if (!simulator_is_stopped(run)) {
        close_instant(play);
        simulator_finish(run);
    }
    play->on_end(play);
}

void stage_begin(stage *play, const sg_host_t *hosts)
{
    const uint32_t nodes = play->run->plan->info.nodes;
    play->players = g_new(player, nodes);
    play->delays = g_new(pco_ticks, nodes);
    play->closer_bell = sg_sem_init(0);
    for (uint32_t node = 0; node < nodes; node++) {
        g_autofree char *name = g_strdup_printf("pco/%u", node);
        play->players[node] = (player){.play = play,
                                       .node = node,
                                       .host = hosts[node],
                                       .mailbox = sg_mailbox_by_name(name),
                                       .bell = sg_sem_init(0),
                                       .sleeps_until = PCO_LONG_AGO,
                                       .held = g_array_new(false, false, sizeof(held_pulse))};
    }
    for (uint32_t node = 0; node < nodes; node++) {
        radio_start(&play->players[node]);
    }
    stage_start_actor("pco-closer", hosts[0], closer, play);
}

static pco_ticks next_to_leave(const player *self)
{
    return self->held->len == 0
               ? PCO_NEVER
               : g_array_index(self->held, held_pulse, self->held->len - 1).leaves_at;
}

static int latest_first(const void *left, const void *right)
{
    const pco_ticks one = ((const held_pulse *)left)->leaves_at;
    const pco_ticks other = ((const held_pulse *)right)->leaves_at;
    return (one < other) - (one > other);
}

static void hold_pulse(player *self)
{
    stage *play = self->play;
    simulator *run = play->run;
    const pco_plan *plan = run->plan;
    const sim_node *sender = &run->nodes[self->node];
    const uint32_t first = plan->network->first_link[self->node];
    channel_draw(&run->medium, self->node, self->launched++, play->delays);
    for (uint32_t link = first; link < plan->network->first_link[self->node + 1]; link++) {
        const pco_ticks delay = play->delays[link - first];
        const held_pulse pulse = {run->now + delay, link, sender->role == NODE_LEGITIMATE};
        if (delay != CHANNEL_LOST &&
            pulse.leaves_at + channel_latency(plan, link) <= plan->info.duration) {
            g_array_append_val(self->held, pulse);
            play->in_flight++;
        }
    }
    g_array_sort(self->held, latest_first);
    if (play->in_flight > play->most_in_flight) {
        run->is_stopped = true;
        play->on_end(play);
    }
    if (play->on_send != NULL) {
        play->on_send(play, self->node);
    }
}

void stage_play(player *self)
{
    stage *play = self->play;
    const simulator *run = play->run;
    const pco_ticks over = run->plan->info.duration + 1;
    pco_ticks at_least = 0;
    while (stage_enter(self, at_least)) {
        while (self->launched < run->nodes[self->node].sent || next_to_leave(self) <= run->now) {
            if (self->launched < run->nodes[self->node].sent) {
                hold_pulse(self);
                continue;
            }
            const held_pulse pulse = g_array_index(self->held, held_pulse, self->held->len - 1);
            g_array_set_size(self->held, self->held->len - 1);
            radio_send(play, pulse.link, pulse.is_legitimate);
        }
        const pco_ticks leaves = next_to_leave(self);
        const pco_ticks until = MIN(MIN(run->deadlines[self->node], leaves), over);
        self->sleeps_until = until;
        at_least = stage_wait(play, self->bell, until) ? until : 0;
        self->sleeps_until = PCO_LONG_AGO;
    }
}

static void player_actor(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    stage_play(sg_actor_self_get_data());
}

void stage_start_players(stage *play)
{
    for (uint32_t node = 0; node < play->run->plan->info.nodes; node++) {
        const char *name = play->run->draws[node].turn == 0 ? "attacker" : "oscillator";
        stage_start_actor(name, play->players[node].host, player_actor, &play->players[node]);
    }
}
