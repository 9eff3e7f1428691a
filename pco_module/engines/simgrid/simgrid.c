/* The SimGrid engine. SimGrid allows one simulation a process and aborts on errors, so each run is
 * a child process, which loads the plan's network as its platform and runs the actors of actors.h.
 * One of SimGrid's seconds stands for one period, so that its clock holds each tick exactly.
 *
 * The user's observers stay in the parent. The child writes each event, sample and report of
 * progress to a pipe, as a byte for its kind and then the struct, and ends with the result or a
 * failure. The child is a fork, so pointers to string constants are valid in both processes. */
#include "base/child.h"
#include "base/error.h"
#include "engines/engine.h"
#include "engines/simgrid/actors.h"
#include "formats/platform.h"
#include "scenario/scenario.h"

#include <errno.h>
#include <pco/guard.h>
#include <pco/simgrid.h>
#include <stdlib.h>

enum {
    MOST_NODES = 4000,   /* the platform keeps a table of all pairs */
    MOST_LINKS = 320000, /* and pulses in flight, whose actors would fill the memory map */
    MOST_PERIODS = 4096, /* a double holds half ticks up to here */
    WORK_BETWEEN_REPORTS = 1 << 12
};

typedef struct {
    simulator *run;
    uint64_t number;
    const observers *watchers;
} job;

typedef enum {
    MESSAGE_EVENT,
    MESSAGE_SAMPLE,
    MESSAGE_PROGRESS,
    MESSAGE_NODES,
    MESSAGE_RESULT,
    MESSAGE_FAILURE
} message_kind;

typedef struct {
    uint32_t observer;
    pco_sample sample; /* its phases follow it in the pipe */
} sample_message;

typedef struct {
    FILE *to_parent;
    uint32_t observer;
    uint32_t nodes;
} sample_relay;

static bool post(FILE *to_parent, message_kind kind, const void *message, size_t size)
{
    return putc((int)kind, to_parent) != EOF && fwrite(message, size, 1, to_parent) == 1;
}

static bool post_event(const pco_event *event, void *to_parent)
{
    return post(to_parent, MESSAGE_EVENT, event, sizeof *event);
}

static bool post_sample(const pco_sample *sample, void *user)
{
    const sample_relay *relay = user;
    const sample_message message = {relay->observer, *sample};
    return post(relay->to_parent, MESSAGE_SAMPLE, &message, sizeof message) &&
           (sample->phases == NULL || fwrite(sample->phases, sizeof(pco_ticks), relay->nodes,
                                             relay->to_parent) == relay->nodes);
}

static bool post_progress(double share_done, void *to_parent)
{
    return post(to_parent, MESSAGE_PROGRESS, &share_done, sizeof share_done) &&
           fflush(to_parent) == 0;
}

/* In the child, and never freed: observers that write to the pipe what `watchers` would see. */
static const observers *relay_observers(const observers *watchers, uint32_t nodes, FILE *to_parent)
{
    observers *relays = g_new(observers, 1);
    observers_init(relays);
    const event_observer events = {observers_sources(watchers), post_event, to_parent};
    g_array_append_val(relays->events, events);
    for (uint32_t i = 0; i < watchers->samples->len; i++) {
        const sample_relay relay = {to_parent, i, nodes};
        sample_observer samples = g_array_index(watchers->samples, sample_observer, i);
        samples.callback = post_sample;
        samples.user = g_memdup2(&relay, sizeof relay);
        g_array_append_val(relays->samples, samples);
    }
    relays->progress = post_progress;
    relays->progress_user = to_parent;
    relays->per_node = watchers->per_node;
    return relays;
}

/* Fills in `names`. Hosts are named by number, as users' names need not suit SimGrid. */
static pco_status load_platform(const pco_plan *plan, char **names, pco_error *error)
{
    const graph *network = plan->network;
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
    return status;
}

/* The child's pipe to its parent. It is global because a signal handler needs it. */
static FILE *parent;

