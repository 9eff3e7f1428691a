/* The baselines' attributes, edges and limits. Expected values are worked out from the formulas. */
#include "support/probes.h"

static const struct {
    const char *settings;
    double phase;
    double result;
} RESPONSES[] = {
    {"rule=sisa coupling=0.1 sisa.alpha=-0.5", 0.8, 0.4},
    {"rule=sisa coupling=0.5", 0.5, 0.5},
    {"rule=sisa coupling=0.5 sisa.tmax=0.1T", 0.69, 0.69},
    {"rule=sisa coupling=0.5 sisa.tmax=0.1T", 0.71, 0.355},
    {"rule=sisa coupling=0.5 sisa.tmax=0.1T sisa.nu=0.1", 0.71, 0.71},
    {"rule=refractory coupling=0.5", 0.5, 0.25},
    {"rule=refractory coupling=0.5 refractory.mu=0.1T", 0.89, 0.945},
    {"rule=refractory coupling=0.5 refractory.mu=0.1T", 0.91, 1},
    {"rule=ms coupling=0.1", 0, 0.018331095897},
    {"rule=ms coupling=0.1", 0.9, 1},
    {"rule=ms coupling=1 ms.b=100", 0.5, 1},
    {"rule=peskin coupling=0.5", 0, 0.415037499279},
    {"rule=peskin coupling=1", 0.999, 1},
    {"rule=ies ies.tmin=0.02T ies.tmax=0.04T", 0.01, 0.0154},
    {"rule=ies ies.tmin=0.02T ies.tmax=0.04T", 0.99, 0.0062},
    {"rule=type2 coupling=0.5 type2.tmax=0.3T", 0.4, 0.24},
    {"rule=type2 coupling=1 type2.B=0.25T", 0.5, 0.818309886184},
};

START_TEST(responses)
{
    ASSERT_CLOSE(response_at(RESPONSES[_i].settings, RESPONSES[_i].phase), RESPONSES[_i].result);
}
END_TEST

#define BYZ20_QUORUM_2 "rule=byz20 believed-degree=4 "

/* One node starts at phase 0, and hears pulses at `times`. */
static const struct {
    const char *settings;
    const char *times;
    double second_firing;
} SECOND_FIRINGS[] = {
    /* The node's own firing counts for a quarter period, without the far end. */
    {"rule=tsp18 coupling=0.5 tsp18.lambda=1", "1.2T", 2.1},
    {"rule=tsp18 coupling=0.5 tsp18.lambda=1", "1.25T", 2},
    {"rule=tsp18 coupling=0.5 tsp18.lambda=2", "1.2T", 2},
    /* It hears no answer at 1, so it restarts at a half. */
    {BYZ20_QUORUM_2, "3T", 1.5},
    {BYZ20_QUORUM_2, "1T", 2},
    /* After a reset to 0, a quorum must lie within eps. */
    {BYZ20_QUORUM_2, "1T,1.6T,1.601T,1.602T", 1.602},
    {BYZ20_QUORUM_2, "1T,1.6T,1.7T,1.8T", 2},
    /* Otherwise the last half period will do, with its far end. */
    {BYZ20_QUORUM_2, "0.75T,0.875T,1.25T", 1.25},
    {BYZ20_QUORUM_2, "0.749T,0.875T,1.25T", 1.5},
    {"rule=msr msr.f=0", "0.8T", 1.9},
    {"rule=msr msr.f=0", "1.2T", 2.1},
    {"rule=rfa", "0.5T", 1.995},
    {"rule=rfa coupling=0.2 rfa.use-coupling=yes", "0.5T", 1.9},
    /* The first pulse would have made it fire, so the second adds nothing. */
    {"rule=rfa rfa.eps=0.5", "0.8T,0.9T", 1.8},
    {"rule=ms", "1T", 2},
    {"rule=peskin", "1T", 2},
};

START_TEST(second_firings)
{
    g_autoptr(run_log) log =
        log_of_pulses(SECOND_FIRINGS[_i].settings, 0, SECOND_FIRINGS[_i].times);
    ASSERT_CLOSE(firing_time(log, 0, 1), SECOND_FIRINGS[_i].second_firing);
}
END_TEST

START_TEST(msr_raises_an_alarm_at_a_surplus_pulse_and_stays)
{
    g_autoptr(run_log) log = log_of_pulses("rule=msr msr.f=0", 0, "0.6T,1.2T");
    ck_assert_uint_eq(log->result.alarms, 1);
    ck_assert_int_eq(nth_event(log, 0, PCO_SOURCE_ALARM, 0)->time, PERIODS(1.5));
    ASSERT_CLOSE(firing_time(log, 0, 1), 2);
}
END_TEST

