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

/* The first pulse of each volley sets the node off, and the wait begins anew. */
START_TEST(a_volley_goes_on_after_its_victims_fire)
{
    g_autoptr(run_log) log =
        run("platform=complete:2 rule=conventional coupling=1 phase=0.5T attackers=2 attack=volley "
            "volley.wait=0.75T volley.pulses=3 volley.gap=0.0625T periods=2.2");
    ck_assert_uint_eq(log->result.attack_pulses, 6);
    for (uint32_t i = 0; i < 6; i++) {
        ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_ATTACK, i)->time,
                         (i < 3 ? 5 * T / 4 : 2 * T) + i % 3 * T / 16);
    }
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

/* `msr` moves only at pi, so two nodes that start at 0.3 T first fire at 0.7 T. */
static const struct {
    const char *lag;
    double first;
    double second;
} OFFSETS[] = {{"offset.lag=0.1T", 0.8, 0.8},
               {"offset.lag=-0.1T", 0.6, 0.6},
               {"offset.lag=0.1T offset.split=yes", 0.8, 0.6}};

START_TEST(offset_keeps_its_lag_to_the_victims_firing)
{
    g_autofree char *settings = g_strconcat("platform=complete:4 rule=msr phase=0.3T periods=1 "
                                            "attackers=3,4 attack=offset ",
                                            OFFSETS[_i].lag, NULL);
    g_autoptr(run_log) log = run(settings);
    ck_assert_double_eq_tol(pco_to_periods(nth_event(log, 2, PCO_SOURCE_ATTACK, 0)->time),
                            OFFSETS[_i].first, 1e-9);
    ck_assert_double_eq_tol(pco_to_periods(nth_event(log, 3, PCO_SOURCE_ATTACK, 0)->time),
                            OFFSETS[_i].second, 1e-9);
}
END_TEST

/* The victims never move, and fire at 0.7 T and each period after. */
START_TEST(seesaw_has_an_early_half_and_a_late_one_that_change_sides)
{
    g_autoptr(run_log) log =
        run("platform=complete:6 rule=table table.points=0:0,2pi:0 phase=0.3T periods=3 "
            "attackers=3,4,5,6 attack=seesaw seesaw.lag=0.1T seesaw.swap=2T");
    static const double TIMES[2][3] = {{0.6, 1.6, 2.8}, {0.8, 1.8, 2.6}};
    for (uint32_t member = 0; member < 4; member++) {
        for (uint32_t pulse = 0; pulse < 3; pulse++) {
            const pco_event *event = nth_event(log, 2 + member, PCO_SOURCE_ATTACK, pulse);
            ck_assert_double_eq_tol(pco_to_periods(event->time), TIMES[member / 2][pulse], 1e-9);
        }
    }
}
END_TEST

/* Under `conventional` a pulse at the phase 0.2 T takes l times that off each period. */
START_TEST(offset_follows_victims_that_it_moves)
{
    const pco_result result =
        result_of(plan_of("platform=complete:3 rule=conventional coupling=0.5 "
                          "phase=0 attackers=3 attack=offset"));
    ck_assert_double_eq_tol(result.period_ratio, 1.1, 1e-9);
}
END_TEST

/* Each answers a pulse later, so `colluding` sees no gain. Node 1 reaches only part of the ring. */
static const char *const DEFERRED[] = {"rule=midpoint midpoint.f=0",
                                       "rule=msr msr.f=0 believed-degree=7", "rule=rfa"};

START_TEST(lookahead_sees_through_a_deferred_answer)
{
    g_autofree char *blind = g_strconcat(
        "platform=ring:9:6 period=1s phase=0 attackers=1 attack=colluding ", DEFERRED[_i], NULL);
    const pco_result unharmed = result_of(plan_of(blind));
    ck_assert_uint_eq(unharmed.attack_pulses, 0);
    ck_assert_double_eq(unharmed.spread, 0);
    g_autofree char *seeing = g_strconcat(blind, " attack=lookahead", NULL);
    ck_assert_double_gt(result_of(plan_of(seeing)).spread, 0.005);
}
END_TEST

