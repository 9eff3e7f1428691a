/* The SimGrid engine: each run is a child process, with the plan's network as its platform.
 * One of SimGrid's seconds stands for one period, so that its clock holds each tick exactly. */
#include "base/child.h"
#include "base/error.h"
#include "engines/engine.h"
#include "engines/simgrid/actors.h"
#include "engines/simgrid/relay.h"
#include "formats/platform.h"
#include "scenario/scenario.h"

#include <pco/guard.h>
#include <pco/simgrid.h>
#include <stdlib.h>

enum {
    MOST_NODES = 4000,   /* the platform keeps a table of all pairs */
    MOST_LINKS = 320000, /* and pulses in flight: their receivers' stacks fill the memory map */
    MOST_PERIODS = 4096, /* a double holds half ticks up to here */
    WORK_BETWEEN_REPORTS = 1 << 12
};

typedef struct {
    simulator *run;
    uint64_t number;
    const observers *watchers;
} job;

/* Hosts are named by number, as users' names need not suit SimGrid. */
static pco_status load_platform(const pco_plan *plan, sg_host_t *hosts, pco_error *error)
{
    const graph *network = plan->network;
    g_auto(GStrv) names = g_new0(char *, network->nodes + 1);
    g_autofree double *latency = g_new(double, plan_link_count(plan));
    for (uint32_t node = 0; node < network->nodes; node++) {
        names[node] = g_strdup_printf("%u", node);
    }
    for (uint32_t link = 0; link < plan_link_count(plan); link++) {
        latency[link] = pco_to_periods(MIN(channel_latency(plan, link), plan->info.duration));
    }
    const graph scaled = {.nodes = network->nodes,
                          .names = (const char **)names,
                          .first_link = network->first_link,
                          .listener = network->listener,
                          .latency = latency};
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    if (file != NULL) {
        platform_write(file, &scaled, NULL);
    }
    const pco_status status =
        file == NULL || (ferror(file) | fclose(file)) != 0
            ? error_set(error, PCO_FAILED, "not enough memory for SimGrid's platform")
            : simgrid_use_platform(text, error);
    free(text);
    TRY(status);
    for (uint32_t node = 0; node < network->nodes; node++) {
        hosts[node] = simgrid->find_host(names[node]);
    }
    return PCO_OK;
}

/* In the child. It is global for the sake of a signal handler. */
static FILE *parent;

/* A plug-in's fault never finds the stream half written, as the child has one thread. */
static _Noreturn void report_failure(const pco_error *error)
{
    relay_failure(parent, error);
    child_finish(parent);
}

static void report_end(actor_set *set)
{
    pco_error error = {PCO_FAILED, "the run on SimGrid lost its observers", NULL};
    const pco_status status = set->in_flight > set->most_in_flight
                                  ? engine_refuse_pulses(&engine_simgrid, &error)
                                  : simulator_status(set->run, &error);
    if (status != PCO_OK) {
        report_failure(&error);
    }
    relay_result(parent, &set->run->result);
    child_finish(parent);
}

static void simulate(FILE *to_parent, void *context)
{
    const job *task = context;
    simulator *run = task->run;
    const uint32_t nodes = run->plan->info.nodes;
    g_autofree sg_host_t *hosts = g_new(sg_host_t, nodes);
    pco_error error;
    parent = to_parent;
    if (simgrid_start(&error) != PCO_OK || load_platform(run->plan, hosts, &error) != PCO_OK) {
        report_failure(&error);
    }
    /* Only now, as SimGrid sets a handler of its own. */
    pco_guard_plugins(&error, report_failure);
    run->work_between_reports = WORK_BETWEEN_REPORTS;
    simulator_reset(run, task->number, relay_observers(task->watchers, nodes, to_parent));
    actor_set set = {.run = run,
                     .tick_seconds = pco_to_periods(1),
                     .most_in_flight = MOST_LINKS,
                     .on_end = report_end};
    actors_begin(&set, hosts);
    actors_start_nodes(&set);
    simgrid->run();
    error_set(&error, PCO_FAILED, "SimGrid ended before the run did");
    report_failure(&error);
}

static pco_status hear_child(FILE *from_child, void *context, pco_error *error)
{
    const job *task = context;
    return relay_listen(from_child, task->watchers, task->run->plan->info.nodes, &task->run->result,
                        error);
}

static pco_status run_simulator(void *workspace, simulator *run, uint64_t number,
                                const observers *watchers, pco_error *error)
{
    (void)workspace;
    job task = {run, number, watchers};
    return child_run("the run on SimGrid", simulate, hear_child, &task, error);
}

static pco_status load(pco_error *error)
{
    return simgrid_load("the simgrid engine", error);
}

const engine_driver engine_simgrid = {
    .name = "simgrid",
    .limits = {MOST_NODES, MOST_LINKS, MOST_PERIODS, MOST_LINKS},
    .advice = "; use --engine native",
    .load = load,
    .run = run_simulator,
};

pco_status pco_simgrid_check(const pco_scenario *scenario, pco_error *error)
{
    return engine_admit_nodes(&engine_simgrid,
                              scenario == NULL ? 0 : scenario_known_nodes(scenario), error);
}
