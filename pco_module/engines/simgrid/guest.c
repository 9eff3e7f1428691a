/* The module as a guest in a user's own SimGrid program. */
#include "base/error.h"
#include "base/number.h"
#include "engines/simgrid/stage.h"
#include "engines/simgrid/troupe.h"
#include "sim/sim_node.h"

#include <math.h>
#include <pco/simgrid.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/semaphore.h>
#include <xbt/log.h>

XBT_LOG_NEW_DEFAULT_CATEGORY(pco, "Pulse-coupled oscillators");

typedef enum { GUEST_IDLE, GUEST_GATHERING, GUEST_STARTING, GUEST_STARTED } guest_phase;

/* Actors that wait for one thing. */
typedef struct {
    sg_sem_t door;
    uint32_t count;
} waiting_room;

/* SimGrid calls an actor's function with no context, so this is global, like its engine. */
static struct {
    const pco_registry *registry;
    guest_phase phase;
    deployment *actors;
    waiting_room for_start;
    pco_error failure;

    pco_plan *plan;
    observers nobody;
    stage play;
    GHashTable *player_on; /* by host name; NULL if the start failed */
    waiting_room *for_firing;
} guest;

static void wait_in(waiting_room *room)
{
    if (room->door == NULL) {
        room->door = sg_sem_init(0);
    }
    room->count++;
    sg_sem_acquire(room->door);
}

static void let_out(waiting_room *room)
{
    uint32_t count = room->count;
    for (room->count = 0; count > 0; count--) {
        sg_sem_release(room->door);
    }
}

static void on_send(stage *play, uint32_t node)
{
    if (play->run->nodes[node].role == NODE_LEGITIMATE) {
        let_out(&guest.for_firing[node]);
    }
}

static void on_end(stage *play)
{
    for (uint32_t node = 0; node < play->run->plan->info.nodes; node++) {
        let_out(&guest.for_firing[node]);
    }
}

/* Times one empty message, which tells more than the names of SimGrid's options would. */
static void probe_latency(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    sg_host_t listener = sg_actor_self_get_data();
    const double sent = simgrid_get_clock();
    sg_actor_daemonize(sg_actor_self());
    sg_host_sendto(sg_host_self(), listener, 0);
    const double factor =
        (simgrid_get_clock() - sent) / sg_host_get_route_latency(sg_host_self(), listener);
    if (fabs(factor - 1) > 0.01) {
        XBT_WARN("a pulse takes %s times its route's latency under this network model; "
                 "--cfg=network/model:CM02 leaves latency as it is",
                 number_rounded(factor, 4).text);
    }
}

static void probe_longest_link(const sg_host_t *hosts)
{
    const graph *network = guest.plan->network;
    uint32_t sender = 0;
    uint32_t longest = 0;
    for (uint32_t node = 0; node < network->nodes; node++) {
        for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1];
             link++) {
            if (channel_latency(guest.plan, link) >= channel_latency(guest.plan, longest)) {
                sender = node;
                longest = link;
            }
        }
    }
    if (guest.plan->link_latency != NULL) {
        stage_start_actor("pco-probe", hosts[sender], probe_latency,
                          hosts[network->listener[longest]]);
    }
}

