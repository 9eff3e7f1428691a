/* A batch must end as it would in one process. */
#include "base/error.h"
#include "jobs/pool.h"
#include "support/suite.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TASKS = 3000, NONE = TASKS };

static const uint32_t WORKERS[] = {1, 2, 7};

typedef struct {
    uint64_t slow; /* later tasks overtake this one */
    uint64_t fails;
    uint64_t crashes;
    uint64_t hangs;
    uint64_t hit;
    uint64_t taken;
    uint32_t ticks;
    GString *failures;
} script;

static script plain_script(void)
{
    return (script){NONE, NONE, NONE, NONE, NONE, .failures = g_string_new("")};
}

/* Task k gives k % 40 bytes, each of them k % 251. */
static pco_status follow(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    const script *plot = work;
    for (uint64_t count = 0; count < index % 40; count++) {
        g_byte_array_append(output, &(uint8_t){index % 251}, 1);
    }
    if (index == plot->slow) {
        g_usleep(60000);
    }
    if (index == plot->crashes) {
        raise(SIGKILL);
    }
    if (index == plot->hangs) {
        pause();
    }
    return index == plot->fails ? error_set(error, PCO_UNSUITABLE, "it does not suit") : PCO_OK;
}

static bool check_result(void *work, uint64_t index, const void *output, size_t size,
                         const pco_error *failure)
{
    script *plot = work;
    const uint8_t *bytes = output;
    bool is_right = index == plot->taken++ && size == (failure == NULL ? index % 40 : 0) &&
                    (uintptr_t)output % _Alignof(max_align_t) == 0;
    for (size_t at = 0; at < size; at++) {
        is_right = is_right && bytes[at] == index % 251;
    }
    if (!is_right) {
        ck_abort_msg("task %u", (unsigned)index);
    }
    if (failure != NULL) {
        g_string_append_printf(plot->failures, "%u, %d: %s\n", (unsigned)index, failure->status,
                               failure->message);
    }
    return index != plot->hit;
}

static job_batch batch_of(script *plot, uint32_t workers)
{
    return (job_batch){TASKS, workers, plot, follow, check_result, NULL};
}

static void assert_ended(script *plot, uint64_t taken, const char *failures)
{
    ck_assert_uint_eq(plot->taken, taken);
    ck_assert_str_eq(plot->failures->str, failures);
    ck_assert(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
    g_string_free(plot->failures, TRUE);
}

START_TEST(results_come_in_order_and_a_task_fails_alone)
{
    script plot = plain_script();
    plot.slow = 700;
    plot.fails = 1200;
    plot.crashes = 1500;
    const job_batch batch = batch_of(&plot, WORKERS[_i]);
    ASSERT_OK(batch_run(&batch, &error));
    assert_ended(&plot, TASKS,
                 "1200, 3: it does not suit\n"
                 "1500, 1: it was ended from outside: Killed (signal 9)\n");
}
END_TEST

START_TEST(a_hit_hides_what_follows_it)
{
    script plot = plain_script();
    plot.slow = plot.hit = 40;
    plot.fails = 41;
    plot.hangs = 2000;
    const job_batch batch = batch_of(&plot, WORKERS[_i]);
    ASSERT_OK(batch_run(&batch, &error));
    assert_ended(&plot, 41, "");
}
END_TEST

static bool allow_three_ticks(void *work)
{
    return ++((script *)work)->ticks <= 3;
}

START_TEST(a_tick_stops_a_task_that_never_ends)
{
    script plot = plain_script();
    plot.hangs = 0;
    job_batch batch = batch_of(&plot, WORKERS[_i]);
    batch.tick = allow_three_ticks;
    ck_assert_int_eq(batch_run(&batch, NULL), PCO_STOPPED);
    assert_ended(&plot, 0, "");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, results_come_in_order_and_a_task_fails_alone, 0, PCO_COUNT(WORKERS));
    tcase_add_loop_test(tests, a_hit_hides_what_follows_it, 0, PCO_COUNT(WORKERS));
    tcase_add_loop_test(tests, a_tick_stops_a_task_that_never_ends, 0, PCO_COUNT(WORKERS));
}
