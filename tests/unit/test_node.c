/* The node alone, driven tick by tick, against values worked out by hand. */
#include "config/built_ins.h"
#include "node/cutoff.h"
#include "node/oscillator.h"
#include "support/suite.h"

#define T PCO_PERIOD

enum { MOST_IN_DEGREE = 30 };

static const pco_value PAPER_VALUES[] = {
    [CUTOFF_SHORT_WINDOW] = {.ticks = T / 4},
    [CUTOFF_LONG_WINDOW] = {.ticks = 3 * T / 4},
    [CUTOFF_SHARED_ATTRIBUTES] = {.integer = 9},
};
static const pco_settings HALF_COUPLING = {.coupling = PCO_FRACTION_ONE / 2,
                                           .values = PAPER_VALUES};

static oscillator node;
static cutoff_gate gate;
static node_step last_step;

static void keep_step(void *context, const oscillator *stepped, const node_step *step)
{
    (void)context, (void)stepped;
    last_step = *step;
}

static const node_observer OBSERVER = {keep_step, NULL, true};
static const oscillator_options NO_OPTIONS;

static void start(const pco_rule *rule, uint32_t nodes, uint32_t degree)
{
    static pco_ticks record[2 * MOST_IN_DEGREE + 1];
    node = (oscillator){.view = {.record = {record, oscillator_record_capacity(degree), 0},
                                 .settings = &HALF_COUPLING,
                                 .degree = degree,
                                 .nodes = nodes},
                        .rule = rule,
                        .state = &gate,
                        .options = &NO_OPTIONS};
    oscillator_start(&node, 0);
}

/* The paper's example: lambda is 1, and lambda-bar 7. */
static void start_example(void)
{
    start(&rule_cutoff, 11, 9);
}

/* Returns the reason why the last of the pulses was ignored, or "used". */
static const char *hear(pco_ticks time, uint32_t pulses)
{
    node.view.now = time;
    for (uint32_t i = 0; i < pulses; i++) {
        node.view.phase = T / 4;
        oscillator_hear(&node, time, 1, &OBSERVER);
    }
    const pco_reaction reaction = last_step.reaction;
    ck_assert_int_eq(node.view.phase, (reaction.actions & PCO_IGNORE) != 0 ? T / 4 : T / 8);
    return (reaction.actions & PCO_IGNORE) != 0 ? reaction.reason : "used";
}

START_TEST(thresholds_follow_the_formulas)
{
    static const struct {
        const pco_rule *rule;
        uint32_t nodes, degree;
        int32_t lambda, lambda_bar;
    } CASES[] = {
        {&rule_cutoff, 11, 9, 1, 7},         {&rule_cutoff, 30, 24, 2, 20},
        {&rule_cutoff, 30, 18, 0, 18},       {&rule_cutoff, 30, 14, -1, 16},
        {&rule_cutoff, 30, 11, -1, 13},      {&rule_cutoff, 30, 10, -2, 14},
        {&rule_cutoff_local, 30, 26, 2, 22}, {&rule_cutoff_local, 999, 27, 3, 21},
    };
    for (uint32_t i = 0; i < PCO_COUNT(CASES); i++) {
        start(CASES[i].rule, CASES[i].nodes, CASES[i].degree);
        ck_assert_int_eq(gate.lambda, CASES[i].lambda);
        ck_assert_int_eq(gate.lambda_bar, CASES[i].lambda_bar);
    }
}
END_TEST

START_TEST(a_pulse_at_exactly_one_period_is_ignored_but_recorded)
{
    start_example();
    ck_assert_str_eq(hear(T, 2), "first period");
    ck_assert_str_eq(hear(T + 1, 1), "used");
}
END_TEST

START_TEST(the_short_window_is_open_on_the_left_and_closed_on_the_right)
{
    start_example();
    ck_assert_str_eq(hear(2 * T, 1), "lower test");
    ck_assert_str_eq(hear(2 * T + T / 4, 1), "lower test");
    ck_assert_str_eq(hear(2 * T + T / 2 - 1, 1), "used");
    ck_assert_str_eq(hear(4 * T, 1), "lower test");
    ck_assert_str_eq(hear(4 * T, 1), "used");
}
END_TEST

START_TEST(the_long_window_is_open_on_the_left_and_closed_on_the_right)
{
    start_example();
    hear(2 * T, 6);
    ck_assert_str_eq(hear(2 * T + 3 * T / 4 - 1, 2), "upper test");
    start_example();
    hear(2 * T, 6);
    ck_assert_str_eq(hear(2 * T + 3 * T / 4, 2), "used");
    start_example();
    ck_assert_str_eq(hear(2 * T, 7), "used");
    ck_assert_str_eq(hear(2 * T, 1), "upper test");
}
END_TEST

