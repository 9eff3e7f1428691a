/* The channel and the radio, against values that follow from arithmetic. */
#include "support/probes.h"

#include <glib/gstdio.h>
#include <math.h>
#include <unistd.h>

#define T PCO_PERIOD
#define TEN "platform=complete:10 period=1s rule=conventional phase=0 airtime=1ms "
#define STAGGERED TEN "stagger=50ms compensation=auto periods=400.5 "

/* Node 1 only listens, and two attackers send when they are told. */
#define LISTENER                                                                                   \
    "period=1s rule=conventional phase=0 periods=0.9 airtime=1ms attackers=2,3 attack=script "

static pco_topology *on_a_line(const double *metres, uint32_t count)
{
    pco_topology *topology = pco_topology_new();
    for (uint32_t host = 0; host < count; host++) {
        g_autofree char *name = g_strdup_printf("%u", host + 1);
        ASSERT_OK(pco_topology_add_host(topology, name, &error));
        ASSERT_OK(pco_topology_place_host(topology, host, metres[host], 0, 0, &error));
    }
    return topology;
}

static double share_heard(pco_result result, uint32_t listeners)
{
    return (double)result.deliveries / (double)(result.pulses * listeners);
}

START_TEST(log_distance_reaches_53_9_metres)
{
    static const char SETTINGS[] = "radio=log-distance rule=conventional phase=0 periods=1";
    ck_assert_uint_eq(result_of(plan_on(on_a_line((double[]){0, 53.9}, 2), SETTINGS)).deliveries,
                      2);
    ck_assert_uint_eq(result_of(plan_on(on_a_line((double[]){0, 54}, 2), SETTINGS)).deliveries, 0);
}
END_TEST

/* At 53.909 m / 10^(4/30) the mean power is 4 dB, one deviation, above the sensitivity. */
START_TEST(fading_is_drawn_for_each_delivery)
{
    const pco_result result = result_of(
        plan_on(on_a_line((double[]){0, 39.658}, 2), "radio=log-distance fading=4 periods=3000"));
    ck_assert_double_eq_tol(share_heard(result, 1), 0.8413, 0.015);
    ck_assert_uint_eq(result.collisions, 0);
}
END_TEST

START_TEST(nodes_in_phase_hear_nothing_without_a_stagger)
{
    const pco_result result = result_of(plan_of(TEN "periods=10.5"));
    ck_assert_uint_eq(result.pulses, 100);
    ck_assert_uint_eq(result.deliveries, 0);
    ck_assert_uint_eq(result.collisions, 900);
}
END_TEST

/* A frame in the middle survives 9 others with 0.96^9. One within 1 ms of an end has more room,
 * between 0.96 and 0.98, and the mean of x^9 there is the difference of x^10 / 10 over 0.02. */
START_TEST(a_stagger_lets_most_frames_through)
{
    const double expected = 0.96 * pow(0.96, 9) + 0.04 * (pow(0.98, 10) - pow(0.96, 10)) / 0.2;
    const pco_result result = result_of(plan_of(STAGGERED));
    ck_assert_double_eq_tol(share_heard(result, 9), expected, 0.03);
    ck_assert_uint_eq(result.deliveries + result.collisions, 9 * result.pulses);
    ck_assert_int_eq(result.verdict, PCO_VERDICT_SYNCHRONIZED);
}
END_TEST

START_TEST(the_rule_sees_a_fixed_delay_however_late_the_frame)
{
    g_autoptr(run_log) log = log_of(TEN "stagger=50ms compensation=auto periods=20.5");
    pco_ticks earliest = PCO_NEVER;
    pco_ticks latest = 0;
    for (uint32_t i = 0; i < log->events->len; i++) {
        const pco_event *event = &g_array_index(log->events, pco_event, i);
        if (event->source == PCO_SOURCE_JUMP) {
            ck_assert_int_eq(pco_wrap(event->time), PERIODS(0.05) + PERIODS(0.001));
        } else if (event->source == PCO_SOURCE_FIRE) {
            ck_assert_int_eq(pco_wrap(event->time), 0);
        } else if (event->source == PCO_SOURCE_SEND) {
            earliest = MIN(earliest, pco_wrap(event->time));
            latest = MAX(latest, pco_wrap(event->time));
        }
    }
    ck_assert_int_lt(earliest, PERIODS(0.002));
    ck_assert_int_gt(latest, PERIODS(0.048));
    ck_assert_int_lt(latest, PERIODS(0.05));
}
END_TEST

