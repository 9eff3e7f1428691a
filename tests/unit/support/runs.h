/* Short ways to run a scenario in a test. A step that fails, fails the test with its message. */
#ifndef PCO_TESTS_RUNS_H
#define PCO_TESTS_RUNS_H

#include "support/suite.h"

#include <glib.h>
#include <pco/simulation.h>

/* `settings` is words apart by spaces: NAME=VALUE for the run, or HOST/NAME=VALUE for one node.
 * For example: "platform=complete:2 rule=conventional 1/phase=0.9T 2/phase=0.7T". */
void apply_settings(pco_scenario *scenario, const char *settings);
pco_plan *plan_of(const char *settings);

/* For a topology made in memory, which this frees. */
pco_plan *plan_on(pco_topology *topology, const char *settings);

/* All that a run showed. */
typedef struct {
    pco_result result;
    GArray *events; /* of pco_event */
    GArray *nodes;  /* of pco_node_result */
} run_log;

/* Both free the plan. */
run_log *log_run(pco_plan *plan, pco_engine engine);
pco_result result_of(pco_plan *plan);

void run_log_free(run_log *log);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(run_log, run_log_free)

/* Nodes count from 0, and so does `index`. Fails the test if there is no such event. */
const pco_event *nth_event(const run_log *log, uint32_t node, pco_source source, uint32_t index);
uint32_t count_events(const run_log *log, uint32_t node, pco_source source);

#define PERIODS(count) pco_from_periods(count)

/* Adds a test that runs once for each value of ENGINE. */
#define ON_BOTH_ENGINES(tests, test) tcase_add_loop_test(tests, test, 0, PCO_ENGINE_NATIVE + 1)
#define ENGINE ((pco_engine)_i)

#endif
