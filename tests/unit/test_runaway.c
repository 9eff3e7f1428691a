/* Runs that would never end, and what the host does for rules from plug-ins. */
#include "support/runs.h"

#include <math.h>
#include <pco/plugin.h>
#include <pco/simgrid.h>

static pco_reaction stay(G_GNUC_UNUSED void *state, const pco_view *view)
{
    return pco_move_to(view->phase);
}

static pco_ticks at_once(G_GNUC_UNUSED const void *state, G_GNUC_UNUSED const pco_view *view)
{
    return 0;
}

static pco_ticks often(G_GNUC_UNUSED const void *state, const pco_view *view)
{
    return view->now + PCO_PERIOD / 2048;
}

static pco_ticks next_hundredth(G_GNUC_UNUSED const void *state, const pco_view *view)
{
    return (view->now / (PCO_PERIOD / 100) + 1) * (PCO_PERIOD / 100);
}

static pco_reaction send_and_start_over(G_GNUC_UNUSED void *state,
                                        G_GNUC_UNUSED const pco_view *view)
{
    return pco_send_and_move_to(0);
}

static pco_reaction send_now(G_GNUC_UNUSED void *state, const pco_view *view)
{
    return pco_send_and_move_to(view->phase);
}

static pco_reaction step_back(G_GNUC_UNUSED void *state, G_GNUC_UNUSED const pco_view *view)
{
    return pco_move_to(PCO_PERIOD - 1);
}

static pco_reaction warn_and_pass(G_GNUC_UNUSED void *state, const pco_view *view)
{
    return (pco_reaction){view->phase, "suspicious", PCO_ALARM};
}

static pco_reaction warn_and_block(G_GNUC_UNUSED void *state, const pco_view *view)
{
    return (pco_reaction){view->phase, "suspicious", PCO_ALARM | PCO_IGNORE};
}

#define RULE(word) PCO_DESCRIPTOR(pco_rule), .name = (word), .summary = "a test", .source = "a test"

static const pco_rule RULES[] = {
    {RULE("restless"), .pulse = stay, .next_timer = at_once},
    {RULE("loud"), .pulse = stay, .next_timer = at_once, .timer = send_now},
    {RULE("busy"), .pulse = stay, .next_timer = often},
    {RULE("chatty"), .pulse = stay, .next_timer = next_hundredth, .timer = send_and_start_over},
    {RULE("hovering"), .pulse = stay, .top = step_back},
    {RULE("passing"), .pulse = warn_and_pass},
    {RULE("blocking"), .pulse = warn_and_block},
};

static pco_plan *plan_with_rules(const char *settings)
{
    static const pco_plugin PLUGIN = {PCO_DESCRIPTOR(pco_plugin), .rules = RULES,
                                      .rule_count = PCO_COUNT(RULES)};
    pco_registry *registry = pco_registry_new();
    ASSERT_OK(pco_registry_add(registry, &PLUGIN, &error));
    pco_scenario *scenario = pco_scenario_new(registry);
    pco_plan *plan = NULL;
    apply_settings(scenario, settings);
    ASSERT_OK(pco_plan_new(scenario, &plan, &error));
    pco_scenario_free(scenario);
    pco_registry_free(registry);
    return plan;
}

static bool has_simgrid(void)
{
    return pco_simgrid_check(NULL, NULL) == PCO_OK;
}

static void assert_fails(const char *settings, pco_engine engine, const char *who,
                         const char *where)
{
    pco_plan *plan = plan_with_rules(settings);
    pco_simulation *simulation = NULL;
    ASSERT_OK(pco_simulation_new(plan, engine, &simulation, &error));
    pco_error failure;
    ck_assert_int_eq(pco_simulation_run(simulation, &failure), PCO_FAILED);
    ASSERT_CONTAINS(failure.message, who);
    ASSERT_CONTAINS(failure.message, where);
    pco_simulation_free(simulation);
    pco_plan_free(plan);
}

START_TEST(a_callback_that_runs_on_every_tick_is_named)
{
    if (ENGINE == PCO_ENGINE_NATIVE || has_simgrid()) {
        assert_fails("platform=complete:3 rule=restless", ENGINE, "the rule 'restless'",
                     "'next_timer'");
        assert_fails("platform=complete:3 rule=restless clock-hz=32768", ENGINE, "'restless'",
                     "'next_timer'");
        assert_fails("platform=complete:3 rule=loud", ENGINE, "the rule 'loud'", "'next_timer'");
        assert_fails("platform=complete:3 rule=hovering", ENGINE, "the rule 'hovering'", "'top'");
    }
}
END_TEST

