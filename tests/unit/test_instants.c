/* Small networks on both engines, against times worked out by hand. */
#include "support/runs.h"

#include <math.h>

#define T PCO_PERIOD

static pco_topology *hosts(uint32_t count)
{
    pco_topology *topology = pco_topology_new();
    for (uint32_t host = 1; host <= count; host++) {
        g_autofree char *name = g_strdup_printf("%u", host);
        ASSERT_OK(pco_topology_add_host(topology, name, &error));
    }
    return topology;
}

static void link_to(pco_topology *topology, uint32_t from, uint32_t to, double seconds)
{
    ASSERT_OK(pco_topology_add_link(topology, from, to, seconds, &error));
}

START_TEST(a_lone_node_fires_each_period_up_to_the_last_tick)
{
    g_autoptr(run_log) log = log_run(plan_of("platform=complete:1 phase=0 periods=3"), ENGINE);
    ck_assert_uint_eq(log->result.pulses, 3);
    ck_assert_int_eq(nth_event(log, 0, PCO_SOURCE_FIRE, 2)->time, 3 * T);
    ck_assert_int_eq(log->result.verdict, PCO_VERDICT_SYNCHRONIZED);
    ck_assert_double_eq(log->result.sync_time, 0);
    ck_assert(isnan(log->result.mean_error));
}
END_TEST

START_TEST(a_due_firing_comes_before_the_pulses_of_its_instant)
{
    g_autoptr(run_log) log =
        log_run(plan_of("platform=complete:3 rule=conventional phase=0.5T periods=1"), ENGINE);
    static const pco_source ORDER[] = {PCO_SOURCE_FIRE, PCO_SOURCE_JUMP, PCO_SOURCE_JUMP};
    ck_assert_uint_eq(log->events->len, 3 + 9);
    for (uint32_t i = 0; i < 9; i++) {
        const pco_event *event = &g_array_index(log->events, pco_event, 3 + i);
        ck_assert_int_eq(event->time, T / 2);
        ck_assert_uint_eq(event->node, i / 3);
        ck_assert_int_eq(event->source, ORDER[i % 3]);
        ck_assert_int_eq(event->phase, 0);
    }
}
END_TEST

START_TEST(pulses_of_one_instant_apply_one_by_one)
{
    g_autoptr(run_log) log = log_run(plan_of("platform=complete:4 rule=conventional coupling=0.5 "
                                             "phase=0.75T 4/phase=0 periods=0.25"),
                                     ENGINE);
    ck_assert_int_eq(nth_event(log, 3, PCO_SOURCE_JUMP, 0)->phase, T / 8);
    ck_assert_int_eq(nth_event(log, 3, PCO_SOURCE_JUMP, 1)->phase, T / 16);
    ck_assert_int_eq(nth_event(log, 3, PCO_SOURCE_JUMP, 2)->phase, T / 32);
    ck_assert_double_eq_tol(log->result.arc, PCO_TWO_PI / 32, 1e-15);
}
END_TEST

START_TEST(a_cascade_of_thirty_nodes_takes_one_instant)
{
    pco_topology *chain = hosts(30);
    for (uint32_t node = 29; node > 0; node--) {
        link_to(chain, node, node - 1, 0);
    }
    g_autoptr(run_log) log = log_run(
        plan_on(chain, "rule=conventional coupling=1 phase=0.5T 30/phase=0.75T periods=1"), ENGINE);
    for (uint32_t node = 0; node < 30; node++) {
        ck_assert_uint_eq(count_events(log, node, PCO_SOURCE_FIRE), 1);
        ck_assert_int_eq(nth_event(log, node, PCO_SOURCE_FIRE, 0)->time, T / 4);
    }
    ck_assert_uint_eq(log->result.deliveries, 29);
    ck_assert_double_eq(log->result.arc, 0);
}
END_TEST

/* Node 1 hears 11 nodes and reaches 9 of them: its degree is 9, and its detector allows 11. */
START_TEST(thresholds_use_the_lesser_degree_and_the_detector_the_in_degree)
{
    pco_topology *star = hosts(12);
    for (uint32_t node = 1; node < 12; node++) {
        link_to(star, node, 0, 0);
        if (node <= 9) {
            link_to(star, 0, node, 0);
        }
    }
    g_autoptr(run_log) log =
        log_run(plan_on(star, "rule=cutoff-local phase=0.5T periods=1.5"), ENGINE);
    ck_assert_uint_eq(log->result.degree, 0);
    ck_assert_uint_eq(log->result.alarms, 0);
    ck_assert_uint_eq(count_events(log, 0, PCO_SOURCE_JUMP), 6);
    char reason[100];
    pco_event_reason(nth_event(log, 0, PCO_SOURCE_IGNORE, 11), reason, sizeof reason);
    ck_assert_str_eq(reason, "lower test: count 0 against limit 1");
    pco_event_reason(nth_event(log, 0, PCO_SOURCE_IGNORE, 15), reason, sizeof reason);
    ck_assert_str_eq(reason, "upper test: count 10 against limit 7");
    ck_assert_uint_eq(count_events(log, 11, PCO_SOURCE_IGNORE), 0);
}
END_TEST