START_TEST(carrier_sense_avoids_collisions_and_gives_up_at_the_end)
{
    const pco_result roomy = result_of(plan_of(STAGGERED "carrier-sense=yes"));
    ck_assert_uint_eq(roomy.collisions, 0);
    ck_assert_uint_gt(roomy.pulses, 3900);
    /* At most 3 frames of 1 ms can begin, one after another, within 3 ms. */
    const pco_result tight = result_of(plan_of(STAGGERED "carrier-sense=yes stagger=3ms"));
    ck_assert_uint_eq(tight.collisions, 0);
    ck_assert_uint_le(tight.pulses, 3 * 400);
    ck_assert_uint_ge(tight.pulses, 400);
}
END_TEST

/* Each of two nodes sends at a uniform time in the last 9 ms of the stagger. They miss each other's
 * carrier if those are within 1 ms, which has the chance 1 - (8/9)^2. Then both frames are lost.
 * If frames are too short to overlap, the first is lost all the same, to the turning radio. */
START_TEST(a_radio_is_blind_between_sensing_and_sending)
{
    static const struct {
        const char *settings;
        double frames_lost;
    } CASES[] = {{"turnaround=1ms", 2},
                 {"deaf=1ms", 2},
                 {"turnaround=0", 0},
                 {"turnaround=1ms airtime=1us", 1}};
    g_autofree char *settings =
        g_strconcat(STAGGERED "platform=complete:2 carrier-sense=yes stagger=10ms periods=10000 ",
                    CASES[_i].settings, NULL);
    const pco_result result = result_of(plan_of(settings));
    ck_assert_double_eq_tol((double)result.collisions / 10000, CASES[_i].frames_lost * 17 / 81,
                            0.025);
}
END_TEST

START_TEST(frames_collide_if_they_share_a_tick)
{
    static const struct {
        const char *times;
        uint32_t deliveries;
    } CASES[] = {{"2/times=0.25s 3/times=0.2509s", 0},
                 {"2/times=0.25s 3/times=0.251s", 2},
                 {"2/times=0.25s,0.2515s 3/times=0.2507s", 0}};
    g_autofree char *settings = g_strconcat("platform=complete:3 " LISTENER, CASES[_i].times, NULL);
    ck_assert_uint_eq(result_of(plan_of(settings)).deliveries, CASES[_i].deliveries);
}
END_TEST

/* Twice the distance is 9.03 dB weaker. */
START_TEST(the_stronger_frame_captures_the_listener)
{
    static const struct {
        const char *settings;
        uint32_t deliveries;
    } CASES[] = {{"", 1}, {"capture=9", 1}, {"capture=9.1", 0}};
    g_autofree char *settings = g_strconcat(
        LISTENER "radio=log-distance 2/times=0.2505s 3/times=0.25s ", CASES[_i].settings, NULL);
    g_autoptr(run_log) log =
        log_run(plan_on(on_a_line((double[]){0, 10, -20}, 3), settings), PCO_ENGINE_NATIVE);
    ck_assert_uint_eq(log->result.deliveries, CASES[_i].deliveries);
    ck_assert_uint_eq(count_events(log, 0, PCO_SOURCE_COLLIDE), 2 - CASES[_i].deliveries);
    if (CASES[_i].deliveries == 1) {
        ASSERT_CLOSE(pco_to_periods(nth_event(log, 0, PCO_SOURCE_JUMP, 0)->time), 0.2515);
    }
}
END_TEST

