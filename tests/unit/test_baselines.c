/* Values from a separate simulation of each rule as docs/rules.md states it. */
#include "support/probes.h"

#define PAIR "platform=complete:2 1/phase=0.9T 2/phase=0.7T "
#define FIVE                                                                                       \
    "platform=complete:5 1/phase=0.45T 2/phase=0.4T 3/phase=0.35T 4/phase=0.3T 5/phase=0.25T "
#define ELEVEN                                                                                     \
    "platform=complete:11 1/phase=0.45T 2/phase=0.43T 3/phase=0.41T 4/phase=0.39T 5/phase=0.37T "  \
    "6/phase=0.35T 7/phase=0.33T 8/phase=0.31T 9/phase=0.29T 10/phase=0.27T 11/phase=0.25T "
#define SCATTERED "phase=uniform:0:1T "
#define MS "platform=complete:2 rule=ms ms.b=3 ms.eps=0.1 1/phase=0 "
#define PESKIN "platform=complete:2 rule=peskin peskin.eps=0.1 1/phase=0 "

enum { RUNS = 200 };

/* Each list ends at its first time of 0. */
static const struct {
    const char *settings;
    double times[5];
    double arcs[5];
} ARCS[] = {
    {PAIR "rule=conventional coupling=0.3", {0.5, 1.5, 2.5}, {0.098, 0.04802, 0.0235298}},
    {FIVE "rule=conventional coupling=0.3", {0.3, 1.3, 2.3}, {0.2, 0.033614, 0.00564950498}},
    {PAIR "rule=sisa coupling=0.3", {0.15, 0.45, 0.75}, {0.14, 0.098, 0.0686}},
    {ELEVEN "rule=tsp18 coupling=0.3", {1.05, 2.05}, {0.2, 0.0080707214}},
    {FIVE "rule=msr", {0.4, 1.4, 2.4, 3.4}, {0.2, 0.05, 0.025, 0.0125}},
    {PAIR "rule=refractory coupling=0.3", {0.5, 1.5, 2.5}, {0.14, 0.098, 0.0686}},
    {PAIR "rule=refractory coupling=0.3 refractory.D=0.85T", {0.5, 1.5, 2.5}, {0.2, 0.2, 0.2}},
    {MS "2/phase=0.583243451845T", {20}, {0}},
    {MS "2/phase=0.581243451845T", {20}, {0}},
    {PESKIN "2/phase=0.551996351850T", {100}, {0}},
    {PESKIN "2/phase=0.549996351850T", {100}, {0}},
};

START_TEST(arcs)
{
    for (uint32_t step = 0; ARCS[_i].times[step] > 0; step++) {
        ASSERT_CLOSE(arc_at(ARCS[_i].settings, ARCS[_i].times[step]), ARCS[_i].arcs[step]);
    }
}
END_TEST

static const struct {
    const char *settings;
    double phases[3];
    double results[3];
} RESPONSES[] = {
    {"rule=ies ies.tmin=0.02T ies.tmax=0.04T", {0.05, 0.3, 0.8}, {0.05, 0.138260869565, 0.9188}},
    {"rule=type2 coupling=1 type2.tmax=0.05T",
     {0.05, 0.25, 0.75},
     {0, 0.024920920961, 0.975079079039}},
};

START_TEST(responses)
{
    for (uint32_t point = 0; point < 3; point++) {
        ASSERT_CLOSE(response_at(RESPONSES[_i].settings, RESPONSES[_i].phases[point]),
                     RESPONSES[_i].results[point]);
    }
}
END_TEST

/* Each of the first `nodes` nodes fires first at these times. */
static const struct {
    const char *settings;
    uint32_t nodes;
    double times[3];
} FIRINGS[] = {
    {PAIR "rule=sisa coupling=0.3", 1, {0.1, 0.4, 0.7}},
    {"platform=complete:4 rule=byz20 1/phase=0.1T 2/phase=0.3T 3/phase=0.6T 4/phase=0.9T",
     4,
     {1.1, 2.1, 3.1}},
    {"platform=complete:2 rule=type2 coupling=1 phase=0.9T delay=0.05T", 2, {0.1, 1.15, 2.2}},
};

