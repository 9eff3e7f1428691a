/* Timer resolution, wander, rate control, compensation and the chance of sending, against values
 * that follow from arithmetic. */
#include "support/probes.h"

#include <math.h>
#include <pco/plugin.h>

#define T PCO_PERIOD
#define PAIR "platform=complete:2 period=1s rule=conventional coupling=0.3 "
#define CRYSTALS PAIR "phase=0 1/drift=40 2/drift=-40 periods=200 "
#define LONE "platform=complete:1 period=1s phase=0 "

static double peak_microseconds(const char *settings)
{
    return result_of(plan_of(settings)).peak_arc / PCO_TWO_PI * 1e6;
}

/* The gap grows by 80 us a period, and two jumps leave 0.7 * 0.7 of it: 80 / 0.51. */
START_TEST(rate_control_takes_out_the_drift)
{
    ck_assert_double_eq_tol(peak_microseconds(CRYSTALS), 157, 0.5);
    ck_assert_double_lt(peak_microseconds(CRYSTALS "rate-gain=0.1"), 1);
    ck_assert_double_lt(peak_microseconds(CRYSTALS "rate-gain=0.5"), 1);
}
END_TEST

/* Each clock can make up 10 of its 40 ppm, which leaves 60 us a period. */
START_TEST(the_rate_stays_within_its_limit)
{
    ck_assert_double_eq_tol(peak_microseconds(CRYSTALS "rate-gain=0.1 rate-limit=10"), 60 / 0.51,
                            0.5);
}
END_TEST

/* Every pulse comes late and pulls back, so both clocks slow down for as long as they may. */
START_TEST(delay_makes_the_clocks_run_away_together)
{
    const pco_result result =
        result_of(plan_of(PAIR "phase=0 delay=10ms rate-gain=0.1 rate-limit=500"));
    ck_assert_double_eq_tol(result.period_ratio, 1 / (1 - 500e-6) + 0.003, 1e-7);
}
END_TEST

static pco_reaction stay(G_GNUC_UNUSED void *state, const pco_view *view)
{
    return pco_move_to(view->phase);
}

static int64_t hurry(G_GNUC_UNUSED const void *state, G_GNUC_UNUSED const pco_view *view)
{
    return 300000;
}

START_TEST(a_rule_may_set_the_rate)
{
    static const pco_rule RULE = {PCO_DESCRIPTOR(pco_rule), .name = "hasty", .summary = "a test",
                                  .source = "a test",       .pulse = stay,   .rate = hurry};
    static const pco_plugin PLUGIN = {PCO_DESCRIPTOR(pco_plugin), .rules = &RULE, .rule_count = 1};
    pco_registry *registry = pco_registry_new();
    ASSERT_OK(pco_registry_add(registry, &PLUGIN, &error));
    pco_scenario *scenario = pco_scenario_new(registry);
    apply_settings(scenario, LONE "rule=hasty");
    pco_plan *plan = NULL;
    ASSERT_OK(pco_plan_new(scenario, &plan, &error));
    ck_assert_double_eq_tol(result_of(plan).period_ratio, 1 / (1 + 200e-6), 1e-10);
    pco_scenario_free(scenario);
    pco_registry_free(registry);
}
END_TEST

START_TEST(compensation_takes_out_a_known_delay)
{
    static const struct {
        const char *settings;
        double period;
    } CASES[] = {
        {PAIR "phase=0 delay=10ms", 1.003},
        {PAIR "phase=0 delay=10ms compensation=10ms", 1},
        {PAIR "phase=0 delay=10ms compensation=4ms", 1.0018},
        {PAIR "phase=0 delay=10ms latency=5ms stagger=20ms compensation=auto", 1},
    };
    ASSERT_CLOSE(result_of(plan_of(CASES[_i].settings)).period_ratio, CASES[_i].period);
}
END_TEST

/* The rule sees 0.89, and moves by 0.055. That takes the node 0.045 into its next cycle. */
START_TEST(a_compensated_jump_goes_on_past_two_pi)
{
    g_autoptr(run_log) log =
        log_of_pulses("rule=conventional coupling=0.5 compensation=0.1T", 0.99, "0");
    ASSERT_CLOSE(firing_time(log, 0, 0), 0);
    ASSERT_CLOSE(firing_time(log, 0, 1), 1 - 0.045);
}
END_TEST

/* It has fired, and the rule sees 0.95: the jump of 0.025 must not make it fire again. */
START_TEST(a_compensated_jump_does_not_fire_twice)
{
    g_autoptr(run_log) log =
        log_of_pulses("rule=conventional coupling=0.5 compensation=0.1T", 0.05, "0");
    ASSERT_CLOSE(firing_time(log, 0, 0), 1 - 0.075);
}
END_TEST

/* It is due at 0.69, 1.69 and so on, and a period is no whole number of counts. */
START_TEST(a_node_fires_at_the_first_count_and_keeps_the_remainder)
{
    g_autoptr(run_log) log = log_of("platform=complete:1 period=1s phase=0.31T clock-hz=4.5");
    for (uint32_t firing = 0; firing < 20; firing++) {
        ASSERT_CLOSE(firing_time(log, 0, firing), ceil((0.69 + firing) * 4.5) / 4.5);
    }
}
END_TEST

