/* The measures take short cuts. Here they meet their definitions, computed the slow way. */
#include "measures/arc.h"
#include "node/clock.h"
#include "support/random_scenario.h"

#include <math.h>

#define T PCO_PERIOD

enum { MOST_NODES = 300 };

static pco_ticks slow_arc(const pco_ticks *phases, uint32_t count)
{
    pco_ticks shortest = PCO_NEVER;
    for (uint32_t start = 0; start < count; start++) {
        pco_ticks length = 0;
        for (uint32_t i = 0; i < count; i++) {
            length = MAX(length, (phases[i] - phases[start] + T) % T);
        }
        shortest = MIN(shortest, length);
    }
    return count == 0 ? 0 : shortest;
}

static pco_ticks slow_error(const pco_ticks *phases, uint32_t count)
{
    pco_ticks largest = 0;
    for (uint32_t pair = 0; pair < count * count; pair++) {
        const pco_ticks apart = ABS(phases[pair / count] - phases[pair % count]);
        largest = MAX(largest, MIN(apart, T - apart));
    }
    return largest;
}

static double slow_order(const pco_ticks *phases, uint32_t count)
{
    double x = 0;
    double y = 0;
    for (uint32_t i = 0; i < count; i++) {
        x += cos(pco_to_radians(phases[i]));
        y += sin(pco_to_radians(phases[i]));
    }
    return hypot(x, y) / count;
}

START_TEST(arcs_and_errors_match_their_definitions)
{
    g_autoptr(GRand) rng = g_rand_new_with_seed((uint32_t)_i);
    pco_ticks all[4 * MOST_NODES];
    pco_ticks present[4 * MOST_NODES];
    for (uint32_t round = 0; round < 20; round++) {
        const uint32_t count = (uint32_t)g_rand_int_range(rng, 1, round == 0 ? 4 * MOST_NODES : 90);
        const double start = g_rand_double(rng);
        const double width = round % 2 == 0 ? 1 : g_rand_double(rng);
        uint32_t present_count = 0;
        for (uint32_t i = 0; i < count; i++) {
            const double place = start + width * g_rand_double(rng);
            all[i] = pco_wrap(PERIODS(round % 3 == 1 ? floor(8 * place) / 8 : place));
            if (g_rand_int_range(rng, 0, 8) == 0) {
                all[i] = PCO_NO_PHASE;
            } else {
                present[present_count++] = all[i];
            }
        }
        const arc found = arc_containing(all, count);
        ck_assert_int_eq(found.length, slow_arc(present, present_count));
        ck_assert_int_eq(arc_error(all, count, found), slow_error(present, present_count));
        for (uint32_t i = 0; i < present_count; i++) {
            ck_assert_int_le(pco_wrap(present[i] - found.start), found.length);
        }
    }
}
END_TEST

/* A second set of measures, which follows a run's events and looks at every tick that matters. */
typedef struct {
    const pco_plan_info *info;
    local_clock clocks[MOST_NODES];
    pco_ticks phases[MOST_NODES]; /* at `since`, or PCO_NO_PHASE */
    pco_ticks since[MOST_NODES];
    pco_ticks peak;
    pco_ticks under_since;
    double error_sum;
    double order_sum;
    uint32_t error_count;
    pco_ticks next_sample;
} follower;

static uint32_t phases_at(const follower *slow, pco_ticks time, pco_ticks *phases)
{
    uint32_t count = 0;
    for (uint32_t node = 0; node < slow->info->nodes; node++) {
        if (slow->phases[node] != PCO_NO_PHASE) {
            const local_clock *clock = &slow->clocks[node];
            phases[count++] = (slow->phases[node] + clock_read(clock, time) -
                               clock_read(clock, slow->since[node])) %
                              T;
        }
    }
    return count;
}

