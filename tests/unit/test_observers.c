/* The observers of a simulation. */
#include "scenario/plan.h"
#include "support/runs.h"

typedef struct {
    pco_simulation *simulation;
    uint32_t events;
    uint32_t samples;
} counts;

static bool count_event(const pco_event *event, void *user)
{
    (void)event;
    ((counts *)user)->events++;
    return true;
}

static bool count_sample(const pco_sample *sample, void *user)
{
    (void)sample;
    ((counts *)user)->samples++;
    return true;
}

/* It fires three times, and a sample each period makes four. */
static const char LONE_NODE[] = "platform=complete:1 phase=0.5T periods=3";

START_TEST(an_observer_hears_every_later_run)
{
    g_autoptr(pco_plan) plan = plan_of(LONE_NODE);
    counts early = {0};
    counts late = {0};
    g_autoptr(pco_simulation) simulation = NULL;
    ASSERT_OK(pco_simulation_new(plan, ENGINE, &simulation, &error));
    for (uint32_t run = 0; run < 2; run++) {
        counts *added = run == 0 ? &early : &late;
        pco_simulation_on_event(simulation, PCO_SOURCE_BIT(PCO_SOURCE_FIRE), count_event, added);
        pco_simulation_on_sample(simulation, PCO_PERIOD, 0, count_sample, added);
        ASSERT_OK(pco_simulation_run(simulation, &error));
    }
    ck_assert(late.events == 3 && late.samples == 4);
    ck_assert(early.events == 6 && early.samples == 8);
}
END_TEST

START_TEST(an_interval_of_zero_is_refused)
{
    g_autoptr(pco_plan) plan = plan_of(LONE_NODE);
    counts seen = {0};
    ASSERT_OK(pco_simulation_new(plan, ENGINE, &seen.simulation, &error));
    pco_simulation_on_sample(seen.simulation, 0, 0, count_sample, &seen);
    pco_error refusal;
    ck_assert_int_eq(pco_simulation_run(seen.simulation, &refusal), PCO_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(refusal.message, "sampling interval"));
    pco_simulation_free(seen.simulation);
}
END_TEST

START_TEST(null_is_refused)
{
    pco_simulation *simulation = NULL;
    ck_assert_int_eq(pco_simulation_new(NULL, PCO_ENGINE_NATIVE, &simulation, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_simulation_new(NULL, PCO_ENGINE_NATIVE, NULL, NULL), PCO_BAD_INPUT);
    pco_simulation_set_run(NULL, 1);
    pco_simulation_on_event(NULL, PCO_ALL_SOURCES, count_event, NULL);
    pco_simulation_on_sample(NULL, 1, 0, count_sample, NULL);
    pco_simulation_on_progress(NULL, NULL, NULL);
    pco_simulation_trace_to(NULL, NULL);
    ck_assert_int_eq(pco_simulation_run(NULL, NULL), PCO_BAD_INPUT);
    ck_assert_ptr_null(pco_simulation_result(NULL));
    ck_assert_uint_eq(pco_event_reason(NULL, NULL, 8), 0);
    ck_assert_ptr_null(pco_field_named(NULL, NULL));
    ck_assert_double_nan(pco_field_value(NULL, NULL));
    ck_assert(!pco_result_equal(NULL, NULL));
}
END_TEST

void add_tests(TCase *tests)
{
    ON_BOTH_ENGINES(tests, an_observer_hears_every_later_run);
    ON_BOTH_ENGINES(tests, an_interval_of_zero_is_refused);
    tcase_add_test(tests, null_is_refused);
}