/* A plug-in's crash leads here too. The child has one thread, so no message is half written. */
static _Noreturn void report_failure(const pco_error *error)
{
    post(parent, MESSAGE_FAILURE, error, sizeof *error);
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
    const pco_node_result *each = set->run->measures.watchers.per_node;
    if (each != NULL) {
        post(parent, MESSAGE_NODES, each, set->run->plan->info.nodes * sizeof *each);
    }
    post(parent, MESSAGE_RESULT, &set->run->result, sizeof set->run->result);
    child_finish(parent);
}

static void simulate(FILE *to_parent, void *context)
{
    const job *task = context;
    simulator *run = task->run;
    const uint32_t nodes = run->plan->info.nodes;
    g_auto(GStrv) hosts = g_new0(char *, nodes + 1);
    pco_error error;
    parent = to_parent;
    if (simgrid_start(&error) != PCO_OK || load_platform(run->plan, hosts, &error) != PCO_OK) {
        report_failure(&error);
    }
    /* This must follow simgrid_start, which sets a signal handler of its own. */
    pco_guard_plugins(&error, report_failure);
    run->work_between_reports = WORK_BETWEEN_REPORTS;
    simulator_reset(run, task->number, relay_observers(task->watchers, nodes, to_parent));
    actor_set set = {.run = run,
                     .tick_seconds = pco_to_periods(1),
                     .most_in_flight = MOST_LINKS,
                     .on_end = report_end};
    actors_begin(&set, (const char **)hosts);
    actors_start_nodes(&set);
    simgrid->run();
    error_set(&error, PCO_FAILED, "SimGrid ended before the run did");
    report_failure(&error);
}

/* Returns false if the observer asks to stop. */
static bool take_sample(FILE *from_child, const job *task, pco_ticks *phases)
{
    sample_message message;
    if (!child_read(from_child, &message, sizeof message) ||
        (message.sample.phases != NULL &&
         !child_read(from_child, phases, task->run->plan->info.nodes * sizeof *phases))) {
        return true;
    }
    message.sample.phases = message.sample.phases == NULL ? NULL : phases;
    const sample_observer *observer =
        &g_array_index(task->watchers->samples, sample_observer, message.observer);
    return observer->callback(&message.sample, observer->user);
}

static bool tell_progress(const observers *watchers, double share_done)
{
    return watchers->progress == NULL || watchers->progress(share_done, watchers->progress_user);
}

/* In the parent: calls the observers until the result or a failure comes, or the pipe ends. A
 * message that is cut short is dropped: the child has died, and child_run says so. */
static pco_status hear_child(FILE *from_child, void *context, pco_error *error)
{
    const job *task = context;
    const observers *watchers = task->watchers;
    g_autofree pco_ticks *phases = g_new(pco_ticks, task->run->plan->info.nodes);
    pco_event event;
    pco_error failure;
    double share_done = 0;
    for (bool goes_on = true; goes_on;) {
        switch (getc(from_child)) {
        case EOF:
            if (feof(from_child) || errno != EINTR) {
                return PCO_OK;
            }
            /* A signal may mean stop, and a child that is stuck in a plug-in reports no more. */
            clearerr(from_child);
            goes_on = tell_progress(watchers, share_done);
            break;
        case MESSAGE_EVENT:
            goes_on =
                !child_read(from_child, &event, sizeof event) || observers_tell(watchers, &event);
            break;
        case MESSAGE_SAMPLE:
            goes_on = take_sample(from_child, task, phases);
            break;
        case MESSAGE_PROGRESS:
            goes_on = !child_read(from_child, &share_done, sizeof share_done) ||
                      tell_progress(watchers, share_done);
            break;
        case MESSAGE_FAILURE:
            return child_read(from_child, &failure, sizeof failure) ? error_copy(error, &failure)
                                                                    : PCO_OK;
        case MESSAGE_NODES:
            child_read(from_child, watchers->per_node,
                       task->run->plan->info.nodes * sizeof *watchers->per_node);
            break;
        case MESSAGE_RESULT:
            child_read(from_child, &task->run->result, sizeof task->run->result);
            return PCO_OK;
        default:
            return PCO_OK;
        }
    }
    return PCO_STOPPED;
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
