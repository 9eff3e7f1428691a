/* Each fault of the channel, the clocks and the nodes, on both engines, worked out by hand. */
#include "support/runs.h"
#include "support/settings.h"

#include <math.h>

#define T PCO_PERIOD

/* Node 1 is an oscillator from phase 0, and node 2 sends at the times that follow. */
#define PROBED "platform=complete:2 rule=conventional phase=0 attackers=2 attack=script "

START_TEST(a_fast_node_fires_at_a_pulse_and_one_local_period_later)
{
    /* Its phase is 0.75 T at 0.75 / 1.0001 = 0.749925007499250... periods. */
    g_autoptr(run_log) log =
        log_run(plan_of(PROBED "coupling=1 drift=100 times=0.74992500749925T periods=2"), ENGINE);
    const pco_event *jump = nth_event(log, 0, PCO_SOURCE_JUMP, 0);
    ck_assert_int_le(ABS(jump->phase_before - 3 * T / 4), 1);
    ck_assert_uint_eq(count_events(log, 0, PCO_SOURCE_FIRE), 2);
    ck_assert_int_eq(nth_event(log, 0, PCO_SOURCE_FIRE, 0)->time, jump->time);
    /* 2^40 / 1.0001 = 1099401687607.24 */
    const pco_ticks interval = nth_event(log, 0, PCO_SOURCE_FIRE, 1)->time - jump->time;
    ck_assert(interval == 1099401687607 || interval == 1099401687608);
}
END_TEST

START_TEST(windows_run_on_the_nodes_own_clock)
{
    /* At +25%, the first period ends at 0.8 T. */
    g_autoptr(run_log) log = log_run(
        plan_of(
            PROBED
            "rule=cutoff-local drift=250000 times=0.79T,0.81T cutoff-local.lambda-bar=3 periods=1"),
        ENGINE);
    ck_assert_str_eq(nth_event(log, 0, PCO_SOURCE_IGNORE, 0)->reason, "first period");
    ck_assert_int_eq(nth_event(log, 0, PCO_SOURCE_JUMP, 0)->time, PERIODS(0.81));
}
END_TEST

START_TEST(a_fixed_delay_adds_to_the_latency)
{
    g_autoptr(run_log) log = log_run(
        plan_of(PROBED "times=0.125T period=1s latency=0.25s delay=0.5T periods=1"), ENGINE);
    ck_assert_int_eq(nth_event(log, 0, PCO_SOURCE_JUMP, 0)->time, 7 * T / 8);
}
END_TEST

/* The delays of one pulse to 400 listeners. */
typedef struct {
    double mean, deviation, share_at_zero;
} spread;

static spread delays_of(const char *settings, pco_engine engine)
{
    pco_topology *star = pco_topology_new();
    for (uint32_t host = 0; host <= 400; host++) {
        g_autofree char *name = g_strdup_printf("%u", host);
        ASSERT_OK(pco_topology_add_host(star, name, &error));
        if (host > 0) {
            ASSERT_OK(pco_topology_add_link(star, 0, host, 0, &error));
        }
    }
    g_autofree char *all =
        g_strconcat("attackers=0 attack=script times=0 periods=1 ", settings, NULL);
    g_autoptr(run_log) log = log_run(plan_on(star, all), engine);
    spread found = {0};
    for (uint32_t node = 1; node <= 400; node++) {
        const double delay = pco_to_periods(nth_event(log, node, PCO_SOURCE_IGNORE, 0)->time);
        found.mean += delay / 400;
        found.deviation += delay * delay / 400;
        found.share_at_zero += (delay == 0) / 400.0;
    }
    found.deviation = sqrt(fabs(found.deviation - found.mean * found.mean));
    return found;
}

/* Each bound is about four standard errors. */
START_TEST(delays_follow_their_distributions)
{
    const spread uniform = delays_of("delay=uniform:0.1T:0.2T", ENGINE);
    ck_assert_double_eq_tol(uniform.mean, 0.15, 0.006);
    ck_assert_double_eq_tol(uniform.deviation, 0.1 / sqrt(12), 0.003);
    const spread normal = delays_of("delay=normal:0.2T:0.02T", ENGINE);
    ck_assert_double_eq_tol(normal.mean, 0.2, 0.004);
    ck_assert_double_eq_tol(normal.deviation, 0.02, 0.003);
    const spread exponential = delays_of("delay=exponential:0.05T", ENGINE);
    ck_assert_double_eq_tol(exponential.mean, 0.05, 0.01);
    ck_assert_double_eq_tol(exponential.deviation, 0.05, 0.014);
}
END_TEST