START_TEST(firings)
{
    g_autoptr(run_log) log = log_of(FIRINGS[_i].settings);
    for (uint32_t node = 0; node < FIRINGS[_i].nodes; node++) {
        for (uint32_t firing = 0; firing < 3; firing++) {
            ASSERT_CLOSE(firing_time(log, node, firing), FIRINGS[_i].times[firing]);
        }
    }
}
END_TEST

static const struct {
    const char *settings;
    double time;
    double bound;
} CONVERGENCE[] = {
    {SCATTERED "platform=complete:10 rule=sisa coupling=0.3", 60, 1e-9},
    {SCATTERED "platform=complete:10 rule=sisa coupling=0.6", 60, 1e-9},
    {SCATTERED "platform=complete:10 rule=ies delay=uniform:0.02T:0.04T", 100, 0.02},
};

START_TEST(every_run_converges)
{
    ck_assert_double_lt(worst_arc_at(CONVERGENCE[_i].settings, CONVERGENCE[_i].time, RUNS),
                        CONVERGENCE[_i].bound);
}
END_TEST

static double wave_spacing(double coupling)
{
    return (1 - coupling) / (1 + (1 - coupling) * (7 - coupling));
}

static char *wave_on_a_ring_of_eight(double coupling)
{
    const double spacing = wave_spacing(coupling);
    double phases[8] = {0, 1 - spacing};
    for (uint32_t node = 2; node < 8; node++) {
        phases[node] = (8 - node - coupling) * spacing;
    }
    g_autofree char *settings =
        g_strdup_printf("platform=ring:8:2 rule=conventional periods=200 coupling=%g", coupling);
    return with_phases(settings, phases, 8);
}

START_TEST(a_wave_lasts_only_below_the_critical_coupling)
{
    g_autofree char *below = wave_on_a_ring_of_eight(0.837);
    g_autoptr(run_log) log = log_of(below);
    const uint32_t last = count_events(log, 0, PCO_SOURCE_FIRE) - 1;
    ck_assert_double_gt(firing_time(log, 0, last), 199);
    ASSERT_CLOSE(firing_time(log, 0, last) - firing_time(log, 0, last - 1), 0.650513900993);

    g_autofree char *above = wave_on_a_ring_of_eight(0.838);
    ASSERT_CLOSE(arc_at(above, 200), 0);
}
END_TEST

START_TEST(a_sisa_follower_stays_silent)
{
    g_autoptr(run_log) log = log_of(PAIR "rule=sisa coupling=0.3 periods=2");
    ck_assert_uint_eq(count_events(log, 0, PCO_SOURCE_FIRE), 7);
    ck_assert_uint_eq(count_events(log, 1, PCO_SOURCE_FIRE), 0);
}
END_TEST

#define ONE_ATTACK_PULSE "platform=complete:11 coupling=0.3 phase=0 attackers=1 attack=script "

START_TEST(tsp18_uses_an_attack_pulse_only_after_a_firing)
{
    g_autoptr(run_log) lone = log_of(ONE_ATTACK_PULSE "rule=tsp18 times=1.4T");
    g_autoptr(run_log) open = log_of(ONE_ATTACK_PULSE "rule=conventional times=1.4T");
    g_autoptr(run_log) covered = log_of(ONE_ATTACK_PULSE "rule=tsp18 times=2.1T");
    ASSERT_CLOSE(firing_time(lone, 1, 1), 2);
    ASSERT_CLOSE(firing_time(open, 1, 1), 2.12);
    ASSERT_CLOSE(firing_time(covered, 1, 2), 3.03);
}
END_TEST

START_TEST(byz20_is_exact_by_one_and_a_half_periods)
{
    const char *attack = _i == 0 ? ""
                                 : "attackers=random:3 attack=random "
                                   "random.gap=uniform:0.0101T:0.5T";
    for (uint32_t run = 0; run < RUNS; run++) {
        /* The window starts at 1.5. */
        g_autofree char *settings = g_strdup_printf(
            SCATTERED "platform=ring:24:20 rule=byz20 periods=5 window=3.5 run=%u %s", run, attack);
        const pco_result result = result_of(plan_of(settings));
        ck_assert_msg(result.peak_arc == 0 && result.period_ratio == 1 &&
                          result.verdict == PCO_VERDICT_SYNCHRONIZED,
                      "%s: peak arc %g, period %g", settings, result.peak_arc, result.period_ratio);
        ck_assert_int_eq(result.attack_pulses > 0, _i);
    }
}
END_TEST