START_TEST(a_negative_lambda_passes_every_pulse)
{
    start(&rule_cutoff, 100, 2);
    ck_assert_str_eq(hear(2 * T, 1), "used");
    ck_assert_str_eq(hear(2 * T, 40), "used");
}
END_TEST

START_TEST(the_record_keeps_the_newest_pulses)
{
    start(&rule_conventional, 3, 2);
    for (pco_ticks time = 1; time <= 8; time++) {
        hear(time, 1);
    }
    ck_assert_uint_eq(pco_record_count(&node.view.record, 0), 5);
    ck_assert_uint_eq(pco_record_count(&node.view.record, 6), 2);
    ck_assert_int_eq(pco_record_newest(&node.view.record, 5), 4);
}
END_TEST

START_TEST(a_phase_of_exactly_pi_is_pulled_back)
{
    ck_assert_int_eq(pco_attract(T / 2, PCO_FRACTION_ONE / 2), T / 4);
    ck_assert_int_eq(pco_attract(T / 2 + 1, PCO_FRACTION_ONE / 2), 3 * T / 4 + 1);
    ck_assert_int_eq(pco_attract(T / 2, PCO_FRACTION_ONE), 0);
    ck_assert_int_eq(pco_attract(T / 2 + 1, PCO_FRACTION_ONE), T);
}
END_TEST

START_TEST(a_jump_is_rounded_up)
{
    ck_assert_int_eq(pco_attract(1, 1), 0);
    ck_assert_int_eq(pco_attract(T - 1, 1), T);
    ck_assert_int_eq(pco_attract(5, PCO_FRACTION_ONE / 4), 3);
    ck_assert_int_eq(pco_attract(0, PCO_FRACTION_ONE / 4), 0);
}
END_TEST

START_TEST(the_detector_covers_a_closed_half_period)
{
    start(&rule_conventional, 4, 3);
    hear(T, 2);
    ck_assert(!oscillator_would_detect(&node, 1));
    hear(T, 1);
    node.view.now = T + T / 2;
    ck_assert(oscillator_would_detect(&node, 1));
    node.view.now++;
    ck_assert(!oscillator_would_detect(&node, 1));
}
END_TEST

START_TEST(a_node_sends_once_an_instant)
{
    start(&rule_conventional, 2, 1);
    ck_assert_uint_eq(oscillator_wake(&node, T, NULL).actions, PCO_SEND | NODE_BEAT);
    node.view.phase = T;
    ck_assert_uint_eq(oscillator_wake(&node, T, NULL).actions, NODE_BEAT);
    ck_assert_int_eq(node.view.phase, 0);
    ck_assert_int_eq(oscillator_deadline(&node), 2 * T);
}
END_TEST

START_TEST(a_clock_rounds_down)
{
    ck_assert_int_eq(clock_read(&(local_clock){5, 100000, 0}, 5 + 19999), 20000);
    ck_assert_int_eq(clock_read(&(local_clock){5, 100000, 0}, 5 + 20000), 20002);
    ck_assert_int_eq(clock_read(&(local_clock){0, -100000, 0}, 1), 0);
    ck_assert_int_eq(clock_read(&(local_clock){0, 500000000, 0}, 1000000 * T), 1500000 * T);
}
END_TEST

START_TEST(a_timer_runs_at_the_first_tick_at_or_past_it)
{
    static const int64_t DRIFTS[] = {0, 1, -1, 100000, -100000, 499999999, -499999999};
    static const pco_ticks TIMES[] = {1, 2, 3, 20001, T, 999999 * T + 7};
    for (uint32_t i = 0; i < PCO_COUNT(DRIFTS); i++) {
        for (uint32_t j = 0; j < PCO_COUNT(TIMES); j++) {
            const local_clock clock = {9, DRIFTS[i], 0};
            const pco_ticks tick = clock_reaches(&clock, TIMES[j]);
            ck_assert_int_ge(clock_read(&clock, tick), TIMES[j]);
            ck_assert_int_lt(clock_read(&clock, tick - 1), TIMES[j]);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, thresholds_follow_the_formulas);
    tcase_add_test(tests, a_pulse_at_exactly_one_period_is_ignored_but_recorded);
    tcase_add_test(tests, the_short_window_is_open_on_the_left_and_closed_on_the_right);
    tcase_add_test(tests, the_long_window_is_open_on_the_left_and_closed_on_the_right);
    tcase_add_test(tests, a_negative_lambda_passes_every_pulse);
    tcase_add_test(tests, the_record_keeps_the_newest_pulses);
    tcase_add_test(tests, a_phase_of_exactly_pi_is_pulled_back);
    tcase_add_test(tests, a_jump_is_rounded_up);
    tcase_add_test(tests, the_detector_covers_a_closed_half_period);
    tcase_add_test(tests, a_node_sends_once_an_instant);
    tcase_add_test(tests, a_clock_rounds_down);
    tcase_add_test(tests, a_timer_runs_at_the_first_tick_at_or_past_it);
}
