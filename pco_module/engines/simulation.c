#include "base/error.h"
#include "engines/engine.h"
#include "measures/trace_file.h"

#include <pco/simulation.h>

static const engine_driver *const ENGINES[] = {
    [PCO_ENGINE_SIMGRID] = &engine_simgrid,
    [PCO_ENGINE_NATIVE] = &engine_native,
};

struct pco_simulation {
    const pco_plan *plan;
    const engine_driver *mover;
    uint64_t number;
    observers watchers;
    FILE *trace;

    pco_plan *redrawn; /* where each run has a network of its own */
    simulator *run;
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
    *simulation = NULL;
    if (pco_engine_name(engine) == NULL) {
        return error_set(error, PCO_BAD_INPUT, "there is no engine number %d", (int)engine);
    }
    TRY(engine_admit(ENGINES[engine], plan, error));
    *simulation = g_new(pco_simulation, 1);
    **simulation =
        (pco_simulation){.plan = plan, .mover = ENGINES[engine], .number = plan->info.run};
    observers_init(&(*simulation)->watchers);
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
        g_free(simulation);
    }
}

void pco_simulation_set_run(pco_simulation *simulation, uint64_t run)
{
    simulation->number = run;
}

void pco_simulation_on_event(pco_simulation *simulation, uint32_t sources,
                             pco_event_callback callback, void *user)
{
    const event_observer observer = {sources, callback, user};
    g_array_append_val(simulation->watchers.events, observer);
}

void pco_simulation_on_sample(pco_simulation *simulation, pco_ticks interval, uint32_t extras,
                              pco_sample_callback callback, void *user)
{
    const sample_observer observer = {MAX(interval, 1), extras, callback, user};
    g_array_append_val(simulation->watchers.samples, observer);
}

void pco_simulation_on_progress(pco_simulation *simulation, pco_progress_callback callback,
                                void *user)
{
    simulation->watchers.progress = callback;
    simulation->watchers.progress_user = user;
}

void pco_simulation_trace_to(pco_simulation *simulation, FILE *file)
{
    simulation->trace = file;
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
    if (simulation->mover->new_workspace != NULL) {
        simulation->workspace = simulation->mover->new_workspace(simulation->run);
    }
    return PCO_OK;
}

static pco_status run_engine(pco_simulation *simulation, pco_error *error)
{
    const pco_status status = simulation->mover->run(
        simulation->workspace, simulation->run, simulation->number, &simulation->watchers, error);
    return status == PCO_STOPPED ? error_set(error, status, "the run was stopped") : status;
}

static pco_status run_with_trace(pco_simulation *simulation, pco_error *error)
{
    const pco_plan *plan = simulation->run->plan;
    GArray *listed = simulation->watchers.events;
    trace_file trace =
        trace_file_begin(simulation->trace, plan->network->names, plan->info.period_seconds);
    pco_simulation_on_event(simulation, PCO_ALL_SOURCES, trace_file_write, &trace);
    const pco_status status = run_engine(simulation, error);
    g_array_set_size(listed, listed->len - 1);
    return trace.failure == 0 ? status
                              : error_set(error, PCO_FAILED, "cannot write the trace: %s",
                                          g_strerror(trace.failure));
}

pco_status pco_simulation_run(pco_simulation *simulation, pco_error *error)
{
    simulation->has_result = false;
    TRY(prepare_simulator(simulation, error));
    TRY(simulation->trace == NULL ? run_engine(simulation, error)
                                  : run_with_trace(simulation, error));
    simulation->has_result = true;
    return PCO_OK;
}

const pco_result *pco_simulation_result(const pco_simulation *simulation)
{
    return simulation->has_result ? &simulation->run->result : NULL;
}