START_TEST(a_timer_may_run_thousands_of_times_a_period)
{
    ck_assert_uint_eq(
        result_of(plan_with_rules("platform=complete:2 rule=busy phase=0 periods=3")).pulses, 6);
}
END_TEST

static const char *const STORMS[] = {
    "platform=grid:6x5 range=50 rule=ms delay=uniform:0:1ms",
    "platform=complete:16 rule=peskin peskin.eps=0.3 delay=uniform:0:0.3T",
    "platform=complete:16 rule=ms ms.eps=0.3 delay=1ns attackers=1 attack=periodic",
};

START_TEST(a_storm_is_the_outcome_of_its_run)
{
    const pco_result result = result_of(plan_of(STORMS[_i]));
    ck_assert(result.storm);
    ck_assert_int_eq(result.verdict, PCO_VERDICT_NOT_SYNCHRONIZED);
    ck_assert(isnan(result.peak_arc));
    ck_assert_uint_lt(result.deliveries, 200000);
    if (has_simgrid()) {
        g_autoptr(run_log) native = log_run(plan_of(STORMS[_i]), PCO_ENGINE_NATIVE);
        g_autoptr(run_log) simgrid = log_run(plan_of(STORMS[_i]), PCO_ENGINE_SIMGRID);
        ck_assert(pco_result_equal(&result, &simgrid->result));
        ck_assert_uint_eq(native->events->len, simgrid->events->len);
    }
}
END_TEST

/* Each node sends 100 pulses a period, but never two within T/256. Three nodes may send 192 in all,
 * however many a jammer sent long before. */
START_TEST(a_steady_flood_is_a_storm)
{
    static const char *const FLOODS[] = {
        "platform=complete:3 rule=chatty phase=0",
        "platform=complete:3 rule=chatty phase=0 attackers=3 attack=flood 3/crash=5T 1/join=8T "
        "2/join=8T"};
    for (uint32_t i = 0; i < PCO_COUNT(FLOODS) && (ENGINE == PCO_ENGINE_NATIVE || has_simgrid());
         i++) {
        g_autoptr(run_log) log = log_run(plan_with_rules(FLOODS[i]), ENGINE);
        ck_assert(log->result.storm);
        ck_assert_uint_eq(log->result.pulses, i == 0 ? 3 * 65 : 2 * 97);
    }
}
END_TEST

static const char *const BUSY[] = {
    "platform=complete:2 rule=ms ms.eps=1 attackers=2 attack=flood flood.interval=0.00001T "
    "periods=1",
    /* These pulses arrive when the jammer has been silent for a period. */
    "platform=complete:2 rule=ms ms.eps=1 attackers=2 attack=flood flood.interval=0.00001T "
    "2/crash=1T delay=2T periods=4",
    "platform=complete:2 rule=sisa coupling=0.00001 periods=2",
};

START_TEST(a_jammer_or_a_short_period_makes_no_storm)
{
    const pco_result result = result_of(plan_of(BUSY[_i]));
    ck_assert(!result.storm);
    ck_assert_uint_ge(result.pulses, 99999);
}
END_TEST

/* Each node hears the other once, which the detector allows. */
START_TEST(the_alarm_of_a_gate_counts)
{
    static const char *const GATED[] = {
        "platform=complete:2 rule=conventional gate=passing phase=0.5T periods=1",
        "platform=complete:2 rule=conventional gate=blocking phase=0.5T periods=1"};
    ck_assert_uint_eq(result_of(plan_with_rules(GATED[_i])).alarms, 2);
    g_autoptr(run_log) log = log_run(plan_with_rules(GATED[_i]), PCO_ENGINE_NATIVE);
    ck_assert_str_eq(nth_event(log, 0, PCO_SOURCE_ALARM, 0)->reason, "suspicious");
}
END_TEST

void add_tests(TCase *tests)
{
    ON_BOTH_ENGINES(tests, a_callback_that_runs_on_every_tick_is_named);
    tcase_add_test(tests, a_timer_may_run_thousands_of_times_a_period);
    tcase_add_loop_test(tests, a_storm_is_the_outcome_of_its_run, 0, PCO_COUNT(STORMS));
    ON_BOTH_ENGINES(tests, a_steady_flood_is_a_storm);
    tcase_add_loop_test(tests, a_jammer_or_a_short_period_makes_no_storm, 0, PCO_COUNT(BUSY));
    tcase_add_loop_test(tests, the_alarm_of_a_gate_counts, 0, 2);
}