static void look(follower *slow, pco_ticks time)
{
    pco_ticks phases[MOST_NODES];
    const uint32_t count = phases_at(slow, time, phases);
    const pco_ticks length = slow_arc(phases, count);
    if (time >= slow->info->duration - slow->info->window) {
        slow->peak = MAX(slow->peak, length);
    }
    const bool is_under = count > 0 && length < slow->info->tolerance;
    slow->under_since = is_under ? MIN(slow->under_since, time) : PCO_NEVER;
}

/* The state has been the same from `from` to `to`, both included. */
static void look_between(follower *slow, pco_ticks from, pco_ticks to)
{
    const pco_ticks window_start = slow->info->duration - slow->info->window;
    look(slow, from);
    if (from < window_start && window_start < to) {
        look(slow, window_start);
    }
    look(slow, to);
    for (; slow->next_sample <= to; slow->next_sample += T / 16) {
        pco_ticks phases[MOST_NODES];
        const uint32_t count = phases_at(slow, slow->next_sample, phases);
        slow->error_sum += pco_to_radians(slow_error(phases, count));
        slow->order_sum += count > 0 ? slow_order(phases, count) : 0;
        slow->error_count += count > 0;
    }
}

static void follow(follower *slow, const GArray *events)
{
    pco_ticks now = 0;
    for (uint32_t i = 0; i < events->len; i++) {
        const pco_event *event = &g_array_index(events, pco_event, i);
        if (event->time > now) {
            look_between(slow, now, event->time - 1);
            now = event->time;
        }
        if (event->source == PCO_SOURCE_START) {
            slow->clocks[event->node].start = now;
        }
        slow->phases[event->node] = event->phase;
        slow->since[event->node] = now;
    }
    look_between(slow, now, slow->info->duration);
}

static void check_measures(pco_plan *plan, const char *settings)
{
    const pco_plan_info info = *pco_plan_describe(plan);
    follower slow = {.info = &info, .under_since = PCO_NEVER, .next_sample = info.warmup};
    pco_node_info node;
    int64_t drift = 0;
    for (uint32_t i = 0; pco_plan_node(plan, i, &node, sizeof node); i++) {
        slow.clocks[i].drift_ppb = node.drift_ppb;
        slow.phases[i] = PCO_NO_PHASE;
        drift = MAX(drift, ABS(node.drift_ppb));
    }
    /* A run that nobody traces takes the engine's fast path. */
    pco_simulation *unwatched = NULL;
    ASSERT_OK(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &unwatched, &error));
    ASSERT_OK(pco_simulation_run(unwatched, &error));
    const pco_result result = *pco_simulation_result(unwatched);
    const pco_result *fast = &result;
    pco_simulation_free(unwatched);
    g_autoptr(run_log) log = log_run(plan, PCO_ENGINE_NATIVE);
    ck_assert_msg(pco_result_equal(fast, &log->result), "%s: tracing changes the result", settings);
    /* The follower cannot see a clock being steered, which quorum does where crystals drift. */
    if (fast->storm || (drift != 0 && strstr(settings, "=quorum") != NULL)) {
        return;
    }
    follow(&slow, log->events);

    /* Under drift, rounding moves an arc by ticks, and one above pi is not convex between moves. */
    const double drifted =
        slow.peak > T / 2 ? PCO_TWO_PI * 2e-9 * (double)drift : pco_to_radians(4);
    const double missed = pco_to_radians(slow.peak) - fast->peak_arc;
    ck_assert_msg(missed >= 0 && missed <= (drift == 0 ? 0 : drifted), "%s: the peak is off by %g",
                  settings, missed);
    ck_assert_msg(fabs(fast->mean_error - slow.error_sum / slow.error_count) < 1e-12,
                  "%s: the mean error is %g", settings, fast->mean_error);
    ck_assert_msg(fabs(fast->order - slow.order_sum / slow.error_count) < 1e-10,
                  "%s: the order is %g", settings, fast->order);
    if (info.judge != NULL) { /* test_spread.c checks those verdicts. */
        return;
    }
    ck_assert_msg((fast->verdict == PCO_VERDICT_NOT_SYNCHRONIZED) == (slow.peak >= info.tolerance),
                  "%s: the verdict is %d", settings, fast->verdict);
    if (fast->verdict == PCO_VERDICT_SYNCHRONIZED && drift == 0) {
        ck_assert_msg(fast->sync_time == pco_to_periods(slow.under_since), "%s: synchronized at %g",
                      settings, fast->sync_time);
    }
}