static pco_status start(pco_error *error)
{
    TRY(troupe_plan(guest.actors, guest.registry, &guest.plan, error));
    const uint32_t nodes = guest.plan->info.nodes;
    const char **names = guest.plan->network->names;
    for (uint32_t i = 0; pco_plan_warning(guest.plan, i) != NULL; i++) {
        XBT_WARN("%s", pco_plan_warning(guest.plan, i));
    }
    guest.play = (stage){.run = simulator_new(guest.plan),
                         .tick_seconds = guest.plan->info.period_seconds * pco_to_periods(1),
                         .origin = simgrid_get_clock(),
                         .most_in_flight = UINT64_MAX,
                         .on_send = on_send,
                         .on_end = on_end};
    if (guest.play.run == NULL) {
        return error_set(error, PCO_FAILED, "not enough memory for a network of this size");
    }
    observers_init(&guest.nobody);
    simulator_reset(guest.play.run, guest.plan->info.run, &guest.nobody);
    g_autofree sg_host_t *hosts = g_new(sg_host_t, nodes);
    for (uint32_t node = 0; node < nodes; node++) {
        hosts[node] = sg_host_by_name(names[node]);
    }
    guest.for_firing = g_new0(waiting_room, nodes);
    stage_begin(&guest.play, hosts);
    guest.player_on = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t node = 0; node < nodes; node++) {
        g_hash_table_insert(guest.player_on, (char *)names[node], &guest.play.players[node]);
    }
    probe_longest_link(hosts);
    /* A deployment with only a scenario makes every host an oscillator. */
    const deployment_actor *first = &g_array_index(guest.actors->actors, deployment_actor, 0);
    if (guest.actors->actors->len == 1 && g_str_equal(first->function, "scenario")) {
        stage_start_players(&guest.play);
    }
    return PCO_OK;
}

static player *player_on(const char *host)
{
    if (guest.phase == GUEST_IDLE) {
        sg_actor_yield();
    }
    if (guest.phase == GUEST_GATHERING || guest.phase == GUEST_STARTING) {
        wait_in(&guest.for_start);
    }
    return guest.player_on == NULL ? NULL : g_hash_table_lookup(guest.player_on, host);
}

/* The first actor to come lets all others of its instant enrol, and then starts the network. */
static bool take_part(const char *function)
{
    if (guest.phase > GUEST_GATHERING) {
        error_set(&guest.failure, PCO_BAD_INPUT,
                  "the %s on '%s' starts after the others: give it a 'join' time, not a start_time",
                  function, sg_host_self_get_name());
        XBT_ERROR("%s", guest.failure.message);
        return false;
    }
    troupe_enrol(guest.actors, function);
    if (guest.phase == GUEST_IDLE) {
        guest.phase = GUEST_GATHERING;
        sg_actor_yield();
        guest.phase = GUEST_STARTING;
        if (start(&guest.failure) != PCO_OK) {
            XBT_ERROR("%s", guest.failure.message);
        }
        guest.phase = GUEST_STARTED;
        let_out(&guest.for_start);
    }
    return true;
}

static void play_as(const char *function)
{
    player *self = take_part(function) ? player_on(sg_host_self_get_name()) : NULL;
    if (self != NULL) {
        stage_play(self);
    }
}

static void oscillator_actor(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    play_as("oscillator");
}

static void attacker_actor(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    play_as("attacker");
}

static void scenario_actor(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    take_part("scenario");
}

void pco_simgrid_register(const pco_registry *registry)
{
    guest.registry = registry;
    if (guest.actors == NULL) {
        guest.actors = deployment_new();
    }
    simgrid_register_function("oscillator", oscillator_actor);
    simgrid_register_function("attacker", attacker_actor);
    simgrid_register_function("scenario", scenario_actor);
}

double pco_simgrid_phase(const char *host)
{
    player *self = player_on(host);
    if (self == NULL || !stage_enter(self, 0)) {
        return (double)NAN;
    }
    const simulator *run = guest.play.run;
    const double phase = run->nodes[self->node].role == NODE_LEGITIMATE
                             ? pco_to_radians(sim_node_phase(run, self->node))
                             : (double)NAN;
    stage_rouse(self);
    return phase;
}

bool pco_simgrid_wait_for_firing(const char *host)
{
    const player *self = player_on(host);
    if (self == NULL || guest.play.is_over) {
        return false;
    }
    wait_in(&guest.for_firing[self->node]);
    return !guest.play.is_over;
}

const pco_result *pco_simgrid_result(pco_error *error)
{
    if (guest.failure.status != PCO_OK) {
        error_set(error, guest.failure.status, "%s", guest.failure.message);
        return NULL;
    }
    if (!guest.play.is_over) {
        error_set(error, PCO_FAILED,
                  guest.phase == GUEST_IDLE ? "the deployment started no oscillator"
                                            : "the oscillators' run is not over");
        return NULL;
    }
    return &guest.play.run->result;
}
