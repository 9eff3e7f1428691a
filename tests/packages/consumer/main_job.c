/* A user's program: runs a deployment on SimGrid, and prints the verdict. */
#include <pco/simulation.h>

int main(int argc, char **argv)
{
    pco_error error = {PCO_BAD_INPUT, "usage: main_job DEPLOYMENT.xml", NULL};
    pco_scenario *scenario = pco_scenario_new(NULL);
    pco_plan *plan = NULL;
    pco_simulation *simulation = NULL;
    const bool ran = argc == 2 &&
                     pco_scenario_load_deployment(scenario, argv[1], &error) == PCO_OK &&
                     pco_plan_new(scenario, &plan, &error) == PCO_OK &&
                     pco_simulation_new(plan, PCO_ENGINE_SIMGRID, &simulation, &error) == PCO_OK &&
                     pco_simulation_run(simulation, &error) == PCO_OK;
    puts(ran ? pco_verdict_name(pco_simulation_result(simulation)->verdict) : error.message);
    pco_simulation_free(simulation);
    pco_plan_free(plan);
    pco_scenario_free(scenario);
    return ran ? 0 : 1;
}
