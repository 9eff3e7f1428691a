/* Adding and removing the observers of a simulation. */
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

static bool count_sample_and_leave(const pco_sample *sample, void *user)
{
    pco_simulation_off_sample(((counts *)user)->simulation, count_sample_and_leave, user);
    return count_sample(sample, user);
}

/* It fires three times, and a sample each period makes four. */
static const char LONE_NODE[] = "platform=complete:1 phase=0.5T periods=3";

START_TEST(a_removed_observer_hears_no_later_run)
{
    g_autoptr(pco_plan) plan = plan_of(LONE_NODE);
    counts kept = {0};
    counts gone = {0};
    ASSERT_OK(pco_simulation_new(plan, ENGINE, &gone.simulation, &error));
    pco_simulation *simulation = gone.simulation;
    pco_simulation_on_event(simulation, PCO_SOURCE_BIT(PCO_SOURCE_FIRE), count_event, &gone);
    pco_simulation_on_event(simulation, PCO_SOURCE_BIT(PCO_SOURCE_FIRE), count_event, &kept);
    pco_simulation_on_sample(simulation, PCO_PERIOD, 0, count_sample_and_leave, &gone);
    pco_simulation_on_sample(simulation, PCO_PERIOD, 0, count_sample, &kept);
    ASSERT_OK(pco_simulation_run(simulation, &error));
    ck_assert(pco_simulation_off_event(simulation, count_event, &gone));
    ck_assert(!pco_simulation_off_event(simulation, count_event, &gone));
    ck_assert(!pco_simulation_off_sample(simulation, count_sample, &gone));
    ASSERT_OK(pco_simulation_run(simulation, &error));
    ck_assert(gone.events == 3 && gone.samples == 4);
    ck_assert(kept.events == 6 && kept.samples == 8);
    pco_simulation_free(simulation);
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
    ck_assert(pco_simulation_off_sample(seen.simulation, count_sample, &seen));
    ASSERT_OK(pco_simulation_run(seen.simulation, &error));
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
    ck_assert(!pco_simulation_off_event(NULL, count_event, NULL));
    ck_assert(!pco_simulation_off_sample(NULL, count_sample, NULL));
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
    ON_BOTH_ENGINES(tests, a_removed_observer_hears_no_later_run);
    ON_BOTH_ENGINES(tests, an_interval_of_zero_is_refused);
    tcase_add_test(tests, null_is_refused);
}