/* The nodes hear nothing for 0.9 T after they fire, so a pulse before then would be wasted. */
START_TEST(lookahead_knows_when_its_victims_are_deaf)
{
    g_autoptr(run_log) log =
        run("platform=complete:3 rule=conventional phase=0.99T deaf=0.9T periods=6 "
            "attackers=3 attack=lookahead lookahead.goal=period");
    ck_assert_uint_ge(log->result.attack_pulses, 4);
    pco_ticks firing = 0;
    for (uint32_t index = 0; index < log->events->len; index++) {
        const pco_event *event = &g_array_index(log->events, pco_event, index);
        firing = event->source == PCO_SOURCE_FIRE ? event->time : firing;
        ck_assert(event->source != PCO_SOURCE_ATTACK || firing == 0 ||
                  event->time - firing >= PERIODS(0.9));
    }
}
END_TEST

/* `byz20` holds a node at 2 pi until the instant settles, and then sends it to pi. So a pulse takes
 * node 1 from 0.55 T nearer to the others, at 0.45 T, and only on its way does the arc grow. */
START_TEST(a_forecast_settles)
{
    const pco_result result = result_of(
        plan_of("platform=complete:4 rule=byz20 believed-nodes=30 believed-degree=21 1/phase=0.55T "
                "2/phase=0.45T 3/phase=0.45T periods=0.04 attackers=4 attack=solo"));
    ck_assert_uint_eq(result.attack_pulses, 0);
}
END_TEST

/* A clock that is 10% slow needs a gap of T/1.8, and the delay can take 0.05 T off that. */
static const char *const STEALTHY[] = {
    "attack=lookahead", "attack=offset offset.lag=0.3T coupling=0.9",
    "attack=colluding stealthy=yes", "attack=flood stealthy=yes"};

START_TEST(stealth_holds_under_drift_and_delay)
{
    g_autofree char *settings = g_strconcat("platform=ring:9:6 rule=conventional 2/drift=-100000 "
                                            "delay=uniform:0:0.05T attackers=1 ",
                                            STEALTHY[_i], NULL);
    g_autoptr(run_log) log = run(settings);
    const uint32_t count = count_events(log, 0, PCO_SOURCE_ATTACK);
    ck_assert_uint_gt(count, 10);
    for (uint32_t pulse = 1; pulse < count; pulse++) {
        const pco_ticks gap = nth_event(log, 0, PCO_SOURCE_ATTACK, pulse)->time -
                              nth_event(log, 0, PCO_SOURCE_ATTACK, pulse - 1)->time;
        ck_assert_double_gt(pco_to_periods(gap), 1 / 1.8 + 0.05 - 1e-9);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, solo_sends_in_the_first_opening);
    tcase_add_test(tests, colluders_send_together_when_that_gains_most);
    tcase_add_test(tests, an_attacker_without_gain_stays_silent_and_says_so);
    tcase_add_test(tests, burst_waits_for_the_last_legitimate_pulse);
    tcase_add_test(tests, a_volley_goes_on_after_its_victims_fire);
    tcase_add_test(tests, periodic_keeps_its_interval);
    tcase_add_test(tests, random_draws_its_own_gaps);
    tcase_add_test(tests, each_pulse_past_the_in_degree_is_one_alarm);
    tcase_add_test(tests, silent_sends_nothing_and_still_counts_in_the_degree);
    tcase_add_test(tests, every_neighbour_of_a_jammer_raises_alarms);
    tcase_add_test(tests, a_network_that_a_jammer_holds_still_is_not_synchronized);
    tcase_add_test(tests, seesaw_has_an_early_half_and_a_late_one_that_change_sides);
    tcase_add_loop_test(tests, offset_keeps_its_lag_to_the_victims_firing, 0, PCO_COUNT(OFFSETS));
    tcase_add_test(tests, offset_follows_victims_that_it_moves);
    tcase_add_loop_test(tests, lookahead_sees_through_a_deferred_answer, 0, PCO_COUNT(DEFERRED));
    tcase_add_test(tests, lookahead_knows_when_its_victims_are_deaf);
    tcase_add_test(tests, a_forecast_settles);
    tcase_add_loop_test(tests, stealth_holds_under_drift_and_delay, 0, PCO_COUNT(STEALTHY));
}
