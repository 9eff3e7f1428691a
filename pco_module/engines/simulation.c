#include "base/error.h"
#include "base/files.h"
#include "base/quantity.h"
#include "engines/engine.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>

static pco_status admit(const engine_driver *engine, const char *what, uint64_t count,
                        uint64_t limit, pco_error *error)
{
    if (count <= limit) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT,
                     "the %s engine takes at most %" PRIu64 " %s, and this run has %" PRIu64 "%s",
                     engine->name, limit, what, count, engine->advice);
}

static uint64_t whole_periods(pco_ticks ticks)
{
    return (uint64_t)((ticks + PCO_PERIOD - 1) / PCO_PERIOD);
}

static pco_status load(const engine_driver *engine, pco_error *error)
{
    pco_error failure;
    return engine->load == NULL || engine->load(&failure) == PCO_OK
               ? PCO_OK
               : error_set(error, failure.status, "%s%s", failure.message, engine->advice);
}

pco_status engine_admit_nodes(const engine_driver *engine, uint64_t nodes, pco_error *error)
{
    TRY(admit(engine, "nodes", nodes, engine->limits.nodes, error));
    return load(engine, error);
}

static pco_status engine_admit(const engine_driver *engine, const pco_plan *plan, pco_error *error)
{
    const pco_plan_info *info = &plan->info;
    const engine_limits *limits = &engine->limits;
    TRY(admit(engine, "nodes", info->nodes, limits->nodes, error));
    TRY(admit(engine, "links", plan_link_count(plan), limits->links, error));
    TRY(admit(engine, "periods", whole_periods(info->duration), limits->periods, error));
    /* An estimate, for which each link carries one pulse a period. */
    TRY(admit(engine, "pulses in flight",
              plan_link_count(plan) * whole_periods(channel_horizon(plan)),
              limits->pulses_in_flight, error));
    return load(engine, error);
}

pco_status engine_refuse_pulses(const engine_driver *engine, pco_error *error)
{
    return error_set(error, PCO_BAD_INPUT,
                     "the %s engine takes at most %" PRIu64
                     " pulses in flight, and this run came to more%s",
                     engine->name, engine->limits.pulses_in_flight, engine->advice);
}

static const engine_driver *const ENGINES[] = {
    [PCO_ENGINE_SIMGRID] = &engine_simgrid,
    [PCO_ENGINE_NATIVE] = &engine_native,
};

struct pco_simulation {
    const pco_plan *plan;
    const engine_driver *mover;
    uint64_t number;
    observers watchers;
    observers watching; /* those of the run under way, so that a callback may add one */
    FILE *trace;
    bool measures_nodes;
    pco_node_result *per_node; /* of the last run, or NULL */

    pco_plan *redrawn; /* where each run has a network of its own */
    simulator *run;
    uint32_t cut_off; /* in the plan of `run` */
    void *workspace;
    bool has_result;
};

const char *pco_engine_name(pco_engine engine)
{
    return (uint32_t)engine < PCO_COUNT(ENGINES) ? ENGINES[engine]->name : NULL;
}

pco_status pco_simulation_new(const pco_plan *plan, pco_engine engine, pco_simulation **simulation,
                              pco_error *error)
{
    if (simulation != NULL) {
        *simulation = NULL;
    }
    REQUIRE(plan != NULL && simulation != NULL, error);
    if (pco_engine_name(engine) == NULL) {
        return error_set(error, PCO_BAD_INPUT, "there is no engine number %d", (int)engine);
    }
    TRY(engine_admit(ENGINES[engine], plan, error));
    *simulation = g_new(pco_simulation, 1);
    **simulation =
        (pco_simulation){.plan = plan, .mover = ENGINES[engine], .number = plan->info.run};
    observers_init(&(*simulation)->watchers);
    observers_init(&(*simulation)->watching);
    return PCO_OK;
}

static void drop_simulator(pco_simulation *simulation)
{
    if (simulation->workspace != NULL) {
        simulation->mover->free_workspace(g_steal_pointer(&simulation->workspace));
    }
    g_clear_pointer(&simulation->run, simulator_free);
    g_clear_pointer(&simulation->redrawn, pco_plan_free);
}

void pco_simulation_free(pco_simulation *simulation)
{
    if (simulation != NULL) {
        drop_simulator(simulation);
        observers_clear(&simulation->watchers);
        observers_clear(&simulation->watching);
        g_free(simulation->per_node);
        g_free(simulation);
    }
}

void pco_simulation_set_run(pco_simulation *simulation, uint64_t run)
{
    if (simulation != NULL) {
        simulation->number = run;
    }
}

void pco_simulation_on_event(pco_simulation *simulation, uint32_t sources,
                             pco_event_callback callback, void *user)
{
    if (simulation != NULL && callback != NULL) {
        const event_observer observer = {sources, callback, user};
        g_array_append_val(simulation->watchers.events, observer);
    }
}

void pco_simulation_on_sample(pco_simulation *simulation, pco_ticks interval, uint32_t extras,
                              pco_sample_callback callback, void *user)
{
    if (simulation != NULL && callback != NULL) {
        const sample_observer observer = {interval, extras, callback, user};
        g_array_append_val(simulation->watchers.samples, observer);
    }
}

void pco_simulation_on_progress(pco_simulation *simulation, pco_progress_callback callback,
                                void *user)
{
    if (simulation != NULL) {
        simulation->watchers.progress = callback;
        simulation->watchers.progress_user = user;
    }
}