/* Each is 9.03 dB weaker, and the two together 6.02 dB. */
START_TEST(capture_goes_by_the_sum_of_the_rest)
{
    static const double METRES[] = {0, 10, -20, 20};
    static const char FOUR[] = LISTENER "radio=log-distance attackers=2,3,4 times=0.25s";
    g_autofree char *enough = g_strconcat(FOUR, " capture=6", NULL);
    g_autofree char *too_much = g_strconcat(FOUR, " capture=6.1", NULL);
    ck_assert_uint_eq(result_of(plan_on(on_a_line(METRES, 4), enough)).deliveries, 1);
    ck_assert_uint_eq(result_of(plan_on(on_a_line(METRES, 4), too_much)).deliveries, 0);
}
END_TEST

/* The node sends from 0.5 s to 0.501 s, and is deaf until 0.503 s. */
START_TEST(a_node_hears_nothing_while_it_sends_and_turns_round)
{
    static const struct {
        const char *time;
        uint32_t deliveries;
    } CASES[] = {{"0.4989s", 1}, {"0.4991s", 0}, {"0.5029s", 0}, {"0.5031s", 1}};
    g_autofree char *settings = g_strconcat(
        "platform=complete:2 " LISTENER "attackers=2 phase=0.5T deaf=2ms times=", CASES[_i].time,
        NULL);
    const pco_result result = result_of(plan_of(settings));
    ck_assert_uint_eq(result.deliveries, CASES[_i].deliveries);
    ck_assert_uint_eq(result.collisions, 1 - CASES[_i].deliveries);
}
END_TEST

START_TEST(an_attacker_may_lie_about_its_lateness)
{
    static const struct {
        const char *claim;
        double heard_at;
    } CASES[] = {{"", 0.301}, {"claimed-lateness=30ms", 0.271}, {"claimed-lateness=1s", 0.251}};
    g_autofree char *settings =
        g_strconcat("platform=complete:2 " LISTENER "attackers=2 times=0.25s stagger=50ms ",
                    CASES[_i].claim, NULL);
    g_autoptr(run_log) log = log_of(settings);
    ASSERT_CLOSE(pco_to_periods(nth_event(log, 0, PCO_SOURCE_JUMP, 0)->time), CASES[_i].heard_at);
}
END_TEST

START_TEST(a_jammer_leaves_nothing_to_hear)
{
    const pco_result result = result_of(plan_of(
        STAGGERED "periods=3.5 attackers=1 attack=flood flood.interval=0.9ms claimed-lateness=0"));
    ck_assert_uint_eq(result.deliveries, 0);
    ck_assert_uint_eq(result.pulses, 27);
}
END_TEST

#define SLEEPERS "platform=complete:4 period=1s rule=conventional phase=0 listen=20ms "

START_TEST(a_synchronized_node_sleeps_outside_its_window)
{
    const pco_result result = result_of(plan_of(SLEEPERS));
    ck_assert_double_eq_tol(result.duty_cycle, 0.02, 1e-9);
    ck_assert_double_eq_tol(result.current_ma, 0.4136, 1e-9);
    ck_assert_uint_eq(result.deliveries, 3 * result.pulses);
}
END_TEST

START_TEST(sending_takes_its_own_current)
{
    const pco_result awake = result_of(plan_of(TEN));
    ck_assert_double_eq(awake.duty_cycle, 1);
    ck_assert_double_eq_tol(awake.current_ma, 0.999 * 19.7 + 0.001 * 17, 1e-9);
    ck_assert_double_eq(result_of(plan_of("platform=complete:2")).current_ma, 19.7);
    ck_assert(isnan(result_of(plan_of("platform=complete:2 crash=1T")).current_ma));
}
END_TEST

START_TEST(a_sleeping_node_misses_a_pulse)
{
    static const char ATTACKED[] = SLEEPERS "attackers=4 attack=script periods=12 times=";
    g_autofree char *late = g_strconcat(ATTACKED, "9.5s", NULL);
    g_autoptr(run_log) log = log_of(late);
    ck_assert_uint_eq(log->result.deliveries, 2 * log->result.pulses);
}
END_TEST