START_TEST(random_scenarios_are_measured_exactly)
{
    g_autoptr(GString) settings = g_string_new(NULL);
    pco_plan *plan = random_plan((uint32_t)_i, settings);
    check_measures(plan, settings->str);
}
END_TEST

static const char *const LARGER[] = {
    "platform=grid:6x5 range=50 periods=12",
    ("platform=grid:6x5 range=50 coupling=0.3 delay=uniform:0:0.1T tolerance=0.4 judge=arc "
     "period-tolerance=3 periods=6 window=1 warmup=2"),
    "platform=grid:6x5 range=50 coupling=0.3 drift=uniform:-100:100 periods=12",
    "platform=ring:40:2 rule=conventional phase=uniform:0:2pi delay=uniform:0:0.01T periods=12",
};

START_TEST(larger_networks_are_measured_exactly)
{
    check_measures(plan_of(LARGER[_i]), LARGER[_i]);
}
END_TEST

/* The arc is 0 after each firing. Just before the next, the clocks are 100 ppm of a period apart.
 */
START_TEST(the_peak_is_seen_just_before_a_jump)
{
    const pco_result result =
        result_of(plan_of("platform=complete:2 rule=conventional coupling=1 1/drift=100 "
                          "judge=arc tolerance=1e-6"));
    ck_assert_double_eq_tol(result.peak_arc, PCO_TWO_PI * 1e-4 / 1.0001, 1e-10);
    ck_assert_double_eq_tol(result.period_ratio, 1 / 1.0001, 1e-10);
    ck_assert_int_eq(result.verdict, PCO_VERDICT_NOT_SYNCHRONIZED);
}
END_TEST

/* A clock that is 100 ppm fast has a period of 1 / 1.0001. */
START_TEST(the_period_has_a_tolerance_of_its_own)
{
    ck_assert_int_eq(
        result_of(plan_of("platform=complete:1 drift=100 period-tolerance=0.00009T")).verdict,
        PCO_VERDICT_OFF_PERIOD);
    ck_assert_int_eq(
        result_of(plan_of("platform=complete:1 drift=100 period-tolerance=0.00011T")).verdict,
        PCO_VERDICT_SYNCHRONIZED);
}
END_TEST

static const struct {
    const char *settings;
    bool judges_spread;
    double tolerance; /* in periods, as is the next */
    double period_tolerance;
} TERMS[] = {
    {"", false, 1e-6 / PCO_TWO_PI, 1e-6 / PCO_TWO_PI},
    {"tolerance=0.1T", false, 0.1, 0.1},
    {"judge=spread period-tolerance=0.2T", true, 1e-6 / PCO_TWO_PI, 0.2},
    {"loss=0.1", true, 0.01, 0.01},
    {"drift=1", true, 0.01, 0.01},
    {"deaf=1ms", true, 0.01, 0.01},
    {"latency=2ms delay=uniform:0:3ms", true, 0.01, 0.015},
    {"latency=2ms delay=normal:3ms:1ms", true, 0.01, 0.01 + 0.002 + 0.003 + 4 * 0.001},
    {"airtime=1ms stagger=40ms compensation=auto", true, 0.01, 0.01},
    {"loss=0.1 judge=arc tolerance=1ms", false, 0.001, 0.01},
    {"loss=0.1 rule=sisa coupling=0.5", true, 0.01, 0.005},
    {"loss=0.1 window=1", false, 0.01, 0.01},
};

