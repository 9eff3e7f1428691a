/* The SimGrid engine: each run is a child process, with the plan's network as its platform.
 * One of SimGrid's seconds stands for one period, so that its clock holds each tick exactly. */
#include "base/child.h"
#include "base/error.h"
#include "engines/engine.h"
#include "engines/simgrid/actors.h"
#include "engines/simgrid/relay.h"
#include "formats/platform.h"

#include <errno.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <sys/mman.h>

enum {
    MOST_NODES = 4000,   /* the platform keeps a table of all pairs */
    MOST_LINKS = 320000, /* and pulses in flight: their radios' stacks fill the memory map */
    MOST_PERIODS = 4096, /* a double holds half ticks up to here */
    WORK_BETWEEN_REPORTS = 1 << 12
};

typedef struct {
    simulator *run;
    uint64_t number;
    const observers *watchers;
} job;

static void start_simgrid(void)
{
    g_auto(GStrv) words = g_strsplit(
        "pco --log=root.thres:critical"
        " --cfg=network/model:CM02"        /* the default model multiplies latency by 13.01 */
        " --cfg=network/crosstraffic:0"    /* which adds 5% */
        " --cfg=surf/precision:5.6843e-14" /* a sleep lasts at least this: 1/16 of a tick */
        " --cfg=contexts/stack-size:256",
        " ", -1);
    int count = (int)g_strv_length(words);
    g_autofree char **arguments = g_memdup2(words, ((size_t)count + 1) * sizeof *words);
    simgrid_init(&count, arguments);
}

/* Hosts are named by number, as users' names need not suit SimGrid. */
static pco_status load_platform(const pco_plan *plan, sg_host_t *hosts, pco_error *error)
{
    const graph *network = plan->network;
    g_auto(GStrv) names = g_new0(char *, network->nodes + 1);
    g_autofree double *latency = g_new(double, plan->info.links);
    for (uint32_t node = 0; node < network->nodes; node++) {
        names[node] = g_strdup_printf("%u", node);
    }
    for (uint32_t link = 0; link < plan->info.links; link++) {
        latency[link] = pco_to_periods(MIN(channel_latency(plan, link), plan->info.duration));
    }
    const graph scaled = {.nodes = network->nodes,
                          .names = (const char **)names,
                          .first_link = network->first_link,
                          .listener = network->listener,
                          .latency = latency};
    FILE *file = fdopen(memfd_create("pco-platform", 0), "w");
    if (file != NULL) {
        platform_write(file, &scaled, NULL);
    }
    if (file == NULL || fflush(file) != 0 || ferror(file) != 0) {
        return error_set(error, PCO_FAILED, "cannot hand SimGrid its platform: %s",
                         g_strerror(errno));
    }
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fileno(file));
    simgrid_load_platform(path);
    (void)fclose(file);
    for (uint32_t node = 0; node < network->nodes; node++) {
        hosts[node] = sg_host_by_name(names[node]);
    }
    return PCO_OK;
}

static void report_end(actor_set *set)
{
    if (set->in_flight > set->most_in_flight) {
        pco_error error;
        engine_refuse_pulses(&engine_simgrid, &error);
        relay_failure(set->user, &error);
    } else {
        relay_result(set->user, &set->run->result);
    }
    child_finish(set->user);
}

static void simulate(FILE *to_parent, void *context)
{
    const job *task = context;
    simulator *run = task->run;
    const uint32_t nodes = run->plan->info.nodes;
    g_autofree sg_host_t *hosts = g_new(sg_host_t, nodes);
    pco_error error;
    start_simgrid();
    if (load_platform(run->plan, hosts, &error) != PCO_OK) {
        relay_failure(to_parent, &error);
        return;
    }
    run->work_between_reports = WORK_BETWEEN_REPORTS;
    simulator_reset(run, task->number, relay_observers(task->watchers, nodes, to_parent));
    actor_set set = {.run = run,
                     .tick_seconds = pco_to_periods(1),
                     .most_in_flight = MOST_LINKS,
                     .on_end = report_end,
                     .user = to_parent};
    actors_begin(&set, hosts);
    actors_start_nodes(&set);
    simgrid_run();
    error_set(&error, PCO_FAILED, "SimGrid ended before the run did");
    relay_failure(to_parent, &error);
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

const engine_driver engine_simgrid = {
    .name = "simgrid",
    .limits = {MOST_NODES, MOST_LINKS, MOST_PERIODS, MOST_LINKS},
    .advice = "; use --engine native",
    .run = run_simulator,
};
