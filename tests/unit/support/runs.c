#include "support/runs.h"

#include "support/settings.h"

#include <stdlib.h>

void apply_settings(pco_scenario *scenario, const char *settings)
{
    ASSERT_OK(settings_apply(scenario, settings, &error));
}

pco_plan *plan_on(pco_topology *topology, const char *settings)
{
    pco_scenario *scenario = pco_scenario_new(NULL);
    pco_plan *plan = NULL;
    pco_error error;
    if (topology != NULL) {
        pco_scenario_set_topology(scenario, topology);
        pco_topology_free(topology);
    }
    apply_settings(scenario, settings);
    ck_assert_msg(pco_plan_new(scenario, &plan, &error) == PCO_OK, "%s: %s", settings,
                  error.message);
    pco_scenario_free(scenario);
    return plan;
}

pco_plan *plan_of(const char *settings)
{
    return plan_on(NULL, settings);
}

static bool keep_event(const pco_event *event, void *events)
{
    g_array_append_vals(events, event, 1);
    return true;
}

static pco_result run_once(pco_plan *plan, pco_engine engine, run_log *log)
{
    pco_simulation *simulation = NULL;
    ASSERT_OK(pco_simulation_new(plan, engine, &simulation, &error));
    if (log != NULL) {
        pco_simulation_on_event(simulation, PCO_ALL_SOURCES, keep_event, log->events);
        pco_simulation_measure_nodes(simulation, true);
    }
    ASSERT_OK(pco_simulation_run(simulation, &error));
    const pco_result result = *pco_simulation_result(simulation);
    for (uint32_t node = 0; log != NULL && node < result.nodes; node++) {
        g_array_append_vals(log->nodes, pco_simulation_node(simulation, node), 1);
    }
    ck_assert_ptr_null(pco_simulation_node(simulation, log != NULL ? result.nodes : 0));
    pco_simulation_free(simulation);
    pco_plan_free(plan);
    return result;
}

run_log *log_run(pco_plan *plan, pco_engine engine)
{
    run_log *log = g_new(run_log, 1);
    log->events = g_array_new(false, false, sizeof(pco_event));
    log->nodes = g_array_new(false, false, sizeof(pco_node_result));
    log->result = run_once(plan, engine, log);
    return log;
}

pco_result result_of(pco_plan *plan)
{
    return run_once(plan, PCO_ENGINE_NATIVE, NULL);
}

void run_log_free(run_log *log)
{
    g_array_unref(log->events);
    g_array_unref(log->nodes);
    g_free(log);
}

const pco_event *nth_event(const run_log *log, uint32_t node, pco_source source, uint32_t index)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < log->events->len; i++) {
        const pco_event *event = &g_array_index(log->events, pco_event, i);
        if (event->node == node && event->source == source && count++ == index) {
            return event;
        }
    }
    ck_abort_msg("node %u has %u '%s' events, and no number %u", node, count,
                 pco_source_name(source), index);
    abort();
}

uint32_t count_events(const run_log *log, uint32_t node, pco_source source)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < log->events->len; i++) {
        const pco_event *event = &g_array_index(log->events, pco_event, i);
        count += event->node == node && event->source == source;
    }
    return count;
}