START_TEST(the_scenario_sets_the_terms_of_the_verdict)
{
    g_autofree char *words =
        g_strconcat("platform=complete:3 period=1s ", TERMS[_i].settings, NULL);
    pco_plan *plan = plan_of(g_strstrip(words));
    const pco_plan_info *info = pco_plan_describe(plan);
    ck_assert_pstr_eq(info->judge, TERMS[_i].judges_spread ? "spread" : NULL);
    ck_assert_double_eq_tol(pco_to_periods(info->tolerance), TERMS[_i].tolerance, 1e-11);
    ck_assert_double_eq_tol(pco_to_periods(info->period_tolerance), TERMS[_i].period_tolerance,
                            1e-11);
    pco_plan_free(plan);
}
END_TEST

/* The node fires at 0.5. The script sets it back to 0 at 0.7, and fires it at 2.5. */
START_TEST(a_long_cycle_does_not_make_up_for_a_short_one)
{
    const pco_result result =
        result_of(plan_of("platform=complete:2 rule=conventional coupling=1 phase=0.5T attackers=2 "
                          "attack=script times=0.7T,2.5T periods=3 window=3"));
    ck_assert_double_eq_tol(result.period_ratio, 1, 1e-9);
    ck_assert(result.period_moved && result.verdict == PCO_VERDICT_OFF_PERIOD);
}
END_TEST

/* Two nodes that hear nothing stay a tenth of a period apart, or more. */
START_TEST(the_period_of_nodes_out_of_step_is_judged_too)
{
    const pco_result kept = result_of(plan_of("platform=complete:2 loss=1 1/phase=0 2/phase=0.1T"));
    ck_assert(kept.verdict == PCO_VERDICT_NOT_SYNCHRONIZED && !kept.period_moved);
    const pco_result fast =
        result_of(plan_of("platform=complete:2 loss=1 1/phase=0 2/phase=0.1T drift=100000"));
    ck_assert(fast.verdict == PCO_VERDICT_NOT_SYNCHRONIZED && fast.period_moved);
    /* One node's cycle lasts 2 T and the other's T. So their spread is about T, and the mean of 2
     * long and 4 short cycles is 1.33 T. */
    const pco_result slow = result_of(plan_of(
        "platform=complete:2 loss=1 1/phase=0 2/phase=0.1T 1/drift=-500000 period-tolerance=0.2T"));
    ck_assert(slow.verdict == PCO_VERDICT_NOT_SYNCHRONIZED && slow.period_moved);
}
END_TEST

/* The script sends the node to 2 pi again, a tenth of a period after it fired at 2.5. */
START_TEST(beats_in_quick_succession_are_one_cycle)
{
    const pco_result result = result_of(
        plan_of("platform=complete:2 rule=table table.points=0:2pi,2pi:2pi coupling=1 phase=0.5T "
                "attackers=2 attack=script times=2.6T periods=4 window=3"));
    ck_assert_double_eq_tol(result.period_ratio, (3.6 - 1.5) / 2, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, arcs_and_errors_match_their_definitions, 0, seed_count(10));
    tcase_add_loop_test(tests, random_scenarios_are_measured_exactly, 0, seed_count(252));
    tcase_add_loop_test(tests, larger_networks_are_measured_exactly, 0, PCO_COUNT(LARGER));
    tcase_add_test(tests, the_peak_is_seen_just_before_a_jump);
    tcase_add_test(tests, beats_in_quick_succession_are_one_cycle);
    tcase_add_loop_test(tests, the_scenario_sets_the_terms_of_the_verdict, 0, PCO_COUNT(TERMS));
    tcase_add_test(tests, a_long_cycle_does_not_make_up_for_a_short_one);
    tcase_add_test(tests, the_period_of_nodes_out_of_step_is_judged_too);
    tcase_add_test(tests, the_period_has_a_tolerance_of_its_own);
}
