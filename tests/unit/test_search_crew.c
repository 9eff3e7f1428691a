/* A batch must end as it would on one thread. */
#include "base/error.h"
#include "search/crew.h"
#include "support/suite.h"

enum { TASKS = 200, NONE = TASKS };

static const uint32_t JOBS[] = {1, 2, 7};

typedef struct {
    uint32_t first_hit; /* every task from here on is a hit */
    uint32_t failure;
} script;

/* The first hit is slow, so that later tasks overtake it. */
static pco_status follow_script(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    const script *plot = work;
    if (index == plot->first_hit) {
        g_usleep(5000);
    }
    *is_hit = index >= plot->first_hit;
    return index == plot->failure ? error_set(error, PCO_FAILED, "task %u", index) : PCO_OK;
}

static crew_batch batch_of(script *plot)
{
    return (crew_batch){.task = follow_script, .work = plot, .count = TASKS};
}

START_TEST(the_earliest_hit_wins_and_hides_a_later_failure)
{
    crew team = {.jobs = JOBS[_i], .engine = PCO_ENGINE_NATIVE};
    crew_batch batch = batch_of(&(script){.first_hit = 40, .failure = 41});
    crew_start(&team);
    ASSERT_OK(crew_run(&team, &batch, &error));
    ck_assert(batch.has_hit);
    ck_assert_uint_eq(batch.done, 41);
    ck_assert_uint_eq(team.runs, 41);
}
END_TEST

START_TEST(a_failure_before_any_hit_is_reported)
{
    crew team = {.jobs = JOBS[_i], .engine = PCO_ENGINE_NATIVE};
    crew_batch batch = batch_of(&(script){.first_hit = 40, .failure = 39});
    pco_error error = {0};
    crew_start(&team);
    ck_assert_int_eq(crew_run(&team, &batch, &error), PCO_FAILED);
    ck_assert_str_eq(error.message, "task 39");
    ck_assert(!batch.has_hit);
}
END_TEST

START_TEST(the_budget_cuts_a_batch_short_unless_it_is_free)
{
    crew team = {.jobs = JOBS[_i], .engine = PCO_ENGINE_NATIVE, .run_limit = TASKS + 30};
    crew_batch batch = batch_of(&(script){NONE, NONE});
    crew_start(&team);
    ASSERT_OK(crew_run(&team, &batch, &error));
    ck_assert(crew_has_budget(&team));
    ASSERT_OK(crew_run(&team, &batch, &error));
    ck_assert_uint_eq(batch.done, 30);
    ck_assert(!crew_has_budget(&team));
    batch.is_free = true;
    ASSERT_OK(crew_run(&team, &batch, &error));
    ck_assert_uint_eq(batch.done, TASKS);
    ck_assert_uint_eq(team.runs, TASKS + 30);
}
END_TEST

static bool refuse(double share_done, void *caller)
{
    (void)share_done;
    ck_assert_ptr_eq(g_thread_self(), caller);
    return false;
}

START_TEST(the_callback_stops_the_work_from_the_callers_thread)
{
    crew team = {
        .jobs = JOBS[_i], .engine = PCO_ENGINE_NATIVE, .progress = refuse, .user = g_thread_self()};
    crew_batch batch = batch_of(&(script){NONE, NONE});
    crew_start(&team);
    ck_assert_int_eq(crew_run(&team, &batch, NULL), PCO_STOPPED);
    ck_assert_uint_eq(batch.done, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_earliest_hit_wins_and_hides_a_later_failure, 0, PCO_COUNT(JOBS));
    tcase_add_loop_test(tests, a_failure_before_any_hit_is_reported, 0, PCO_COUNT(JOBS));
    tcase_add_loop_test(tests, the_budget_cuts_a_batch_short_unless_it_is_free, 0, PCO_COUNT(JOBS));
    tcase_add_loop_test(tests, the_callback_stops_the_work_from_the_callers_thread, 0,
                        PCO_COUNT(JOBS));
}