START_TEST(a_negative_delay_counts_as_none)
{
    ck_assert_double_eq_tol(delays_of("delay=normal:0:0.1T", ENGINE).share_at_zero, 0.5, 0.1);
}
END_TEST

START_TEST(one_draw_serves_a_whole_pulse)
{
    const spread shared = delays_of("delay=uniform:0.1T:0.2T delay-scope=pulse", ENGINE);
    ck_assert_double_eq_tol(shared.mean, 0.15, 0.05);
    ck_assert_double_lt(shared.deviation, 1e-7);
}
END_TEST

START_TEST(loss_takes_its_share_of_deliveries)
{
    /* Nobody uses a pulse, so 20 nodes send 5 pulses each to 19: 1900, with a deviation of 19. */
    g_autoptr(run_log) log = log_run(
        plan_of("platform=complete:20 cutoff.lambda-bar=0 periods=5 phase=0.5T loss=0.25"), ENGINE);
    ck_assert_double_eq_tol((double)log->result.deliveries, 1425, 76);
    ck_assert_uint_eq(result_of(plan_of("platform=complete:20 loss=1")).deliveries, 0);
}
END_TEST

START_TEST(a_link_has_its_own_loss_and_delay)
{
    pco_topology *fork = pco_topology_new();
    for (uint32_t host = 0; host < 4; host++) {
        ASSERT_OK(pco_topology_add_host(fork, (const char[]){(char)('a' + host), 0}, &error));
    }
    ASSERT_OK(pco_topology_add_link(fork, 0, 1, 0, &error));
    newest_link(fork)->loss = 1;
    ASSERT_OK(pco_topology_add_link(fork, 0, 2, 0, &error));
    newest_link(fork)->delay = "0.25T";
    ASSERT_OK(pco_topology_add_link(fork, 0, 3, 0, &error));
    g_autoptr(run_log) log = log_run(plan_on(fork, "phase=0.5T delay=0.125T periods=1"), ENGINE);
    ck_assert_uint_eq(count_events(log, 1, PCO_SOURCE_IGNORE), 0);
    ck_assert_int_eq(nth_event(log, 2, PCO_SOURCE_IGNORE, 0)->time, 3 * T / 4);
    ck_assert_int_eq(nth_event(log, 3, PCO_SOURCE_IGNORE, 0)->time, 5 * T / 8);
}
END_TEST

START_TEST(a_radio_is_deaf_after_it_fires)
{
    g_autoptr(run_log) log =
        log_run(plan_of(PROBED "deaf=0.125T times=1T,1.124T,1.125T periods=1.5"), ENGINE);
    ck_assert_uint_eq(log->result.deliveries, 1);
    ck_assert_int_eq(nth_event(log, 0, PCO_SOURCE_JUMP, 0)->time, 9 * T / 8);
    ck_assert_uint_eq(log->result.alarms, 0);
}
END_TEST

START_TEST(a_dropped_pulse_does_not_prolong_the_width)
{
    g_autoptr(run_log) log =
        log_run(plan_of(PROBED "pulse-width=0.125T times=0.125T,0.2T,0.25T periods=0.5"), ENGINE);
    ck_assert_uint_eq(log->result.deliveries, 2);
    ck_assert_int_eq(nth_event(log, 0, PCO_SOURCE_JUMP, 1)->time, T / 4);
}
END_TEST

START_TEST(pulses_sent_together_merge)
{
    g_autoptr(run_log) log =
        log_run(plan_of("platform=complete:5 phase=0.5T pulse-width=1ns periods=1"), ENGINE);
    ck_assert_uint_eq(log->result.deliveries, 5);
}
END_TEST

START_TEST(a_late_node_counts_from_its_own_start)
{
    g_autoptr(run_log) log = log_run(
        plan_of("platform=complete:2 rule=cutoff-local phase=0.5T 2/join=2.25T periods=3.5"),
        ENGINE);
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_START, 0)->time, 9 * T / 4);
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_FIRE, 0)->time, 11 * T / 4);
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_IGNORE, 0)->time, 5 * T / 2);
    ck_assert_str_eq(nth_event(log, 1, PCO_SOURCE_IGNORE, 0)->reason, "first period");
    ck_assert_double_eq_tol(log->result.peak_arc, PCO_TWO_PI / 4, 1e-12);
}
END_TEST

