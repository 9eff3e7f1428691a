/* Usage: runs PLUGIN.so. Each line of input is an engine and NAME=VALUE settings. For each, this
 * prints the run's trace, and then "=" and its results. */
#include <inttypes.h>
#include <pco/pco.h>
#include <stdlib.h>
#include <string.h>

static void require(pco_status status, const pco_error *error)
{
    if (status != PCO_OK) {
        fprintf(stderr, "%s\n", error->message);
        exit(EXIT_FAILURE);
    }
}

static void print_results(const pco_plan *plan, const pco_result *result)
{
    pco_guarantee *guarantee = pco_guarantee_new(plan);
    printf("=%s,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,", pco_verdict_name(result->verdict),
           result->sync_time, result->arc, result->peak_arc, result->error, result->mean_error,
           result->period_ratio);
    printf("%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%d,%d\n", result->pulses,
           result->deliveries, result->attack_pulses, result->alarms,
           result->attackers_found_no_opening, guarantee->applies);
    pco_guarantee_free(guarantee);
}

static void run(const pco_registry *registry, char *line)
{
    pco_error error;
    const bool is_native = strcmp(strtok(line, " "), "native") == 0;
    pco_scenario *scenario = pco_scenario_new(registry);
    for (const char *name = strtok(NULL, "="); name != NULL; name = strtok(NULL, "=")) {
        require(pco_scenario_set(scenario, name, strtok(NULL, " \n"), &error), &error);
    }
    pco_plan *plan = NULL;
    require(pco_plan_new(scenario, &plan, &error), &error);
    pco_simulation *simulation = NULL;
    require(pco_simulation_new(plan, is_native ? PCO_ENGINE_NATIVE : PCO_ENGINE_SIMGRID,
                               &simulation, &error),
            &error);
    pco_simulation_trace_to(simulation, stdout);
    require(pco_simulation_run(simulation, &error), &error);
    print_results(plan, pco_simulation_result(simulation));
    pco_simulation_free(simulation);
    pco_plan_free(plan);
    pco_scenario_free(scenario);
}

int main(int argc, char **argv)
{
    pco_error error = {.status = PCO_BAD_INPUT, .message = "usage: runs PLUGIN.so"};
    pco_registry *registry = pco_registry_new();
    require(argc == 2 ? pco_registry_load(registry, argv[1], &error) : PCO_BAD_INPUT, &error);
    for (char line[1024]; fgets(line, sizeof line, stdin) != NULL;) {
        run(registry, line);
    }
    pco_registry_free(registry);
    return 0;
}