/* Each hears two pulses in its window and one outside, and listens through one cycle in 128. */
START_TEST(stray_pulses_do_not_keep_a_node_awake)
{
    const pco_result result =
        result_of(plan_of("platform=complete:4 period=1s rule=quorum phase=0 listen=20ms "
                          "attackers=4 attack=periodic periodic.interval=1T periodic.start=0.3T "
                          "periods=4000 window=3900"));
    ck_assert_double_eq_tol(result.duty_cycle, 0.02 + 0.98 / 128, 0.003);
}
END_TEST

START_TEST(a_node_that_hears_too_few_listens_again)
{
    const pco_result result = result_of(plan_of(SLEEPERS "2/crash=10T 3/crash=10T 4/crash=10T"));
    ck_assert_double_eq(result.duty_cycle, 1);
}
END_TEST

/* Node 2 comes within 50 m at 50 s. Node 1 fires at 49.5 s and at 50.5 s. */
START_TEST(a_pulse_is_heard_by_those_in_range_when_it_is_sent)
{
    static const char MOVES[] = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n"
                                "$node_(1) set X_ 100\n$node_(1) set Y_ 0\n"
                                "$ns_ at 0 \"$node_(1) setdest 0 0 1\"\n";
    g_autofree char *path = NULL;
    close(g_file_open_tmp("pco-XXXXXX.ns2", &path, NULL));
    ck_assert(g_file_set_contents(path, MOVES, -1, NULL));
    g_autofree char *settings = g_strconcat(
        "range=50 period=1s periods=52 rule=conventional phase=0.5T platform=", path, NULL);
    g_autoptr(run_log) log = log_of(settings);
    g_unlink(path);
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_JUMP, 0)->time, 50 * T + T / 2);
    ck_assert_uint_eq(log->result.deliveries, 4);
    ck_assert_uint_eq(log->result.degree, 0);
}
END_TEST

START_TEST(the_preset_is_its_attributes)
{
    assert_same_run(STAGGERED "periods=3 airtime=544us deaf=192us clock-hz=32768",
                    "platform=complete:10 period=1s rule=conventional phase=0 stagger=50ms "
                    "compensation=auto periods=3 preset=802.15.4");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, log_distance_reaches_53_9_metres);
    tcase_add_test(tests, fading_is_drawn_for_each_delivery);
    tcase_add_test(tests, nodes_in_phase_hear_nothing_without_a_stagger);
    tcase_add_test(tests, a_stagger_lets_most_frames_through);
    tcase_add_test(tests, the_rule_sees_a_fixed_delay_however_late_the_frame);
    tcase_add_test(tests, carrier_sense_avoids_collisions_and_gives_up_at_the_end);
    tcase_add_loop_test(tests, a_radio_is_blind_between_sensing_and_sending, 0, 4);
    tcase_add_loop_test(tests, frames_collide_if_they_share_a_tick, 0, 3);
    tcase_add_loop_test(tests, the_stronger_frame_captures_the_listener, 0, 3);
    tcase_add_test(tests, capture_goes_by_the_sum_of_the_rest);
    tcase_add_loop_test(tests, a_node_hears_nothing_while_it_sends_and_turns_round, 0, 4);
    tcase_add_loop_test(tests, an_attacker_may_lie_about_its_lateness, 0, 3);
    tcase_add_test(tests, a_jammer_leaves_nothing_to_hear);
    tcase_add_test(tests, a_synchronized_node_sleeps_outside_its_window);
    tcase_add_test(tests, sending_takes_its_own_current);
    tcase_add_test(tests, a_sleeping_node_misses_a_pulse);
    tcase_add_test(tests, stray_pulses_do_not_keep_a_node_awake);
    tcase_add_test(tests, a_node_that_hears_too_few_listens_again);
    tcase_add_test(tests, a_pulse_is_heard_by_those_in_range_when_it_is_sent);
    tcase_add_test(tests, the_preset_is_its_attributes);
}