START_TEST(a_crash_comes_before_a_due_firing_and_leaves_the_measures)
{
    g_autoptr(run_log) log = log_run(
        plan_of("platform=complete:2 1/phase=0 2/phase=0.25T 2/crash=0.75T periods=8"), ENGINE);
    ck_assert_uint_eq(count_events(log, 1, PCO_SOURCE_FIRE), 0);
    ck_assert_uint_eq(log->result.deliveries, 0);
    ck_assert_int_eq(log->result.verdict, PCO_VERDICT_SYNCHRONIZED);
    ck_assert_double_eq(log->result.sync_time, 0.75);
}
END_TEST

START_TEST(a_restart_clears_the_state)
{
    /* With the record kept, the second pulse would raise an alarm. */
    g_autoptr(run_log) log = log_run(
        plan_of(PROBED "rule=cutoff 1/crash=2.125T 1/restart=2.25T times=2T,2.2T,2.375T periods=4"),
        ENGINE);
    ck_assert_uint_eq(log->result.deliveries, 2);
    ck_assert_uint_eq(log->result.alarms, 0);
    const pco_event *heard = nth_event(log, 0, PCO_SOURCE_IGNORE, 0);
    ck_assert_int_eq(heard->time, 19 * T / 8);
    ck_assert_int_eq(heard->phase, T / 8);
    ck_assert_str_eq(heard->reason, "first period");
}
END_TEST

START_TEST(a_node_turns_attacker)
{
    g_autoptr(run_log) log =
        log_run(plan_of(PROBED "turn=1.5T times=0.25T,1.5T,2.25T periods=3"), ENGINE);
    ck_assert_uint_eq(count_events(log, 1, PCO_SOURCE_FIRE), 1);
    ck_assert_str_eq(nth_event(log, 1, PCO_SOURCE_STOP, 0)->reason, "turned attacker");
    ck_assert_uint_eq(log->result.attack_pulses, 2);
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_ATTACK, 0)->time, 3 * T / 2);
    ck_assert_double_eq(log->result.arc, 0);
}
END_TEST

START_TEST(a_node_goes_by_what_it_believes)
{
    /* Lambda is (20 - 4) / 4 = 4, and lambda-bar 20 - 8 = 12. */
    g_autoptr(run_log) log = log_run(
        plan_of(PROBED "rule=cutoff believed-degree=20 believed-nodes=9 times=1.5T periods=2"),
        ENGINE);
    const pco_event *heard = nth_event(log, 0, PCO_SOURCE_IGNORE, 0);
    ck_assert_int_eq(heard->tallies[0].limit, 4);
    ck_assert_int_eq(heard->tallies[1].limit, 12);
}
END_TEST

START_TEST(a_network_that_is_all_down_has_no_measures)
{
    g_autoptr(run_log) log = log_run(plan_of("platform=complete:3 crash=2T periods=20"), ENGINE);
    ck_assert_int_eq(log->result.verdict, PCO_VERDICT_NOT_SYNCHRONIZED);
    ck_assert(isnan(log->result.arc) && isnan(log->result.peak_arc));
    ck_assert(isnan(log->result.mean_error) && isnan(log->result.period_ratio));
}
END_TEST

void add_tests(TCase *tests)
{
    ON_BOTH_ENGINES(tests, a_fast_node_fires_at_a_pulse_and_one_local_period_later);
    ON_BOTH_ENGINES(tests, windows_run_on_the_nodes_own_clock);
    ON_BOTH_ENGINES(tests, a_fixed_delay_adds_to_the_latency);
    ON_BOTH_ENGINES(tests, delays_follow_their_distributions);
    ON_BOTH_ENGINES(tests, a_negative_delay_counts_as_none);
    ON_BOTH_ENGINES(tests, one_draw_serves_a_whole_pulse);
    ON_BOTH_ENGINES(tests, loss_takes_its_share_of_deliveries);
    ON_BOTH_ENGINES(tests, a_link_has_its_own_loss_and_delay);
    ON_BOTH_ENGINES(tests, a_radio_is_deaf_after_it_fires);
    ON_BOTH_ENGINES(tests, a_dropped_pulse_does_not_prolong_the_width);
    ON_BOTH_ENGINES(tests, pulses_sent_together_merge);
    ON_BOTH_ENGINES(tests, a_late_node_counts_from_its_own_start);
    ON_BOTH_ENGINES(tests, a_crash_comes_before_a_due_firing_and_leaves_the_measures);
    ON_BOTH_ENGINES(tests, a_restart_clears_the_state);
    ON_BOTH_ENGINES(tests, a_node_turns_attacker);
    ON_BOTH_ENGINES(tests, a_node_goes_by_what_it_believes);
    ON_BOTH_ENGINES(tests, a_network_that_is_all_down_has_no_measures);
}
