/* The cases that the searches make stay within their conditions, and are judged rightly. */
#include "search/attack/script.h"
#include "search/falsify/judge.h"
#include "support/settings.h"
#include "support/suite.h"

enum { CASES = 300 };

static pco_scenario *settings_of(const char *words)
{
    pco_scenario *settings = pco_scenario_new(NULL);
    ASSERT_OK(settings_apply(settings, words, &error));
    return settings;
}

/* `degree` may be NULL. */
static claim claim_on(const pco_scenario *settings, const char *degree)
{
    search_options options = options_default();
    if (degree != NULL) {
        ASSERT_OK(options_set(&options, "degree", degree, &error));
    }
    claim about;
    ASSERT_OK(claim_init(&about, settings, &options, &error));
    return about;
}

/* The guarantee check knows nothing of the search, and so is a second opinion. */
START_TEST(drawn_and_varied_cases_meet_table_1)
{
    g_autoptr(pco_scenario) settings = settings_of(_i == 0 ? "rule=cutoff" : "rule=cutoff-local");
    const claim about = claim_on(settings, NULL);
    uint32_t families = 0;
    uint32_t styles = 0;
    search_case subject = {0};
    for (uint32_t number = 0; number < CASES; number++) {
        rng random = rng_for(1, number);
        subject =
            number % 3 == 0 ? case_draw(&about, &random) : case_vary(&subject, &about, &random);
        g_autoptr(pco_scenario) scenario = NULL;
        ASSERT_OK(case_scenario(&subject, &about, &scenario, &error));
        g_autoptr(pco_plan) plan = settings_plan_of(scenario);
        pco_guarantee *guarantee = pco_guarantee_new(plan);
        ck_assert_msg(guarantee->applies, "case %u: %s", number, guarantee->reasons[0]);
        pco_guarantee_free(guarantee);
        /* So that its pattern against the period comes round well within a run. */
        ck_assert_int_eq(subject.interval % (MILLION / 100), 0);
        families |= OPTION_BIT(subject.kind);
        styles |= subject.attackers != 0 ? OPTION_BIT(subject.style) : 0;
    }
    ck_assert_uint_eq(set_size(families), FAMILY_COUNT);
    ck_assert_uint_eq(set_size(styles), CLAIM_MAX_STYLES);
}
END_TEST

START_TEST(sparse_cases_are_strongly_connected)
{
    g_autoptr(pco_scenario) settings = settings_of("rule=conventional");
    const claim about = claim_on(settings, "0");
    for (uint32_t number = 0; number < CASES; number++) {
        rng random = rng_for(1, number);
        small_graph net = case_draw(&about, &random).net;
        /* Warshall's closure. */
        for (uint32_t via = 0; via < net.nodes; via++) {
            for (uint32_t from = 0; from < net.nodes; from++) {
                net.listeners[from] |= set_has(net.listeners[from], via) ? net.listeners[via] : 0;
            }
        }
        for (uint32_t from = 0; from < net.nodes; from++) {
            ck_assert_uint_eq(set_size(net.listeners[from]), net.nodes);
        }
    }
}
END_TEST

START_TEST(a_share_is_a_strict_bound)
{
    g_autoptr(pco_scenario) settings = settings_of("rule=conventional");
    const struct {
        const char *share;
        uint32_t of_30;
    } EXPECTED[] = {{"2/3", 21}, {"0.5", 16}, {"0.7", 22}, {"0", 1}, {"1", 29}};
    for (uint32_t row = 0; row < PCO_COUNT(EXPECTED); row++) {
        const claim about = claim_on(settings, EXPECTED[row].share);
        ck_assert_uint_eq(claim_least_degree(&about, 30), EXPECTED[row].of_30);
    }
}
END_TEST

START_TEST(the_bound_on_attackers_follows_the_divisor)
{
    g_autoptr(pco_scenario) settings = settings_of("rule=cutoff-local cutoff-local.divisor=12");
    const claim about = claim_on(settings, NULL);
    for (uint32_t style = 0; style < about.style_count; style++) {
        ck_assert_uint_eq(claim_most_attackers(&about, 40, 35, style),
                          about.styles[style].colludes ? 2 : 4);
    }
}
END_TEST

