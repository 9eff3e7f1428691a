/* Runs deployments one after another, each on both engines, under the user's locale.
 * Usage: from_files DEPLOYMENT.xml... */
#include <inttypes.h>
#include <locale.h>
#include <pco/pco.h>
#include <stdlib.h>

static bool count_event(const pco_event *event, void *count)
{
    (void)event;
    ++*(uint64_t *)count;
    return true;
}

static pco_status run(const pco_plan *plan, pco_engine engine, pco_error *error)
{
    pco_simulation *simulation = NULL;
    uint64_t jumps = 0;
    pco_status status = pco_simulation_new(plan, engine, &simulation, error);
    if (status != PCO_OK) {
        return status;
    }
    pco_simulation_on_event(simulation, PCO_SOURCE_BIT(PCO_SOURCE_JUMP), count_event, &jumps);
    status = pco_simulation_run(simulation, error);
    if (status == PCO_OK) {
        const pco_result *result = pco_simulation_result(simulation);
        printf("%s: %s; mean error %.17g rad; %" PRIu64 " jumps\n", pco_engine_name(engine),
               pco_verdict_name(result->verdict), result->mean_error, jumps);
    }
    pco_simulation_free(simulation);
    return status;
}

static pco_status run_file(const char *path, pco_error *error)
{
    pco_scenario *scenario = pco_scenario_new(NULL);
    pco_plan *plan = NULL;
    pco_status status = pco_scenario_load_deployment(scenario, path, error);
    if (status == PCO_OK) {
        status = pco_plan_new(scenario, &plan, error);
    }
    if (status == PCO_OK) {
        status = run(plan, PCO_ENGINE_SIMGRID, error);
    }
    if (status == PCO_OK) {
        status = run(plan, PCO_ENGINE_NATIVE, error);
    }
    pco_plan_free(plan);
    pco_scenario_free(scenario);
    return status;
}

int main(int count, char **arguments)
{
    setlocale(LC_ALL, "");
    for (int index = 1; index < count; index++) {
        pco_error error;
        if (run_file(arguments[index], &error) != PCO_OK) {
            fprintf(stderr, "%s\n", error.message);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