START_TEST(an_arrival_is_read_at_the_count_before_it)
{
    g_autoptr(run_log) log =
        log_of_pulses("period=1s rule=conventional coupling=0.5 clock-hz=8", 0, "0.37s");
    const pco_event *jump = nth_event(log, 0, PCO_SOURCE_JUMP, 0);
    ck_assert_int_eq(jump->phase_before, T / 4);
    ck_assert_int_eq(jump->phase, T / 8);
}
END_TEST

START_TEST(a_jump_to_two_pi_fires_at_the_next_count)
{
    g_autoptr(run_log) log =
        log_of_pulses("period=1s rule=conventional coupling=1 clock-hz=8", 0, "0.7s");
    ASSERT_CLOSE(firing_time(log, 0, 0), 0.75);
    ASSERT_CLOSE(firing_time(log, 0, 1), 0.625 + 1);
}
END_TEST

/* The phase goes from 0 to 2 pi, which is no move round the circle. */
START_TEST(a_jump_of_a_whole_period_fires_too)
{
    g_autoptr(run_log) log = log_of_pulses("period=1s rule=ms ms.eps=1 clock-hz=8", 0, "0.1s");
    ASSERT_CLOSE(firing_time(log, 0, 0), 0.125);
}
END_TEST

/* A step has a deviation of 5 ppm times the root of 4 s, and shows in the length of a cycle. */
START_TEST(wander_is_a_random_walk_of_the_drift)
{
    enum { CYCLES = 2000 };
    g_autoptr(run_log) log = log_of("platform=complete:1 period=4s phase=0 wander=5 periods=2003");
    g_autofree double *times = g_new(double, CYCLES + 2);
    for (uint32_t firing = 0; firing < CYCLES + 2; firing++) {
        times[firing] = pco_to_periods(g_array_index(log->events, pco_event, firing + 1).time);
    }
    /* Over ten steps at a time, as a cycle may straddle one. */
    double squares = 0;
    for (uint32_t i = 0; i + 11 < CYCLES; i += 10) {
        const double change = (times[i + 11] - times[i + 10]) - (times[i + 1] - times[i]);
        squares += change * change;
    }
    ck_assert_double_eq_tol(sqrt(squares / CYCLES), 10e-6, 1.5e-6);
}
END_TEST

typedef struct {
    pco_event newest[4];
    uint32_t compared;
} phase_check;

static bool keep_newest(const pco_event *event, void *check)
{
    ((phase_check *)check)->newest[event->node] = *event;
    return true;
}

/* The measures' clock is rounded to 1 ppb, which is 550 ticks in a period at most. */
static bool compare_phases(const pco_sample *sample, void *user)
{
    phase_check *check = user;
    for (uint32_t node = 0; node < PCO_COUNT(check->newest); node++) {
        const pco_event *event = &check->newest[node];
        if (event->time == sample->time && event->phase != PCO_NO_PHASE) {
            ck_assert_int_le(pco_wrap(sample->phases[node] - event->phase + 1000), 2000);
            check->compared++;
        }
    }
    return true;
}

START_TEST(the_measures_follow_clocks_that_change_their_rate)
{
    pco_plan *plan = plan_of(PAIR "platform=complete:4 drift=uniform:-9000:9000 wander=500 "
                                  "rate-gain=0.3 rate-limit=20000 2/crash=7.5T 2/restart=9.25T");
    pco_simulation *simulation = NULL;
    phase_check check = {0};
    ASSERT_OK(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, &error));
    pco_simulation_on_event(simulation, PCO_ALL_SOURCES, keep_newest, &check);
    pco_simulation_on_sample(simulation, T, PCO_SAMPLE_MOVES | PCO_SAMPLE_PHASES, compare_phases,
                             &check);
    ASSERT_OK(pco_simulation_run(simulation, &error));
    ck_assert_uint_gt(check.compared, 100);
    pco_simulation_free(simulation);
    pco_plan_free(plan);
}
END_TEST

START_TEST(a_node_sends_with_its_chance_and_keeps_time)
{
    const pco_result result = result_of(plan_of(LONE "send-probability=0.25 periods=4000"));
    ck_assert_double_eq_tol((double)result.pulses, 1000, 3 * sqrt(4000 * 0.25 * 0.75));
    ck_assert_int_eq(result.verdict, PCO_VERDICT_SYNCHRONIZED);
    ck_assert_uint_eq(result_of(plan_of(LONE "send-probability=0")).pulses, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, rate_control_takes_out_the_drift);
    tcase_add_test(tests, the_rate_stays_within_its_limit);
    tcase_add_test(tests, delay_makes_the_clocks_run_away_together);
    tcase_add_test(tests, a_rule_may_set_the_rate);
    tcase_add_loop_test(tests, compensation_takes_out_a_known_delay, 0, 4);
    tcase_add_test(tests, a_compensated_jump_goes_on_past_two_pi);
    tcase_add_test(tests, a_compensated_jump_does_not_fire_twice);
    tcase_add_test(tests, a_node_fires_at_the_first_count_and_keeps_the_remainder);
    tcase_add_test(tests, an_arrival_is_read_at_the_count_before_it);
    tcase_add_test(tests, a_jump_to_two_pi_fires_at_the_next_count);
    tcase_add_test(tests, a_jump_of_a_whole_period_fires_too);
    tcase_add_test(tests, wander_is_a_random_walk_of_the_drift);
    tcase_add_test(tests, the_measures_follow_clocks_that_change_their_rate);
    tcase_add_test(tests, a_node_sends_with_its_chance_and_keeps_time);
}
