/* The cases that the searches make stay within their conditions, and are judged rightly. */
#include "search/falsify/falsify.h"
#include "support/settings.h"
#include "support/suite.h"

enum { CASES = 300 };

typedef struct {
    pco_search *search;
    claim about;
} fixture;

static void fixture_free(fixture *self)
{
    claim_clear(&self->about);
    pco_search_free(self->search);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(fixture, fixture_free)

/* `options` has names and values in turn, between spaces. */
static fixture *claim_on(const char *settings, const char *options)
{
    fixture *self = g_new0(fixture, 1);
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(settings_apply(scenario, settings, &error));
    self->search = pco_search_new(scenario);
    g_auto(GStrv) words = g_strsplit(options, " ", -1);
    for (char **word = words; *word != NULL; word += 2) {
        ASSERT_OK(pco_search_set(self->search, word[0], word[1], &error));
    }
    ASSERT_OK(claim_init(&self->about, self->search, &error));
    return self;
}

static pco_plan *plan_of(const search_case *subject, const claim *about)
{
    g_autoptr(pco_scenario) scenario = NULL;
    ASSERT_OK(case_scenario(subject, about, &scenario, &error));
    return settings_plan_of(scenario);
}

/* The guarantee check knows nothing of the search, and so is a second opinion. */
static void assert_meets_table_1(const search_case *subject, const claim *about)
{
    g_autoptr(pco_plan) plan = plan_of(subject, about);
    pco_guarantee *guarantee = pco_guarantee_new(plan);
    ck_assert_msg(guarantee->applies, "%s", guarantee->reasons[0]);
    pco_guarantee_free(guarantee);
}

/* So that an attacker's pattern against the period comes round well within a run. */
static void assert_round_interval(const search_case *subject, const claim *about)
{
    g_autoptr(pco_scenario) scenario = NULL;
    ASSERT_OK(case_scenario(subject, about, &scenario, &error));
    const char *interval = scenario_text(scenario, "periodic.interval");
    ck_assert_msg(g_regex_match_simple("^[01](\\.\\d\\d?)?T$", interval, 0, 0), "%s", interval);
}

/* Every third case is drawn, and the others vary the one before. */
static void next_case(search_case **subject, const claim *about, uint32_t number)
{
    rng random = rng_for(1, number);
    g_autofree search_case *parent = *subject;
    *subject = number % 3 == 0 ? case_draw(about, &random) : case_vary(parent, about, &random);
}

START_TEST(drawn_and_varied_cases_meet_table_1)
{
    g_autoptr(fixture) test = claim_on(_i == 0 ? "rule=cutoff" : "rule=cutoff-local", "");
    uint32_t families = 0;
    uint32_t styles = 0;
    g_autofree search_case *subject = NULL;
    for (uint32_t number = 0; number < CASES; number++) {
        next_case(&subject, &test->about, number);
        assert_meets_table_1(subject, &test->about);
        assert_round_interval(subject, &test->about);
        families |= OPTION_BIT(subject->kind);
        styles |= case_attackers(subject) > 0 ? OPTION_BIT(subject->style) : 0;
    }
    ck_assert_uint_eq(families, OPTION_BIT(FAMILY_COUNT) - 1);
    /* All built-in attackers but `flood` and `volley`, which are not stealthy, and `script`. */
    ck_assert_uint_eq(styles, OPTION_BIT(9) - 1);
}
END_TEST

START_TEST(structured_cases_meet_table_1)
{
    g_autoptr(fixture) test =
        claim_on(_i == 0 ? "rule=cutoff" : "rule=cutoff-local", "min-nodes 12 max-nodes 13");
    structure_cursor cursor = structure_begin(&test->about);
    uint32_t sizes[SWEEPS] = {0};
    for (structure place; structure_take(&cursor, &test->about, &place);) {
        rng random = rng_for(1, cursor.turns);
        g_autofree search_case *subject = structure_case(&place, &test->about, &random);
        assert_meets_table_1(subject, &test->about);
        ck_assert_uint_ge(subject->net.nodes, sizes[place.sweep]);
        sizes[place.sweep] = subject->net.nodes;
    }
    for (uint32_t index = 0; index < SWEEPS; index++) {
        ck_assert_uint_eq(sizes[index], 13);
    }
}
END_TEST

/* The links have a latency of their own, which must count once. */
START_TEST(delays_and_drifts_stay_within_their_ranges)
{
    g_autoptr(fixture) test = claim_on("platform=ring:6:2 latency=0.125 period=1s",
                                       "within delay=0.25..0.5s within drift=-10..20");
    g_autofree search_case *subject = NULL;
    uint32_t uneven = 0;
    for (uint32_t number = 0; number < CASES; number++) {
        next_case(&subject, &test->about, number);
        g_autoptr(pco_plan) plan = plan_of(subject, &test->about);
        ck_assert_uint_eq(plan->info.links, 12);
        const pco_settings *settings = &plan->profiles[0].response.settings;
        ck_assert_int_ge(settings->delay_min, 3 * PCO_PERIOD / 8);
        ck_assert_int_le(settings->delay_max, 5 * PCO_PERIOD / 8);
        uneven += plan->link_latency[0] != plan->link_latency[1] ? 1 : 0;
        pco_node_info node;
        for (uint32_t index = 0; pco_plan_node(plan, index, &node, sizeof node); index++) {
            ck_assert(node.drift_ppb >= -10000 && node.drift_ppb <= 20000);
        }
    }
    ck_assert_uint_gt(uneven, 0);
}
END_TEST

START_TEST(sparse_cases_are_strongly_connected)
{
    g_autoptr(fixture) test = claim_on("rule=conventional", "degree 0 max-nodes 24");
    for (uint32_t number = 0; number < CASES; number++) {
        rng random = rng_for(1, number);
        g_autofree search_case *subject = case_draw(&test->about, &random);
        small_graph *net = &subject->net;
        /* Warshall's closure. */
        for (uint32_t via = 0; via < net->nodes; via++) {
            for (uint32_t from = 0; from < net->nodes; from++) {
                net->listeners[from][0] |=
                    small_graph_has(net, from, via) ? net->listeners[via][0] : 0;
            }
        }
        for (uint32_t from = 0; from < net->nodes; from++) {
            ck_assert_uint_eq(net->listeners[from][0], OPTION_BIT(net->nodes) - 1);
        }
    }
}
END_TEST

START_TEST(a_share_is_a_strict_bound_and_a_number_is_not)
{
    const struct {
        const char *option;
        uint32_t of_30;
    } EXPECTED[] = {{"degree 2/3", 21}, {"degree 0.5", 16}, {"degree 0.7", 22},
                    {"degree 0", 1},    {"degree 1", 29},   {"degree 5", 5}};
    for (uint32_t row = 0; row < PCO_COUNT(EXPECTED); row++) {
        g_autoptr(fixture) test = claim_on("rule=conventional", EXPECTED[row].option);
        ck_assert_uint_eq(claim_least_degree(&test->about, 30), EXPECTED[row].of_30);
    }
}
END_TEST

START_TEST(the_bound_on_attackers_follows_the_divisor)
{
    g_autoptr(fixture) test = claim_on("rule=cutoff-local cutoff-local.divisor=12", "");
    for (uint32_t style = 0; style < test->about.style_count; style++) {
        ck_assert_uint_eq(claim_most_attackers(&test->about, 40, 35, style),
                          test->about.styles[style].colludes ? 2 : 4);
    }
}
END_TEST

static evidence watch(const char *words)
{
    g_autoptr(pco_plan) plan = settings_plan(words);
    const criteria wanted = {.checks = OPTION_BIT(BREACH_GROWTH) | OPTION_BIT(BREACH_SYNC) |
                                       OPTION_BIT(BREACH_PERIOD)};
    evidence seen;
    ASSERT_OK(judge_run(plan, PCO_ENGINE_NATIVE, &wanted, &seen, &error));
    return seen;
}

#define PAIR "platform=complete:2 1/phase=0.9T 2/phase=0.7T "

/* The gap shrinks by (1 - l)^2 a period: by 0.03% over half of this run. */
START_TEST(slow_is_not_stuck)
{
    const evidence seen = watch(PAIR "rule=conventional coupling=0.0000001 periods=3000");
    ck_assert_int_eq(seen.result.verdict, PCO_VERDICT_NOT_SYNCHRONIZED);
    ck_assert(seen.is_suspect);
    ck_assert_int_eq(seen.breach, BREACH_NONE);
}
END_TEST

/* With this upper limit, no pulse is ever used. */
START_TEST(an_arc_that_stays_is_stuck)
{
    const evidence seen = watch(PAIR "rule=cutoff cutoff.lambda-bar=0");
    ck_assert_int_eq(seen.breach, BREACH_SYNC);
    ck_assert_double_eq_tol(pco_to_periods(seen.arc), 0.2, 1e-9);
}
END_TEST

/* At 0.25T the phases are 0.45T and 0.55T, and l = 0.5 sends them to 0.225T and 0.775T. */
START_TEST(a_passing_growth_is_seen)
{
    const evidence seen = watch("platform=complete:3 rule=conventional coupling=0.5 1/phase=0.2T "
                                "2/phase=0.3T attackers=3 attack=script times=0.25T");
    ck_assert_int_eq(seen.breach, BREACH_GROWTH);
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
    ck_assert_int_eq(seen.breach, BREACH_PERIOD);
}
END_TEST

START_TEST(scripts_stay_stealthy_and_apart)
{
    g_autoptr(pco_plan) network = settings_plan("platform=ring:6:2");
    rng random = rng_for(1, 0);
    const attack_space space = {.network = network};
    g_autoptr(attack) script = attack_new(&space, NULL, 4);
    attack_place(script, (placement)_i, &random);
    script_draw_times(script, &random);
    uint32_t pulses = 0;
    for (uint32_t step = 0; step < CASES; step++) {
        script_vary(script, &random);
        bool is_sound = true;
        for (uint32_t member = 0; member < 4; member++) {
            for (uint32_t other = 0; other < member; other++) {
                is_sound &= script->nodes[other] != script->nodes[member];
            }
            pco_ticks last = -PCO_HALF_PERIOD - 1;
            for (uint32_t pulse = 0; pulse < script->times[member]->len; pulse++, pulses++) {
                const pco_ticks time = g_array_index(script->times[member], pco_ticks, pulse);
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
    tcase_add_test(tests, a_share_is_a_strict_bound_and_a_number_is_not);
    tcase_add_loop_test(tests, structured_cases_meet_table_1, 0, 2);
    tcase_add_test(tests, delays_and_drifts_stay_within_their_ranges);
    tcase_add_test(tests, the_bound_on_attackers_follows_the_divisor);
    tcase_add_test(tests, slow_is_not_stuck);
    tcase_add_test(tests, an_arc_that_stays_is_stuck);
    tcase_add_test(tests, a_passing_growth_is_seen);
    tcase_add_test(tests, a_forced_period_is_seen);
    tcase_add_loop_test(tests, scripts_stay_stealthy_and_apart, 0, PLACEMENTS);
}
