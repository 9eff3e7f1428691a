/* Oscillators inside a user's own SimGrid program. SimGrid starts the deployment's actors one by
 * one, but a plan needs them all. So each adds its properties to a deployment, and waits until the
 * first of them has made the plan from that and from the program's platform. */
#include "base/error.h"
#include "base/quantity.h"
#include "config/registry.h"
#include "engines/simgrid/actors.h"
#include "network/topology.h"
#include "scenario/scenario.h"

#include <math.h>
#include <pco/simgrid.h>
#include <stdlib.h>
#include <string.h>

typedef enum { PROGRAM_IDLE, PROGRAM_GATHERING, PROGRAM_STARTING, PROGRAM_STARTED } program_phase;

/* Actors that wait for one thing. */
typedef struct {
    sg_sem_t semaphore;
    uint32_t count;
} wait_queue;

/* SimGrid calls an actor's function with no context, so this is global, like its engine. */
static struct {
    const pco_registry *registry;
    program_phase phase;
    deployment *actors;
    wait_queue for_start;
    pco_error failure;

    pco_plan *plan;
    observers nobody;
    actor_set set;
    GHashTable *actor_on; /* by host name; NULL if the start failed */
    wait_queue *for_firing;
} program;

static void wait_in(wait_queue *queue)
{
    if (queue->semaphore == NULL) {
        queue->semaphore = simgrid->new_semaphore(0);
    }
    queue->count++;
    simgrid->acquire(queue->semaphore);
}

static void release_all(wait_queue *queue)
{
    uint32_t count = queue->count;
    for (queue->count = 0; count > 0; count--) {
        simgrid->release(queue->semaphore);
    }
}

static void on_send(actor_set *set, uint32_t node)
{
    if (set->run->nodes[node].role == NODE_LEGITIMATE) {
        release_all(&program.for_firing[node]);
    }
}

static void on_end(actor_set *set)
{
    for (uint32_t node = 0; node < set->run->plan->info.nodes; node++) {
        release_all(&program.for_firing[node]);
    }
}

/* Warns if the network model scales latency. Timing a message is surer than reading the options. */
static void probe_latency(void *pair)
{
    g_autofree sg_host_t *ends = pair;
    const double taken = simgrid->time_message(ends[0], ends[1]);
    const double factor = taken / simgrid->route_latency(ends[0], ends[1], true);
    if (fabs(factor - 1) > 0.01) {
        g_autofree char *warning =
            g_strdup_printf("a pulse takes %s times its route's latency under this network model; "
                            "--cfg=network/model:CM02 leaves latency as it is",
                            number_rounded(factor, 4).text);
        simgrid->log(false, warning);
    }
}

static void probe_longest_link(const node_actor *nodes)
{
    const graph *network = program.plan->network;
    uint32_t sender = 0;
    uint32_t longest = 0;
    for (uint32_t node = 0; node < network->nodes; node++) {
        for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1];
             link++) {
            if (channel_latency(program.plan, link) >= channel_latency(program.plan, longest)) {
                sender = node;
                longest = link;
            }
        }
    }
    if (program.plan->link_latency != NULL) {
        const sg_host_t ends[] = {nodes[sender].host, nodes[network->listener[longest]].host};
        simgrid->start_actor("pco-probe", ends[0], probe_latency, g_memdup2(ends, sizeof ends));
    }
}

static pco_status find_routes(void *all_hosts, const uint32_t *chosen, uint32_t count,
                              route_sink add, void *sink, pco_error *error)
{
    const sg_host_t *hosts = all_hosts;
    for (uint32_t from = 0; from < count; from++) {
        for (uint32_t to = 0; to < count; to++) {
            if (from == to) {
                continue;
            }
            const double latency =
                simgrid->route_latency(hosts[chosen[from]], hosts[chosen[to]], false);
            if (!isnan(latency)) {
                TRY(add(sink, (topology_link){from, to, latency, (double)NAN, NULL}, error));
            }
        }
    }
    return PCO_OK;
}

static pco_status add_host(pco_topology *topology, const_sg_host_t host, pco_error *error)
{
    static const char *const AXES[] = {"x", "y", "z"};
    const char *name = simgrid->host_name(host);
    double place[PCO_COUNT(AXES)] = {0};
    TRY(pco_topology_add_host(topology, name, error));
    if (simgrid->host_property(host, "x") == NULL) {
        return PCO_OK;
    }
    for (uint32_t axis = 0; axis < PCO_COUNT(AXES); axis++) {
        const char *text = simgrid->host_property(host, AXES[axis]);
        if (text != NULL && !number_parse(text, &place[axis], NULL)) {
            return error_set(error, PCO_BAD_INPUT, "host '%s': %s is '%s', which is no number",
                             name, AXES[axis], text);
        }
    }
    return pco_topology_place_host(topology, topology->host_count - 1, place[0], place[1], place[2],
                                   error);
}

/* This runs in an actor, as some platforms know their routes only once the simulation runs. */
static pco_status make_plan(pco_error *error)
{
    g_autoptr(pco_topology) topology = pco_topology_new();
    g_autoptr(pco_scenario) scenario = pco_scenario_new(program.registry);
    sg_host_t *hosts = simgrid->list_hosts();
    topology_use_routes(topology, find_routes, hosts, free);
    for (size_t host = 0; host < simgrid->host_count(); host++) {
        TRY(add_host(topology, hosts[host], error));
    }
    pco_scenario_set_topology(scenario, topology);
    TRY(scenario_use_deployment(scenario, "the deployment", program.actors, error));
    for (const char *const *name = (const char *const[]){"latency", "propagation-speed", NULL};
         *name != NULL; name++) {
        const pco_attribute *attribute = registry_find_attribute(scenario->registry, *name);
        if (g_strcmp0(scenario_text(scenario, *name), attribute->default_value) != 0) {
            return error_set(
                error, PCO_BAD_INPUT,
                "the deployment: '%s' would change the program's own links; use 'delay'", *name);
        }
    }
    return pco_plan_new(scenario, &program.plan, error);
}