static const struct {
    const char *settings;
    double interval;
} FIXED_POINTS[] = {
    {MS "2/phase=0.582243451845T", 0.417756548155},
    {PESKIN "2/phase=0.550996351850T", 0.449003648150},
};

/* The point repels, so only the first firings keep to it. */
START_TEST(a_pair_at_the_fixed_point_alternates)
{
    g_autoptr(run_log) log = log_of(FIXED_POINTS[_i].settings);
    for (uint32_t firing = 0; firing < 6; firing++) {
        ASSERT_CLOSE(firing_time(log, 1 - firing % 2, firing / 2),
                     (firing + 1) * FIXED_POINTS[_i].interval);
    }
}
END_TEST

START_TEST(rfa_reaches_back)
{
    g_autoptr(run_log) log = log_of_pulses("rule=rfa rfa.eps=0.1", 0, "0.3T,0.4T,0.7T");
    ASSERT_CLOSE(firing_time(log, 0, 0), 1);
    ASSERT_CLOSE(pco_to_periods(nth_event(log, 0, PCO_SOURCE_FIRE, 0)->phase), 0.1503);
    ASSERT_CLOSE(firing_time(log, 0, 1), 1.8497);
}
END_TEST

START_TEST(midpoint_moves_to_the_middle_of_all_clocks)
{
    g_autoptr(run_log) log = log_of("platform=complete:4 rule=midpoint midpoint.f=0 1/phase=0.45T "
                                    "2/phase=0.4T 3/phase=0.35T 4/phase=0.3T");
    for (uint32_t node = 0; node < 4; node++) {
        ASSERT_CLOSE(firing_time(log, node, 0), 0.55 + 0.05 * node);
        ASSERT_CLOSE(firing_time(log, node, 1), 1.625);
    }
}
END_TEST

static const char *const TWO_COLOURED[] = {"complete:2", "ring:8:2", "path:8"};

/* On these, nodes that left out their own clocks would swap places for ever. */
START_TEST(midpoint_synchronizes_graphs_of_two_colours)
{
    g_autofree char *settings =
        g_strdup_printf("rule=midpoint midpoint.f=0 phase=uniform:0:0.2T periods=600 platform=%s",
                        TWO_COLOURED[_i]);
    ASSERT_CLOSE(arc_at(settings, 590), 0);
}
END_TEST

/* With the node's own, the offsets are -0.4, -0.1, 0, 0.02, 0.3 and 0.45. */
static const struct {
    uint32_t f;
    double delay;
} MIDPOINTS[] = {{0, 0.025}, {1, 0.1}, {2, 0.01}, {3, 0}};

START_TEST(midpoint_drops_f_pulses_at_each_end)
{
    g_autofree char *settings =
        g_strdup_printf("rule=midpoint believed-degree=9 midpoint.f=%u", MIDPOINTS[_i].f);
    g_autoptr(run_log) log = log_of_pulses(settings, 0, "0.6T,0.9T,1.02T,1.3T,1.45T");
    ASSERT_CLOSE(firing_time(log, 0, 1), 2 + MIDPOINTS[_i].delay);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, arcs, 0, PCO_COUNT(ARCS));
    tcase_add_loop_test(tests, responses, 0, PCO_COUNT(RESPONSES));
    tcase_add_loop_test(tests, firings, 0, PCO_COUNT(FIRINGS));
    tcase_add_loop_test(tests, every_run_converges, 0, PCO_COUNT(CONVERGENCE));
    tcase_add_test(tests, a_wave_lasts_only_below_the_critical_coupling);
    tcase_add_test(tests, a_sisa_follower_stays_silent);
    tcase_add_test(tests, tsp18_uses_an_attack_pulse_only_after_a_firing);
    tcase_add_loop_test(tests, byz20_is_exact_by_one_and_a_half_periods, 0, 2);
    tcase_add_loop_test(tests, a_pair_at_the_fixed_point_alternates, 0, PCO_COUNT(FIXED_POINTS));
    tcase_add_test(tests, rfa_reaches_back);
    tcase_add_test(tests, midpoint_moves_to_the_middle_of_all_clocks);
    tcase_add_loop_test(tests, midpoint_synchronizes_graphs_of_two_colours, 0,
                        PCO_COUNT(TWO_COLOURED));
    tcase_add_loop_test(tests, midpoint_drops_f_pulses_at_each_end, 0, PCO_COUNT(MIDPOINTS));
}