void simulation_keep_course(pco_simulation *simulation, pco_ticks *course)
{
    simulation->watchers.course = course;
}

void pco_simulation_trace_to(pco_simulation *simulation, FILE *file)
{
    if (simulation != NULL) {
        simulation->trace = file;
    }
}

void pco_simulation_measure_nodes(pco_simulation *simulation, bool is_on)
{
    if (simulation != NULL) {
        simulation->measures_nodes = is_on;
    }
}

static pco_status check_intervals(const GArray *samples, pco_error *error)
{
    for (uint32_t i = 0; i < samples->len; i++) {
        const pco_ticks interval = g_array_index(samples, sample_observer, i).interval;
        if (interval < 1) {
            return error_set(error, PCO_BAD_INPUT,
                             "a sampling interval must be at least 1 tick, not %" PRId64, interval);
        }
    }
    return PCO_OK;
}

static pco_status prepare_simulator(pco_simulation *simulation, pco_error *error)
{
    pco_plan *redrawn = NULL;
    if (simulation->number != simulation->plan->info.run) {
        TRY(plan_redraw(simulation->plan, simulation->number, &redrawn, error));
    }
    if (redrawn != NULL || simulation->redrawn != NULL) {
        drop_simulator(simulation);
        simulation->redrawn = redrawn;
    }
    if (simulation->run != NULL) {
        return PCO_OK;
    }
    const pco_plan *plan = redrawn != NULL ? redrawn : simulation->plan;
    if (redrawn != NULL) {
        TRY(engine_admit(simulation->mover, redrawn, error));
    }
    simulation->run = simulator_new(plan);
    if (simulation->run == NULL) {
        return error_set(error, PCO_FAILED, "not enough memory for a network of this size");
    }
    simulation->cut_off = plan_cut_off(plan, simulation->number);
    if (simulation->mover->new_workspace != NULL) {
        simulation->workspace = simulation->mover->new_workspace(simulation->run);
    }
    return PCO_OK;
}

static pco_status run_engine(pco_simulation *simulation, pco_error *error)
{
    observers *watchers = &simulation->watching;
    observers_copy(watchers, &simulation->watchers);
    watchers->per_node = simulation->per_node =
        g_renew(pco_node_result, simulation->per_node,
                simulation->measures_nodes ? simulation->run->plan->info.nodes : 0);
    trace_file trace = {0};
    if (simulation->trace != NULL) {
        const pco_plan *plan = simulation->run->plan;
        trace =
            trace_file_begin(simulation->trace, plan->network->names, plan->info.period_seconds);
        const event_observer writer = {PCO_ALL_SOURCES, trace_file_write, &trace};
        g_array_append_val(watchers->events, writer);
    }
    const pco_status status = simulation->mover->run(simulation->workspace, simulation->run,
                                                     simulation->number, watchers, error);
    if (trace.failure != 0) {
        return error_set(error, PCO_FAILED, "cannot write the trace: %s",
                         g_strerror(trace.failure));
    }
    return status == PCO_STOPPED ? error_set(error, status, "the run was stopped") : status;
}

pco_status pco_simulation_run(pco_simulation *simulation, pco_error *error)
{
    REQUIRE(simulation != NULL, error);
    simulation->has_result = false;
    TRY(check_intervals(simulation->watchers.samples, error));
    TRY(prepare_simulator(simulation, error));
    TRY(run_engine(simulation, error));
    const pco_plan *plan = simulation->run->plan;
    simulation->run->result.cut_off =
        plan_draws_roles(plan) ? plan_cut_off(plan, simulation->number) : simulation->cut_off;
    simulation->has_result = true;
    return PCO_OK;
}

const pco_result *pco_simulation_result(const pco_simulation *simulation)
{
    return simulation != NULL && simulation->has_result ? &simulation->run->result : NULL;
}

const pco_node_result *pco_simulation_node(const pco_simulation *simulation, uint32_t node)
{
    const pco_result *result = pco_simulation_result(simulation);
    return result != NULL && simulation->per_node != NULL && node < result->nodes
               ? &simulation->per_node[node]
               : NULL;
}

static void write_node(FILE *file, const char *name, const pco_node_result *each)
{
    write_csv_text(file, name);
    (void)fprintf(file, ",%" PRIu32, each->degree);
    const double values[] = {each->offset, each->spread, each->local_spread, each->current_ma};
    for (uint32_t i = 0; i < PCO_COUNT(values); i++) {
        (void)fprintf(file, ",%s", isnan(values[i]) ? "" : number_exact(values[i]).text);
    }
    (void)putc('\n', file);
}

pco_status pco_simulation_write_nodes(const pco_simulation *simulation, FILE *file,
                                      pco_error *error)
{
    REQUIRE(simulation != NULL && file != NULL, error);
    if (pco_simulation_node(simulation, 0) == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "the nodes have no results: call pco_simulation_measure_nodes, and then "
                         "pco_simulation_run");
    }
    (void)fputs("node,degree,offset,spread,local_spread,current_ma\n", file);
    const graph *network = simulation->run->plan->network;
    for (uint32_t node = 0; node < network->nodes; node++) {
        if (simulation->per_node[node].is_legitimate) {
            write_node(file, network->names[node], &simulation->per_node[node]);
        }
    }
    return fflush(file) == 0 && ferror(file) == 0
               ? PCO_OK
               : error_set(error, PCO_FAILED, "cannot write the nodes' results: %s",
                           g_strerror(errno));
}

simulator *simulation_simulator(pco_simulation *simulation)
{
    return simulation->run;
}
