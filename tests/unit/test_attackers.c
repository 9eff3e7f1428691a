/* Each attacker, against times worked out by hand. */
#include "support/runs.h"

#define T PCO_PERIOD

static run_log *run(const char *settings)
{
    return log_run(plan_of(settings), PCO_ENGINE_NATIVE);
}

/* Nodes 1 and 2 start at 0.45 T and 0.25 T. A pulse enlarges their arc only once node 1 is past pi,
 * at 0.05 T. The next breakpoint is then 2/32 T, so the attacker looks midway and sends a tick
 * later. */
#define STRADDLE "rule=conventional 1/phase=0.45T 2/phase=0.25T periods=0.3 "

static pco_ticks first_opening(void)
{
    const pco_ticks crossing = T / 2 - PERIODS(0.45);
    return crossing + (T / 16 - crossing) / 2 + 1;
}

START_TEST(solo_sends_in_the_first_opening)
{
    g_autoptr(run_log) log = run(STRADDLE "platform=complete:3 attackers=3 attack=solo");
    ck_assert_uint_eq(log->result.attack_pulses, 1);
    ck_assert_int_eq(nth_event(log, 2, PCO_SOURCE_ATTACK, 0)->time, first_opening());
    ck_assert(!log->result.attackers_found_no_opening);
}
END_TEST

START_TEST(colluders_send_together_when_that_gains_most)
{
    g_autoptr(run_log) log = run(STRADDLE "platform=complete:4 attackers=3,4 attack=colluding");
    ck_assert_int_eq(nth_event(log, 2, PCO_SOURCE_ATTACK, 0)->time, first_opening());
    ck_assert_int_eq(nth_event(log, 3, PCO_SOURCE_ATTACK, 0)->time, first_opening());
}
END_TEST

/* At l = 1 the first pulse already sends both nodes to 0. */
START_TEST(an_attacker_without_gain_stays_silent_and_says_so)
{
    const pco_result result = result_of(
        plan_of(STRADDLE "coupling=1 platform=complete:4 attackers=3,4 attack=colluding"));
    ck_assert_uint_eq(result.attack_pulses, 0);
    ck_assert(result.attackers_found_no_opening);
}
END_TEST

START_TEST(burst_waits_for_the_last_legitimate_pulse)
{
    g_autoptr(run_log) log =
        run("platform=complete:4 attackers=3,4 attack=burst cutoff.lambda-bar=0 "
            "1/phase=0.5T 2/phase=0.375T periods=1.45");
    ck_assert_uint_eq(log->result.attack_pulses, 2);
    ck_assert_int_eq(nth_event(log, 2, PCO_SOURCE_ATTACK, 0)->time, 5 * T / 8 + PERIODS(0.76));
    ck_assert_int_eq(nth_event(log, 3, PCO_SOURCE_ATTACK, 0)->time, 5 * T / 8 + PERIODS(0.76));
}
END_TEST

START_TEST(periodic_keeps_its_interval)
{
    g_autoptr(run_log) log = run("platform=complete:2 attackers=2 attack=periodic periodic.start=0 "
                                 "periodic.interval=0.75T periods=3");
    ck_assert_uint_eq(log->result.attack_pulses, 5);
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_ATTACK, 0)->time, 0);
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_ATTACK, 4)->time, 3 * T);
}
END_TEST

START_TEST(random_draws_its_own_gaps)
{
    g_autoptr(run_log) log = run("platform=complete:3 attackers=2,3 attack=random periods=300");
    /* 400 gaps of 0.75 T on average; their sum has a deviation of 2.9 T, or 4 gaps. */
    ck_assert_double_eq_tol(count_events(log, 1, PCO_SOURCE_ATTACK), 400, 16);
    ck_assert_int_ne(nth_event(log, 1, PCO_SOURCE_ATTACK, 0)->time,
                     nth_event(log, 2, PCO_SOURCE_ATTACK, 0)->time);
}
END_TEST

START_TEST(each_pulse_past_the_in_degree_is_one_alarm)
{
    const pco_result result = result_of(plan_of("platform=complete:2 attackers=2 attack=script "
                                                "times=1T,1.25T,1.5T,2.01T,2.6T periods=3"));
    ck_assert_uint_eq(result.attack_pulses, 5);
    ck_assert_uint_eq(result.alarms, 2);
}
END_TEST

START_TEST(silent_sends_nothing_and_still_counts_in_the_degree)
{
    const pco_result result = result_of(plan_of("platform=complete:5 attackers=2 attack=silent"));
    ck_assert_uint_eq(result.attack_pulses, 0);
    ck_assert_uint_eq(result.degree, 4);
    ck_assert(!result.attackers_found_no_opening);
}
END_TEST

START_TEST(every_neighbour_of_a_jammer_raises_alarms)
{
    g_autoptr(run_log) log = run("platform=ring:9:4 attackers=1 attack=flood periods=2");
    for (uint32_t node = 1; node < 9; node++) {
        ck_assert_int_eq(count_events(log, node, PCO_SOURCE_ALARM) > 0, node <= 2 || node >= 7);
    }
}
END_TEST

START_TEST(a_network_that_a_jammer_holds_still_is_not_synchronized)
{
    const pco_result result = result_of(
        plan_of("platform=complete:4 rule=conventional coupling=1 attackers=1 attack=flood"));
    ck_assert_double_eq(result.peak_arc, 0);
    ck_assert_int_eq(result.verdict, PCO_VERDICT_OFF_PERIOD);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, solo_sends_in_the_first_opening);
    tcase_add_test(tests, colluders_send_together_when_that_gains_most);
    tcase_add_test(tests, an_attacker_without_gain_stays_silent_and_says_so);
    tcase_add_test(tests, burst_waits_for_the_last_legitimate_pulse);
    tcase_add_test(tests, periodic_keeps_its_interval);
    tcase_add_test(tests, random_draws_its_own_gaps);
    tcase_add_test(tests, each_pulse_past_the_in_degree_is_one_alarm);
    tcase_add_test(tests, silent_sends_nothing_and_still_counts_in_the_degree);
    tcase_add_test(tests, every_neighbour_of_a_jammer_raises_alarms);
    tcase_add_test(tests, a_network_that_a_jammer_holds_still_is_not_synchronized);
}
