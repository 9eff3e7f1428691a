/* The rule `quorum`, worked out by hand from docs/quorum.md. Node 0 is fed scripted pulses. */
#include "support/probes.h"

/* The script keeps true time, so its drift only sets the window: 4 * 2 * 0.001 T. */
static run_log *log_with(uint32_t f, const char *times)
{
    g_autofree char *settings =
        g_strdup_printf("rule=quorum quorum.f=%u 2/drift=1000 periods=12", f);
    return log_of_pulses(settings, 0, times);
}

/* A node that hears nobody is silent at 1, 2 and 3, and so first sends at 4. */
static const struct {
    uint32_t f;
    const char *times;
    uint32_t pulse;
    double sent_at;
} CASES[] = {
    {1, "11T", 0, 4},
    /* Ahead: one pulse, two that are too far apart, a quorum, and too few for f = 2. */
    {1, "4.7T", 1, 5},
    {1, "4.55T,4.85T", 1, 5},
    {1, "4.7T,4.71T", 1, 4.71},
    {2, "4.7T,4.71T", 1, 5},
    /* A second wave in the next round moves the node, but is not relayed. */
    {1, "4.7T,4.71T,5.4T,5.41T", 2, 6.41},
    /* Behind a node that fired alone: it waits for the first pulse of the quorum. */
    {1, "4.2T", 1, 5},
    {1, "4.2T,4.21T", 1, 5.2},
    /* The offsets are -0.006, -0.003, the node's own 0, 0.001 and 0.005. */
    {0, "3.994T,3.997T,4.001T,4.005T", 1, 5 - 0.003 / 5},
    {1, "3.994T,3.997T,4.001T,4.005T", 1, 5 - 0.002 / 3},
    {2, "3.994T,3.997T,4.001T,4.005T", 1, 5},
};

START_TEST(pulses_move_the_next_firing)
{
    g_autoptr(run_log) log = log_with(CASES[_i].f, CASES[_i].times);
    ASSERT_CLOSE(firing_time(log, 0, CASES[_i].pulse), CASES[_i].sent_at);
}
END_TEST

START_TEST(a_node_with_company_waits_after_three_rounds)
{
    g_autoptr(GString) times = g_string_new(NULL);
    for (uint32_t round = 4; round < 8; round++) {
        g_string_append_printf(times, "%s%u.000001T,%u.000002T,%u.2T,%u.21T", round > 4 ? "," : "",
                               round, round, round, round);
    }
    g_autoptr(run_log) log = log_with(1, times->str);
    ck_assert_double_eq_tol(firing_time(log, 0, 3), 7, 1e-4);
    ck_assert_double_eq_tol(firing_time(log, 0, 4), 8.2, 1e-4);
}
END_TEST

START_TEST(f_is_local_attackers_unless_it_is_given)
{
    static const char NET[] = "platform=complete:9 rule=quorum delay=uniform:0:0.001T periods=9 ";
    g_autofree char *local = g_strconcat(NET, "local-attackers=2", NULL);
    g_autofree char *given = g_strconcat(NET, "local-attackers=1 quorum.f=2", NULL);
    assert_same_run(local, given);
    ck_assert_double_ne(result_of(plan_of(local)).spread, result_of(plan_of(NET)).spread);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, pulses_move_the_next_firing, 0, PCO_COUNT(CASES));
    tcase_add_test(tests, a_node_with_company_waits_after_three_rounds);
    tcase_add_test(tests, f_is_local_attackers_unless_it_is_given);
}
