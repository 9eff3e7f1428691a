/* pco in the shape of a peer: runs a scenario RUNS times through the public API, with the default
 * measures on, and prints the peers' line. The time includes building the network.
 *
 * Usage: pco_peer ENGINE RUNS NAME=VALUE... */
#include <inttypes.h>
#include <pco/simulation.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static pco_error error;

static void check(pco_status status)
{
    if (status != PCO_OK) {
        (void)fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

static double wall_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        (void)fprintf(stderr, "usage: %s ENGINE RUNS NAME=VALUE...\n", argv[0]);
        return 2;
    }
    const double started = wall_clock();
    const pco_engine engine =
        strcmp(argv[1], "native") == 0 ? PCO_ENGINE_NATIVE : PCO_ENGINE_SIMGRID;
    const uint64_t runs = strtoull(argv[2], NULL, 10);
    pco_scenario *scenario = pco_scenario_new(NULL);
    for (int i = 3; i < argc; i++) {
        const char *name = strsep(&argv[i], "=");
        check(pco_scenario_set(scenario, name, argv[i] == NULL ? "" : argv[i], &error));
    }
    pco_plan *plan = NULL;
    pco_simulation *simulation = NULL;
    check(pco_plan_new(scenario, &plan, &error));
    check(pco_simulation_new(plan, engine, &simulation, &error));
    uint64_t deliveries = 0;
    double error_sum = 0;
    for (uint64_t run = 0; run < runs; run++) {
        pco_simulation_set_run(simulation, run);
        check(pco_simulation_run(simulation, &error));
        deliveries += pco_simulation_result(simulation)->deliveries;
        error_sum += pco_simulation_result(simulation)->error;
    }
    printf("deliveries=%" PRIu64 " seconds=%.6f final_error=%.6g\n", deliveries,
           wall_clock() - started, error_sum / (double)runs);
    pco_simulation_free(simulation);
    pco_plan_free(plan);
    pco_scenario_free(scenario);
    return 0;
}