/* 10,000 draws at 0.2 have a deviation of 40. */
START_TEST(ies_sends_with_its_chance)
{
    const pco_result result =
        result_of(plan_of("platform=complete:10 rule=ies ies.p=0.2 phase=0 periods=1000"));
    ck_assert_double_eq_tol(result.pulses, 2000, 160);
    ck_assert_int_eq(result.verdict, PCO_VERDICT_SYNCHRONIZED);
}
END_TEST

START_TEST(the_verdict_uses_the_period_of_sisa)
{
    const pco_result result = result_of(plan_of("platform=complete:10 rule=sisa coupling=0.3"));
    ck_assert_int_eq(result.verdict, PCO_VERDICT_SYNCHRONIZED);
    ASSERT_CLOSE(result.period_ratio, 0.3);
}
END_TEST

START_TEST(delay_bounds_come_from_the_network)
{
    assert_same_run("platform=complete:5 rule=ies period=1s latency=10ms delay=uniform:10ms:30ms",
                    "platform=complete:5 rule=ies period=1s latency=10ms delay=uniform:10ms:30ms "
                    "ies.tmin=0.02T ies.tmax=0.04T");
}
END_TEST

static const char *const PROMISING[] = {
    "sisa",  "tsp18",  "refractory",
    "ms",    "peskin", "ies",
    "type2", "rfa",    "table table.points=0:0,1pi:-1pi,1pi:1pi,2pi:0",
};

/* A gate drops the promise PCO_FINAL, and this one passes every pulse. Bursts come four at once. */
START_TEST(a_final_reaction_changes_no_result)
{
    g_autofree char *plain = g_strdup_printf(
        "platform=ring:12:8 coupling=0.4 attackers=1,2,3,4 attack=burst rule=%s", PROMISING[_i]);
    g_autofree char *gated = g_strconcat(plain, " gate=conventional", NULL);
    const pco_result promised = result_of(plan_of(plain));
    const pco_result asked = result_of(plan_of(gated));
    ck_assert_uint_eq(promised.pulses, asked.pulses);
    ck_assert_double_eq(promised.mean_error, asked.mean_error);
    ck_assert_double_eq(promised.period_ratio, asked.period_ratio);
}
END_TEST

static const struct {
    const char *settings;
    const char *objection;
} UNSUITABLE[] = {
    {"rule=sisa coupling=0.25 delay=uniform:0:0.125T", "never listen"},
    {"rule=sisa delay=exponential:1ms", "set sisa.tmax"},
    {"rule=ies delay=exponential:1ms", "set ies.tmax"},
    {"rule=type2 delay=exponential:1ms", "set type2.tmax"},
    {"rule=ies ies.tmax=0.125T", "under T/4"},
    {"rule=ies ies.tmin=0.02T ies.tmax=0.01T", "must not exceed"},
    {"rule=type2 type2.tmax=0.49T", "type2.B"},
    {"rule=msr msr.f=2", "2 msr.f + 1"},
    {"rule=peskin peskin.gamma=2", "never fire"},
    {"rule=table", "table.points"},
};

START_TEST(values_at_which_a_rule_cannot_work)
{
    pco_scenario *scenario = pco_scenario_new(NULL);
    apply_settings(scenario, "platform=complete:5");
    apply_settings(scenario, UNSUITABLE[_i].settings);
    pco_plan *plan = NULL;
    pco_error error;
    ck_assert_int_eq(pco_plan_new(scenario, &plan, &error), PCO_UNSUITABLE);
    ASSERT_CONTAINS(error.message, UNSUITABLE[_i].objection);
    pco_scenario_free(scenario);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, responses, 0, PCO_COUNT(RESPONSES));
    tcase_add_loop_test(tests, second_firings, 0, PCO_COUNT(SECOND_FIRINGS));
    tcase_add_test(tests, msr_raises_an_alarm_at_a_surplus_pulse_and_stays);
    tcase_add_test(tests, ies_sends_with_its_chance);
    tcase_add_test(tests, the_verdict_uses_the_period_of_sisa);
    tcase_add_test(tests, delay_bounds_come_from_the_network);
    tcase_add_loop_test(tests, a_final_reaction_changes_no_result, 0, PCO_COUNT(PROMISING));
    tcase_add_loop_test(tests, values_at_which_a_rule_cannot_work, 0, PCO_COUNT(UNSUITABLE));
}