static evidence watch(const char *words)
{
    g_autoptr(pco_plan) plan = settings_plan(words);
    crew team = {.has_threads = true};
    evidence seen;
    ASSERT_OK(
        judge_run(&team, plan, PCO_ENGINE_NATIVE, options_default().checks, false, &seen, &error));
    return seen;
}

#define PAIR "platform=complete:2 1/phase=0.9T 2/phase=0.7T "

/* The gap shrinks by (1 - l)^2 a period: by 0.03% over half of this run. */
START_TEST(slow_is_not_stuck)
{
    const evidence seen = watch(PAIR "rule=conventional coupling=0.0000001 periods=3000");
    ck_assert_int_eq(seen.result.verdict, PCO_VERDICT_NOT_SYNCHRONIZED);
    ck_assert(seen.is_suspect);
    ck_assert_int_eq(seen.breach, PCO_BREACH_NONE);
}
END_TEST

/* With this upper limit, no pulse is ever used. */
START_TEST(an_arc_that_stays_is_stuck)
{
    const evidence seen = watch(PAIR "rule=cutoff cutoff.lambda-bar=0");
    ck_assert_int_eq(seen.breach, PCO_BREACH_SYNC);
    ck_assert_double_eq_tol(pco_to_periods(seen.arc), 0.2, 1e-9);
}
END_TEST

/* At 0.25T the phases are 0.45T and 0.55T, and l = 0.5 sends them to 0.225T and 0.775T. */
START_TEST(a_passing_growth_is_seen)
{
    const evidence seen = watch("platform=complete:3 rule=conventional coupling=0.5 1/phase=0.2T "
                                "2/phase=0.3T attackers=3 attack=script times=0.25T");
    ck_assert_int_eq(seen.breach, PCO_BREACH_GROWTH);
    ck_assert_int_eq(seen.time, PCO_PERIOD / 4);
    ck_assert_double_eq_tol(pco_to_periods(seen.arc_before), 0.1, 1e-9);
    ck_assert_double_eq_tol(pco_to_periods(seen.arc), 0.45, 1e-9);
    ck_assert_int_eq(seen.result.verdict, PCO_VERDICT_SYNCHRONIZED);
}
END_TEST

START_TEST(a_forced_period_is_seen)
{
    const evidence seen = watch("platform=complete:3 rule=conventional coupling=1 phase=0 "
                                "attackers=3 attack=burst");
    ck_assert_int_eq(seen.breach, PCO_BREACH_PERIOD);
}
END_TEST

START_TEST(scripts_stay_stealthy_and_apart)
{
    g_autoptr(pco_plan) network = settings_plan("platform=ring:6:2");
    rng random = rng_for(1, 0);
    g_autoptr(attack_script) script = script_new(4);
    script_place(script, 0, (placement)_i, network, &random);
    script_draw_times(script, network->info.duration, &random);
    uint32_t pulses = 0;
    for (uint32_t step = 0; step < CASES; step++) {
        script_vary(script, network, &random);
        bool is_sound = true;
        for (const script_member *member = script->members; member < script->members + 4;
             member++) {
            is_sound &= script_member_at(script, member->node) == member;
            pco_ticks last = -PCO_HALF_PERIOD - 1;
            for (uint32_t pulse = 0; pulse < member->times->len; pulse++, pulses++) {
                const pco_ticks time = g_array_index(member->times, pco_ticks, pulse);
                is_sound &= time - last > PCO_HALF_PERIOD && time <= network->info.duration;
                last = time;
            }
        }
        ck_assert_msg(is_sound, "step %u", step);
    }
    ck_assert_uint_gt(pulses, CASES);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, drawn_and_varied_cases_meet_table_1, 0, 2);
    tcase_add_test(tests, sparse_cases_are_strongly_connected);
    tcase_add_test(tests, a_share_is_a_strict_bound);
    tcase_add_test(tests, the_bound_on_attackers_follows_the_divisor);
    tcase_add_test(tests, slow_is_not_stuck);
    tcase_add_test(tests, an_arc_that_stays_is_stuck);
    tcase_add_test(tests, a_passing_growth_is_seen);
    tcase_add_test(tests, a_forced_period_is_seen);
    tcase_add_loop_test(tests, scripts_stay_stealthy_and_apart, 0, PLACEMENTS);
}
