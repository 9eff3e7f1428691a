/* PCO_FINAL promises that further pulses of an instant change nothing, and `ignores_until` that
 * later ones would be ignored. The host then skips them. Here each promise that a rule of the
 * registry makes in a random run is put to the test. */
#include "node/cutoff.h"
#include "scenario/plan.h"
#include "support/random_scenario.h"

static const pco_rule *real_rule;
static uint32_t broken_promises;

static bool keeps_promise(const void *state, pco_view view)
{
    const uint32_t size = real_rule->state_size;
    pco_record *record = &view.record;
    g_autofree void *copy = g_memdup2(state, size);
    g_autofree pco_ticks *times = g_memdup2(record->times, record->capacity * sizeof *times);
    record->times = times;
    /* After that many, the record holds nothing but this instant. */
    for (uint32_t further = 0; further <= record->capacity; further++) {
        times[record->next] = view.now;
        record->next = (record->next + 1) % record->capacity;
        const pco_reaction reaction = real_rule->pulse(copy, &view);
        if (CLAMP(reaction.phase, 0, PCO_PERIOD) != view.phase ||
            (reaction.actions & (PCO_SEND | PCO_ALARM)) != 0 ||
            (size > 0 && memcmp(copy, state, size) != 0)) {
            return false;
        }
    }
    return true;
}

static bool ignores(const void *state, pco_view view, pco_ticks time, uint32_t pulses)
{
    pco_record *record = &view.record;
    g_autofree void *copy = g_memdup2(state, real_rule->state_size);
    g_autofree pco_ticks *times = g_memdup2(record->times, record->capacity * sizeof *times);
    record->times = times;
    view.phase = pco_wrap(view.phase + time - view.now);
    view.now = time;
    for (; pulses > 0; pulses--) {
        const pco_reaction reaction = real_rule->pulse(copy, &view);
        if ((reaction.actions & PCO_IGNORE) == 0 || reaction.phase != view.phase) {
            return false;
        }
        times[record->next] = time;
        record->next = (record->next + 1) % record->capacity;
    }
    return true;
}

static bool ignores_as_promised(const void *state, const pco_view *view)
{
    enum { TIMES = 8, MOST_PULSES = 4 };
    bool is_kept = true;
    for (uint32_t pulses = 1; pulses <= MOST_PULSES; pulses++) {
        const pco_ticks until = real_rule->ignores_until(state, view, pulses);
        const pco_ticks span = MIN(until, view->now + 2 * PCO_PERIOD) - 1 - view->now;
        for (uint32_t i = 0; span >= 0 && i <= TIMES; i++) {
            is_kept &= ignores(state, *view, view->now + span * i / TIMES, pulses);
        }
    }
    return is_kept;
}

static pco_reaction checked_pulse(void *state, const pco_view *view)
{
    broken_promises += real_rule->ignores_until != NULL && !ignores_as_promised(state, view);
    const pco_reaction reaction = real_rule->pulse(state, view);
    pco_view after = *view;
    after.phase = CLAMP(reaction.phase, 0, PCO_PERIOD);
    /* At 2 pi the node fires before the next pulse, and the engine asks again. */
    if ((reaction.actions & PCO_FINAL) != 0 && after.phase < PCO_PERIOD) {
        broken_promises += !keeps_promise(state, after);
    }
    return reaction;
}

/* Runs the plan with `rule` in place of the first node's rule, and frees it. */
static uint32_t count_broken_promises(pco_plan *plan, const pco_rule *rule)
{
    pco_rule checked = *rule;
    checked.pulse = checked_pulse;
    const pco_rule *replaced = plan->profiles[plan->profile_of[0]].response.rule;
    for (uint32_t i = 0; i < plan->profile_count; i++) {
        tuned_rule *response = &plan->profiles[i].response;
        response->rule = response->rule == replaced ? &checked : response->rule;
    }
    real_rule = rule;
    broken_promises = 0;
    result_of(plan);
    return broken_promises;
}

START_TEST(every_rule_keeps_its_promises)
{
    g_autoptr(GString) settings = g_string_new(NULL);
    pco_plan *plan = random_plan((uint32_t)_i, settings);
    const pco_rule *rule = plan->profiles[plan->profile_of[0]].response.rule;
    ck_assert_msg(count_broken_promises(plan, rule) == 0, "%s", settings->str);
}
END_TEST

static pco_reaction always_final(void *state, const pco_view *view)
{
    (void)state;
    return pco_final_if(true, pco_attracted(view));
}

START_TEST(a_false_promise_is_found)
{
    const pco_rule liar = {PCO_DESCRIPTOR(pco_rule), .name = "liar", .pulse = always_final};
    ck_assert_uint_gt(
        count_broken_promises(plan_of("platform=complete:3 rule=conventional"), &liar), 0);
}
END_TEST

static pco_ticks a_tick_longer(const void *state, const pco_view *view, uint32_t pulses)
{
    return MIN(cutoff_ignores_until(state, view, pulses), PCO_NEVER - 1) + 1;
}

START_TEST(a_promise_that_is_one_tick_too_long_is_found)
{
    pco_plan *plan = plan_of("platform=complete:9 rule=cutoff");
    pco_rule liar = *plan->profiles[0].response.rule;
    liar.ignores_until = a_tick_longer;
    ck_assert_uint_gt(count_broken_promises(plan, &liar), 0);
}
END_TEST

static const char *const ATTACKED[] = {
    "attack=solo run=13",
    "attack=colluding",
    "attack=colluding rule=cutoff-local drift=uniform:-20000:20000",
    "attack=solo cutoff.lambda=0 cutoff.long-window=0.3T delay=uniform:0:0.01T",
    "attack=colluding crash=uniform:2T:20T restart=uniform:5T:20T",
};

START_TEST(attackers_send_the_same_pulses_without_the_promise)
{
    g_autofree char *settings = g_strconcat(
        "platform=grid:6x5 range=50 attackers=1,6,26,30 periods=8 ", ATTACKED[_i], NULL);
    const pco_result promised = result_of(plan_of(settings));
    pco_plan *plan = plan_of(settings);
    pco_rule silent = *plan->profiles[0].response.rule;
    silent.ignores_until = NULL;
    for (uint32_t i = 0; i < plan->profile_count; i++) {
        plan->profiles[i].response.rule = &silent;
    }
    const pco_result asked = result_of(plan);
    ck_assert_uint_gt(asked.attack_pulses, 0);
    ck_assert_uint_eq(promised.attack_pulses, asked.attack_pulses);
    ck_assert_double_eq(promised.peak_arc, asked.peak_arc);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_rule_keeps_its_promises, 0, seed_count(300));
    tcase_add_test(tests, a_false_promise_is_found);
    tcase_add_test(tests, a_promise_that_is_one_tick_too_long_is_found);
    tcase_add_loop_test(tests, attackers_send_the_same_pulses_without_the_promise, 0,
                        PCO_COUNT(ATTACKED));
}
