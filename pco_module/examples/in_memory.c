/* Builds a network in memory, watches one node fire, and reads the result. */
#include <pco/pco.h>
#include <stdlib.h>

static const char *const HOSTS[] = {"north", "east", "south", "west"};
static const char *const PHASES[] = {"0.45T", "0.3T", "0.2T", "0.05T"};

static pco_error error;

static void check(pco_status status)
{
    if (status != PCO_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

/* Each host hears its two neighbours, after a millisecond. */
static pco_topology *make_ring(void)
{
    pco_topology *ring = pco_topology_new();
    for (uint32_t host = 0; host < PCO_COUNT(HOSTS); host++) {
        check(pco_topology_add_host(ring, HOSTS[host], &error));
    }
    for (uint32_t host = 0; host < PCO_COUNT(HOSTS); host++) {
        const uint32_t next = (host + 1) % PCO_COUNT(HOSTS);
        check(pco_topology_add_link(ring, host, next, 1e-3, &error));
        check(pco_topology_add_link(ring, next, host, 1e-3, &error));
    }
    return ring;
}

static pco_plan *make_plan(void)
{
    pco_scenario *scenario = pco_scenario_new(NULL);
    pco_topology *ring = make_ring();
    pco_scenario_set_topology(scenario, ring);
    pco_topology_free(ring);
    check(pco_scenario_set(scenario, "rule", "conventional", &error));
    check(pco_scenario_set(scenario, "coupling", "0.5", &error));
    check(pco_scenario_set(scenario, "period", "1s", &error));
    check(pco_scenario_set(scenario, "tolerance", "5ms", &error));
    for (uint32_t host = 0; host < PCO_COUNT(HOSTS); host++) {
        check(pco_scenario_set_node(scenario, HOSTS[host], "phase", PHASES[host], &error));
    }
    pco_plan *plan = NULL;
    check(pco_plan_new(scenario, &plan, &error));
    pco_scenario_free(scenario);
    return plan;
}

static bool print_firing(const pco_event *event, void *user)
{
    (void)user;
    if (event->node == 0 && event->time < 3 * PCO_PERIOD) {
        printf("%s fires at %.4f T\n", HOSTS[event->node], pco_to_periods(event->time));
    }
    return true;
}

int main(void)
{
    pco_plan *plan = make_plan();
    pco_simulation *simulation = NULL;
    check(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, &error));
    pco_simulation_on_event(simulation, PCO_SOURCE_BIT(PCO_SOURCE_FIRE), print_firing, NULL);
    check(pco_simulation_run(simulation, &error));

    const pco_result *result = pco_simulation_result(simulation);
    printf("%s after %.2f periods, with an arc of %.4f rad\n", pco_verdict_name(result->verdict),
           result->sync_time, result->arc);
    pco_simulation_free(simulation);
    pco_plan_free(plan);
    return EXIT_SUCCESS;
}
