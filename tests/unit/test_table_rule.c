/* The rule `table`, and the cut-off as a gate in front of other responses. */
#include "support/probes.h"

#define PAPER_F "rule=table table.points=0:0,1pi:-1pi,1pi:1pi,2pi:0 "
#define ATTACKED "platform=grid:6x5 range=50 attackers=1,6,26,30 attack=colluding periods=8 "

static const char *const SCENARIOS[] = {
    ATTACKED "coupling=0.1",
    ATTACKED "coupling=1",
    "platform=ring:9:4 coupling=0.37 phase=uniform:0:1T delay=uniform:0:0.1T drift=uniform:-99:99",
    /* Each node is at pi exactly when the other fires. */
    "platform=complete:2 coupling=0.3 1/phase=0 2/phase=1pi",
};

static void assert_same_rule(const char *scenario, const char *rule, const char *other_rule)
{
    g_autofree char *settings = g_strjoin(" ", scenario, rule, NULL);
    g_autofree char *other_settings = g_strjoin(" ", scenario, other_rule, NULL);
    assert_same_run(settings, other_settings);
}

START_TEST(the_papers_response_as_a_table_is_conventional)
{
    assert_same_rule(SCENARIOS[_i], PAPER_F, "rule=conventional");
}
END_TEST

#define STEPS "rule=table table.points=0.1T:0.02T,0.3T:0.1T,0.3T:-0.5T,0.6T:-0.2T,0.6T:0,0.8T:0.3T "

static const struct {
    const char *settings;
    double phase;
    double result;
} RESPONSES[] = {
    {STEPS "coupling=1", 0.15, 0.19},
    {STEPS "coupling=0.5", 0.15, 0.17},
    {STEPS "coupling=1", 0.5, 0.2},
    /* At a step, the earlier point holds. */
    {STEPS "coupling=1", 0.3, 0.4},
    {STEPS "coupling=1", 0.6, 0.4},
    /* It is flat beyond its ends. */
    {STEPS "coupling=1", 0, 0.02},
    {STEPS "coupling=0.1", 0.9, 0.93},
    /* A jump stops at 0. */
    {STEPS "coupling=1", 0.31, 0},
};

START_TEST(responses)
{
    ASSERT_CLOSE(response_at(RESPONSES[_i].settings, RESPONSES[_i].phase), RESPONSES[_i].result);
}
END_TEST

START_TEST(a_jump_past_two_pi_fires_and_restarts_at_zero)
{
    g_autoptr(run_log) log = log_of_pulses(STEPS "coupling=1", 0, "0.8T");
    ASSERT_CLOSE(firing_time(log, 0, 0), 0.8);
    ASSERT_CLOSE(firing_time(log, 0, 1), 1.8);
}
END_TEST

START_TEST(the_papers_response_behind_a_gate_is_that_gate)
{
    assert_same_rule(SCENARIOS[_i], "rule=conventional gate=cutoff", "rule=cutoff");
    assert_same_rule(SCENARIOS[_i], PAPER_F "gate=cutoff", "rule=cutoff");
    assert_same_rule(SCENARIOS[_i], PAPER_F "gate=cutoff-local cutoff-local.divisor=4",
                     "rule=cutoff-local cutoff-local.divisor=4");
}
END_TEST

/* Each pulse that passes moves the node back by a hundredth of a period. */
#define GATED "rule=table table.points=0:-0.01T,1T:-0.01T coupling=1 gate=cutoff "
#define LIMITS "cutoff.lambda=1 cutoff.lambda-bar=2 "

static const struct {
    const char *settings;
    const char *times;
    uint32_t passed;
} GATE[] = {
    {GATED LIMITS, "0.5T,0.6T", 0},
    {GATED LIMITS, "1.1T,1.2T", 1},
    {GATED LIMITS, "1.1T,1.4T", 0},
    {GATED LIMITS "cutoff.short-window=0.4T", "1.1T,1.4T", 1},
    {GATED LIMITS, "1.1T,1.3T,1.5T", 1},
    {GATED LIMITS "cutoff.long-window=0.3T", "1.1T,1.3T,1.5T", 2},
    {GATED "cutoff.lambda=0 cutoff.lambda-bar=3", "1.1T,1.3T,1.5T,1.7T", 3},
};

START_TEST(the_gate_takes_its_thresholds_and_windows)
{
    g_autoptr(run_log) log = log_of_pulses(GATE[_i].settings, 0, GATE[_i].times);
    ck_assert_uint_eq(count_events(log, 0, PCO_SOURCE_JUMP), GATE[_i].passed);
    ASSERT_CLOSE(firing_time(log, 0, 1), 2 + 0.01 * GATE[_i].passed);
}
END_TEST

/* Only the second pulse passes. It earns a head start of 0.1 * 0.4 at the next firing. */
START_TEST(a_gated_rule_keeps_its_state_and_its_own_firing)
{
    g_autoptr(run_log) log =
        log_of_pulses("rule=rfa rfa.eps=0.1 gate=cutoff " LIMITS, 0, "1.3T,1.4T,1.5T");
    ASSERT_CLOSE(firing_time(log, 0, 1), 2);
    ASSERT_CLOSE(firing_time(log, 0, 2), 2.96);
}
END_TEST

START_TEST(a_gated_rule_keeps_its_period)
{
    const pco_result result =
        result_of(plan_of("platform=complete:9 rule=sisa coupling=0.3 gate=cutoff phase=0"));
    ck_assert_int_eq(result.verdict, PCO_VERDICT_SYNCHRONIZED);
    ASSERT_CLOSE(result.period_ratio, 0.3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_papers_response_as_a_table_is_conventional, 0,
                        PCO_COUNT(SCENARIOS));
    tcase_add_loop_test(tests, responses, 0, PCO_COUNT(RESPONSES));
    tcase_add_test(tests, a_jump_past_two_pi_fires_and_restarts_at_zero);
    tcase_add_loop_test(tests, the_papers_response_behind_a_gate_is_that_gate, 0,
                        PCO_COUNT(SCENARIOS));
    tcase_add_loop_test(tests, the_gate_takes_its_thresholds_and_windows, 0, PCO_COUNT(GATE));
    tcase_add_test(tests, a_gated_rule_keeps_its_state_and_its_own_firing);
    tcase_add_test(tests, a_gated_rule_keeps_its_period);
}