static pco_status start(pco_error *error)
{
    TRY(make_plan(error));
    const uint32_t nodes = program.plan->info.nodes;
    const char **names = program.plan->network->names;
    for (uint32_t i = 0; pco_plan_warning(program.plan, i) != NULL; i++) {
        simgrid->log(false, pco_plan_warning(program.plan, i));
    }
    program.set = (actor_set){.run = simulator_new(program.plan),
                              .tick_seconds = program.plan->info.period_seconds * pco_to_periods(1),
                              .origin = simgrid->clock(),
                              .most_in_flight = UINT64_MAX,
                              .on_send = on_send,
                              .on_end = on_end};
    if (program.set.run == NULL) {
        return error_set(error, PCO_FAILED, "not enough memory for a network of this size");
    }
    observers_init(&program.nobody);
    simulator_reset(program.set.run, program.plan->info.run, &program.nobody);
    program.for_firing = g_new0(wait_queue, nodes);
    actors_begin(&program.set, names);
    program.actor_on = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t node = 0; node < nodes; node++) {
        g_hash_table_insert(program.actor_on, (char *)names[node], &program.set.nodes[node]);
    }
    probe_longest_link(program.set.nodes);
    /* A deployment with only a scenario makes every host an oscillator. */
    const deployment_actor *first = &g_array_index(program.actors->actors, deployment_actor, 0);
    if (program.actors->actors->len == 1 && g_str_equal(first->function, "scenario")) {
        actors_start_nodes(&program.set);
    }
    return PCO_OK;
}

static node_actor *actor_on(const char *host)
{
    if (program.actors == NULL || host == NULL) {
        return NULL;
    }
    if (program.phase == PROGRAM_IDLE) {
        simgrid->yield();
    }
    if (program.phase == PROGRAM_GATHERING || program.phase == PROGRAM_STARTING) {
        wait_in(&program.for_start);
    }
    return program.actor_on == NULL ? NULL : g_hash_table_lookup(program.actor_on, host);
}

/* `platform` is left out, as the program has loaded its own. */
static void add_property(void *actors, const char *name, const char *value)
{
    if (strcmp(name, "platform") != 0) {
        deployment_add_property(actors, name, value, 0);
    }
}

/* The first actor yields, so that the others can add themselves, and then starts the network. */
static bool add_actor(const char *function)
{
    if (program.phase > PROGRAM_GATHERING) {
        error_set(&program.failure, PCO_BAD_INPUT,
                  "the %s on '%s' starts after the others: give it a 'join' time, not a start_time",
                  function, simgrid->own_host_name());
        simgrid->log(true, program.failure.message);
        return false;
    }
    deployment_add_actor(program.actors, simgrid->own_host_name(), function, 0);
    simgrid->list_own_properties(add_property, program.actors);
    if (program.phase == PROGRAM_IDLE) {
        program.phase = PROGRAM_GATHERING;
        simgrid->yield();
        program.phase = PROGRAM_STARTING;
        if (start(&program.failure) != PCO_OK) {
            simgrid->log(true, program.failure.message);
        }
        program.phase = PROGRAM_STARTED;
        release_all(&program.for_start);
    }
    return true;
}

static void run_as(const char *function)
{
    node_actor *self = add_actor(function) ? actor_on(simgrid->own_host_name()) : NULL;
    if (self != NULL) {
        node_actor_run(self);
    }
}

static void oscillator_actor(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    run_as("oscillator");
}

static void attacker_actor(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    run_as("attacker");
}

static void scenario_actor(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    add_actor("scenario");
}

void pco_simgrid_register(const pco_registry *registry)
{
    if (simgrid_load("pco_simgrid_register", &program.failure) != PCO_OK) {
        return;
    }
    program.registry = registry;
    if (program.actors == NULL) {
        program.actors = deployment_new();
    }
    simgrid->register_function("oscillator", oscillator_actor);
    simgrid->register_function("attacker", attacker_actor);
    simgrid->register_function("scenario", scenario_actor);
}

double pco_simgrid_phase(const char *host)
{
    node_actor *self = actor_on(host);
    if (self == NULL || !node_actor_enter(self, 0)) {
        return (double)NAN;
    }
    const simulator *run = program.set.run;
    const double phase = run->nodes[self->node].role == NODE_LEGITIMATE
                             ? pco_to_radians(sim_node_phase(run, self->node))
                             : (double)NAN;
    node_actor_reschedule(self);
    return phase;
}

bool pco_simgrid_wait_for_firing(const char *host)
{
    const node_actor *self = actor_on(host);
    if (self == NULL || program.set.is_over) {
        return false;
    }
    wait_in(&program.for_firing[self->node]);
    return !program.set.is_over;
}

const pco_result *pco_simgrid_result(pco_error *error)
{
    if (program.failure.status != PCO_OK) {
        error_copy(error, &program.failure);
        return NULL;
    }
    if (!program.set.is_over) {
        error_set(error, PCO_FAILED,
                  program.phase == PROGRAM_IDLE ? "the deployment started no oscillator"
                                                : "the oscillators' run is not over");
        return NULL;
    }
    return simulator_status(program.set.run, error) == PCO_OK ? &program.set.run->result : NULL;
}
