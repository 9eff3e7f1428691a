/* What only a C program can ask of a study. */
#include "scenario/plan.h"
#include "scenario/scenario.h"
#include "study/store.h"
#include "support/runs.h"

#include <pco/study.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_study, pco_study_free)

static pco_study *study_of(pco_scenario *scenario, uint64_t runs)
{
    pco_study *study = NULL;
    apply_settings(scenario, "rule=conventional periods=4 warmup=1 window=1");
    ASSERT_OK(pco_study_new(scenario, &study, &error));
    ASSERT_OK(pco_study_set_runs(study, runs, &error));
    pco_scenario_free(scenario);
    return study;
}

static bool take_first(uint64_t run, const pco_result *result, void *first)
{
    (void)run;
    *(pco_result *)first = *result;
    return false;
}

START_TEST(nodes_given_by_calls_replay)
{
    pco_scenario *scenario = pco_scenario_new(NULL);
    ASSERT_OK(pco_scenario_add_node(scenario, "3", PCO_ROLE_OSCILLATOR, &error));
    ASSERT_OK(pco_scenario_add_node(scenario, "1", PCO_ROLE_ATTACKER, &error));
    ASSERT_OK(pco_scenario_add_node(scenario, "2", PCO_ROLE_OSCILLATOR, &error));
    apply_settings(scenario, "platform=complete:5 1/attack=burst 2/drift=500");
    g_autoptr(pco_study) study = study_of(scenario, 4);
    g_autoptr(pco_store) store = NULL;
    ASSERT_OK(pco_study_vary(study, "coupling", "0.5,0.2", &error));
    ASSERT_OK(pco_study_run(study, NULL, &store, &error));

    uint32_t cell = 0;
    pco_result stored = {0};
    ASSERT_OK(pco_store_find_cell(store, (const char *[]){"0.5", NULL}, &cell, &error));
    ck_assert_str_eq(pco_store_cell(store, cell)->label, "coupling=0.5");
    ck_assert_int_eq(pco_store_visit_runs(store, cell, 3, take_first, &stored, NULL), PCO_STOPPED);

    g_autoptr(pco_scenario) again = NULL;
    pco_plan *plan = NULL;
    ASSERT_OK(pco_store_scenario(store, cell, 3, NULL, &again, &error));
    ASSERT_OK(pco_plan_new(again, &plan, &error));
    ck_assert_uint_eq(stored.nodes, 3);
    ck_assert_uint_gt(stored.attack_pulses, 0);
    ck_assert_double_eq(result_of(plan).mean_error, stored.mean_error);
}
END_TEST

static bool stop_early(const pco_study_progress *progress, void *done)
{
    *(uint64_t *)done = progress->done;
    return progress->done == 0;
}

START_TEST(a_stopped_study_gives_what_it_finished)
{
    pco_scenario *scenario = pco_scenario_new(NULL);
    apply_settings(scenario, "platform=complete:3");
    g_autoptr(pco_study) study = study_of(scenario, PCO_STUDY_MAX_RUNS);
    g_autoptr(pco_store) store = NULL;
    uint64_t done = 0;
    pco_study_on_progress(study, stop_early, &done);
    ck_assert_int_eq(pco_study_run(study, NULL, &store, NULL), PCO_STOPPED);
    ck_assert_uint_gt(done, 0);
    ck_assert_uint_eq(pco_store_cell(store, 0)->runs, done);
    ck_assert_uint_eq(pco_store_cell(store, 0)->planned_runs, PCO_STUDY_MAX_RUNS);

    const pco_statistics *statistics = NULL;
    ck_assert_ptr_null(pco_store_cell(store, 1));
    ck_assert_int_eq(
        pco_store_field_statistics(store, 1, pco_field_named(NULL, "arc"), &statistics, NULL),
        PCO_BAD_INPUT);
    ck_assert_int_eq(pco_store_field_statistics(store, 0, NULL, &statistics, NULL), PCO_BAD_INPUT);
}
END_TEST

START_TEST(a_topology_in_memory_runs_but_is_not_stored)
{
    pco_scenario *scenario = pco_scenario_new(NULL);
    pco_topology *topology = pco_topology_new();
    ASSERT_OK(pco_topology_add_host(topology, "a", &error));
    ASSERT_OK(pco_topology_add_host(topology, "b", &error));
    pco_scenario_set_topology(scenario, topology);
    pco_topology_free(topology);
    g_autoptr(pco_study) study = study_of(scenario, 5);
    g_autoptr(pco_store) store = NULL;
    pco_error refusal = {0};
    ck_assert_int_eq(pco_study_run(study, "/nonexistent/s.db", &store, &refusal), PCO_BAD_INPUT);
    ASSERT_CONTAINS(refusal.message, "in memory");
    ASSERT_OK(pco_study_run(study, NULL, &store, &error));
    ck_assert_uint_eq(pco_store_cell(store, 0)->runs, 5);
}
END_TEST

START_TEST(null_is_refused)
{
    pco_study *study = NULL;
    pco_store *store = NULL;
    const pco_status statuses[] = {
        pco_study_new(NULL, &study, NULL),
        pco_study_vary(NULL, "seed", "1", NULL),
        pco_study_add_variant(NULL, "a", "seed=1", NULL),
        pco_study_add_code(NULL, "a", "b", NULL),
        pco_study_set_runs(NULL, 1, NULL),
        pco_study_check(NULL, NULL),
        pco_study_run(NULL, NULL, &store, NULL),
        pco_store_open(NULL, &store, NULL),
        pco_store_find_cell(NULL, NULL, NULL, NULL),
        pco_store_set_baseline(NULL, NULL, NULL),
        pco_store_field_statistics(NULL, 0, NULL, NULL, NULL),
        pco_store_field_difference(NULL, 0, 0, NULL, NULL, NULL),
        pco_store_error_over_time(NULL, 0, NULL, NULL),
        pco_store_visit_runs(NULL, 0, 0, NULL, NULL, NULL),
        pco_store_read_runs(NULL, 0, NULL, NULL),
        pco_store_scenario(NULL, 0, 0, NULL, NULL, NULL),
        pco_store_merge(NULL, NULL, NULL),
    };
    for (uint32_t index = 0; index < PCO_COUNT(statuses); index++) {
        ck_assert_int_eq(statuses[index], PCO_BAD_INPUT);
    }
    pco_study_set_baseline(NULL, NULL);
    pco_study_set_engine(NULL, PCO_ENGINE_NATIVE);
    pco_study_set_jobs(NULL, 1);
    pco_study_on_progress(NULL, NULL, NULL);
    ck_assert(pco_study_warning(NULL, 0) == NULL && pco_store_describe(NULL) == NULL &&
              pco_store_fields(NULL) == NULL && pco_store_axis(NULL, 0) == NULL &&
              pco_store_cell(NULL, 0) == NULL && pco_store_citation(NULL, 0, 0) == NULL);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, null_is_refused);
    tcase_add_test(tests, nodes_given_by_calls_replay);
    tcase_add_test(tests, a_stopped_study_gives_what_it_finished);
    tcase_add_test(tests, a_topology_in_memory_runs_but_is_not_stored);
}