START_TEST(a_link_of_ten_milliseconds_delivers_after_ten)
{
    pco_topology *pair = hosts(2);
    link_to(pair, 0, 1, 0.010);
    g_autoptr(run_log) log = log_run(plan_on(pair, "period=1s 1/phase=0.5T periods=1"), ENGINE);
    /* 2^40 / 100 = 10995116277.76 */
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_IGNORE, 0)->time, T / 2 + 10995116278);
}
END_TEST

/* Sender k has a latency of (41 - k) * 5 / 64 periods, up to 3.125, and all fire at 1/128. */
START_TEST(many_pulses_in_flight_each_arrive_on_time)
{
    pco_topology *funnel = hosts(41);
    for (uint32_t node = 1; node <= 40; node++) {
        link_to(funnel, node, 0, (41 - node) * 5 / 64.0);
    }
    g_autoptr(run_log) log =
        log_run(plan_on(funnel, "rule=conventional period=1s phase=0.9921875T periods=6"), ENGINE);
    uint32_t arrival = 0;
    for (int64_t sixty_fourths = 0; sixty_fourths < 6 * 64; sixty_fourths++) {
        for (int64_t left = sixty_fourths; left > 0; left -= 64) {
            if (left % 5 == 0 && left <= 200) {
                ck_assert_int_eq(nth_event(log, 0, PCO_SOURCE_JUMP, arrival++)->time,
                                 T / 128 + sixty_fourths * (T / 64));
            }
        }
    }
    ck_assert_uint_gt(arrival, 150);
    ck_assert_uint_eq(log->result.deliveries, arrival);
}
END_TEST

START_TEST(ticks_stay_exact_to_the_end_of_the_longest_run)
{
    pco_topology *pair = hosts(3);
    link_to(pair, 0, 1, 0x1p-40);
    link_to(pair, 2, 1, 0);
    g_autoptr(run_log) log =
        log_run(plan_on(pair, "rule=conventional period=1s phase=0 periods=4096 "
                              "attackers=3 attack=script times=4095.5T,4096T"),
                ENGINE);
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_JUMP, 4094)->time, 4095 * T + 1);
    ck_assert_int_eq(nth_event(log, 1, PCO_SOURCE_JUMP, 4096)->time, 4096 * T);
    ck_assert_uint_eq(log->result.deliveries, 4097);
}
END_TEST

START_TEST(simgrid_refuses_a_longer_run_and_points_to_the_native_engine)
{
    pco_plan *plan = plan_of("platform=complete:2 periods=4097");
    pco_simulation *simulation = NULL;
    pco_error error;
    ck_assert_int_eq(pco_simulation_new(plan, PCO_ENGINE_SIMGRID, &simulation, &error),
                     PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "at most 4096 periods");
    ASSERT_CONTAINS(error.message, "--engine native");
    pco_plan_free(plan);
}
END_TEST

START_TEST(too_many_pulses_in_flight_are_refused_at_once)
{
    pco_plan *plan = plan_of("platform=complete:200 periods=100000 delay=10000T");
    pco_simulation *simulation = NULL;
    pco_error error;
    ck_assert_int_eq(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, &error),
                     PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "at most 268435456 pulses in flight");
    pco_plan_free(plan);
}
END_TEST

static bool stop_at_third(const pco_event *event, void *seen)
{
    (void)event;
    return ++*(uint32_t *)seen < 3;
}

START_TEST(an_observer_can_stop_a_run)
{
    pco_plan *plan = plan_of("platform=complete:5 periods=4000");
    pco_simulation *simulation = NULL;
    uint32_t seen = 0;
    ASSERT_OK(pco_simulation_new(plan, ENGINE, &simulation, &error));
    pco_simulation_on_event(simulation, PCO_SOURCE_BIT(PCO_SOURCE_FIRE), stop_at_third, &seen);
    ck_assert_int_eq(pco_simulation_run(simulation, NULL), PCO_STOPPED);
    ck_assert_uint_eq(seen, 3);
    ck_assert_ptr_null(pco_simulation_result(simulation));
    pco_simulation_free(simulation);
    pco_plan_free(plan);
}
END_TEST

void add_tests(TCase *tests)
{
    ON_BOTH_ENGINES(tests, a_lone_node_fires_each_period_up_to_the_last_tick);
    ON_BOTH_ENGINES(tests, a_due_firing_comes_before_the_pulses_of_its_instant);
    ON_BOTH_ENGINES(tests, pulses_of_one_instant_apply_one_by_one);
    ON_BOTH_ENGINES(tests, a_cascade_of_thirty_nodes_takes_one_instant);
    ON_BOTH_ENGINES(tests, thresholds_use_the_lesser_degree_and_the_detector_the_in_degree);
    ON_BOTH_ENGINES(tests, a_link_of_ten_milliseconds_delivers_after_ten);
    ON_BOTH_ENGINES(tests, many_pulses_in_flight_each_arrive_on_time);
    ON_BOTH_ENGINES(tests, ticks_stay_exact_to_the_end_of_the_longest_run);
    tcase_add_test(tests, simgrid_refuses_a_longer_run_and_points_to_the_native_engine);
    tcase_add_test(tests, too_many_pulses_in_flight_are_refused_at_once);
    ON_BOTH_ENGINES(tests, an_observer_can_stop_a_run);
}
