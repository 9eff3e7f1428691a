#include "network/topology.h"
#include "support/settings.h"
#include "support/suite.h"

#define T PCO_PERIOD
#define TRIO "platform=complete:3 "

static const node_profile *profile(const pco_plan *plan, uint32_t node)
{
    return &plan->profiles[plan->profile_of[node]];
}

static pco_node_info node_info(const pco_plan *plan, uint32_t node)
{
    pco_node_info info;
    ck_assert(pco_plan_node(plan, node, &info, sizeof info));
    return info;
}

START_TEST(the_defaults_on_the_papers_network)
{
    g_autoptr(pco_plan) plan = settings_plan(PAPER_NETWORK);
    const pco_plan_info *info = pco_plan_describe(plan);
    ck_assert_uint_eq(info->nodes, 30);
    ck_assert_uint_eq(info->links, 2 * 411);
    ck_assert_uint_eq(info->degree, 24);
    ck_assert_uint_eq(info->greatest_degree, 29);
    ck_assert_uint_eq(info->seed, 1);
    ck_assert(info->period_seconds == PCO_TWO_PI);
    ck_assert_int_eq(info->duration, 30 * T);
    ck_assert_int_eq(info->warmup, 10 * T);
    ck_assert_int_eq(info->window, 5 * T);
    ck_assert_int_eq(info->tolerance, 174993);
    ck_assert_int_eq(info->period_tolerance, 174993);
    ck_assert(info->is_ideal && info->has_positions && info->attackers == 0);
    ck_assert_uint_eq(plan->profile_count, 1);
    ck_assert_str_eq(plan_rule(plan, 0)->name, "cutoff");
    ck_assert(plan_rule(plan, 1) == NULL && plan_attacker(plan, 0) == NULL);
    ck_assert_ptr_null(pco_plan_warning(plan, 0));
    ck_assert(node_info(plan, 29).position[0] == 50 && node_info(plan, 29).position[1] == 40);
    ck_assert(!pco_plan_node(plan, 30, &(pco_node_info){0}, sizeof(pco_node_info)));
}
END_TEST

START_TEST(seconds_follow_a_period_that_is_set_later)
{
    g_autoptr(pco_plan) plan = settings_plan(
        TRIO "tolerance=125ms deaf=0.5 latency=1 delay=uniform:1s:1T periods=2.5 period=4s");
    ck_assert_int_eq(plan->info.tolerance, T / 32);
    ck_assert_int_eq(plan->info.period_tolerance, pco_from_periods(0.01) + T / 4 + T);
    ck_assert_int_eq(plan->info.duration, 5 * T / 2);
    ck_assert_int_eq(profile(plan, 0)->options.deaf, T / 8);
    ck_assert_int_eq(plan->link_latency[5], T / 4);
    ck_assert_int_eq(profile(plan, 0)->response.settings.delay_min, T / 2);
    ck_assert_int_eq(profile(plan, 0)->response.settings.delay_max, 5 * T / 4);
    ck_assert(!plan->info.is_ideal);
}
END_TEST

START_TEST(actors_choose_and_order_the_nodes)
{
    g_autoptr(pco_plan) plan = settings_plan(
        "platform=grid:6x5 range=10 2/oscillator 7/attacker 1/oscillator attack=silent");
    ck_assert_uint_eq(plan->info.nodes, 3);
    ck_assert_str_eq(node_info(plan, 0).name, "2");
    ck_assert_ptr_null(node_info(plan, 0).attack);
    ck_assert_ptr_null(node_info(plan, 1).rule);
    ck_assert_str_eq(node_info(plan, 1).attack->name, "silent");
    ck_assert_uint_eq(node_info(plan, 2).out_degree, 2);
    ck_assert_uint_eq(node_info(plan, 0).listeners[0], 2);
}
END_TEST

START_TEST(a_node_has_its_own_rule_and_parameters)
{
    g_autoptr(pco_plan) plan = settings_plan(
        TRIO
        "cutoff.lambda=1 2/cutoff.lambda=9 2/cutoff.lambda=2 3/rule=conventional 3/gate=cutoff");
    ck_assert_int_eq(profile(plan, 0)->response.settings.values[0].integer, 1);
    ck_assert_int_eq(profile(plan, 1)->response.settings.values[0].integer, 2);
    ck_assert_int_eq(profile(plan, 1)->response.settings.values[2].ticks, T / 4);
    ck_assert_int_eq(profile(plan, 2)->gate.settings.values[0].integer, 1);
    ck_assert_str_eq(node_info(plan, 2).rule->name, "conventional");
    ck_assert_str_eq(plan_rule(plan, 1)->name, "conventional");
    ck_assert_ptr_null(plan_rule(plan, 2));
}
END_TEST

static const struct {
    const char *words;
    const char *roles; /* o: oscillator, a: attacker from the start, t: turns later */
} ROLES[] = {
    {"attackers=1,3", "aoa"},
    {"attackers=none", "ooo"},
    {"attackers=", "ooo"},
    {"2/turn=5T", "oto"},
    {"2/turn=0", "oao"},
    {"attackers=1,2 turn=5T 2/turn=none", "tao"},
    {"1/oscillator 2/attacker 3/oscillator attackers=3", "oaa"},
    {"1/attacker 2/oscillator 3/oscillator attackers=2 3/turn=1T honest=yes", "ooo"},
};

START_TEST(three_ways_to_be_an_attacker)
{
    g_autofree char *words = g_strconcat(TRIO "attack=silent ", ROLES[_i].words, NULL);
    g_autoptr(pco_plan) plan = settings_plan(words);
    uint32_t attackers = 0;
    for (uint32_t node = 0; node < 3; node++) {
        const pco_node_info info = node_info(plan, node);
        ck_assert_int_eq(info.rule != NULL, ROLES[_i].roles[node] != 'a');
        ck_assert_int_eq(info.attack != NULL, ROLES[_i].roles[node] != 'o');
        attackers += ROLES[_i].roles[node] != 'o' ? 1 : 0;
    }
    ck_assert_uint_eq(plan->info.attackers, attackers);
}
END_TEST

START_TEST(random_attackers_join_the_named_ones)
{
    g_autoptr(pco_plan) plan = settings_plan(PAPER_NETWORK "attackers=7,random:3");
    uint32_t attackers = 0;
    for (uint32_t node = 0; node < 30; node++) {
        attackers += node_info(plan, node).attack != NULL ? 1 : 0;
    }
    ck_assert_uint_eq(attackers, 4);
    ck_assert_uint_eq(plan->info.attackers, 4);
    ck_assert_ptr_nonnull(node_info(plan, 6).attack);
}
END_TEST

static const struct {
    const char *words;
    pco_status status;
    const char *message;
} REFUSALS[] = {
    {"", PCO_BAD_INPUT, "no platform is given"},
    {"platform=absent.xml", PCO_BAD_INPUT, "absent.xml"},
    {"copling=1", PCO_BAD_INPUT, "unknown attribute 'copling'; did you mean 'coupling'?"},
    {"divisor=12", PCO_BAD_INPUT, "did you mean 'cutoff-local.divisor'?"},
    {"runs=5", PCO_BAD_INPUT, "runs=5: this describes a study"},
    {"coupling=2", PCO_BAD_INPUT, "coupling=2: out of range"},
    {"rule=cutof", PCO_BAD_INPUT, "rule=cutof: unknown rule; did you mean 'cutoff'?"},
    {"rule=silent", PCO_BAD_INPUT, "unknown rule"},
    {"attack=slient", PCO_BAD_INPUT, "did you mean 'silent'?"},
    {"gate=rfa", PCO_BAD_INPUT, "cannot be a gate"},
    {"tolerance=3.15", PCO_BAD_INPUT, "above 0 and at most 1pi"},
    {TRIO "tolerance=4s", PCO_BAD_INPUT, "tolerance=4s: out of range"},
    {TRIO "cutoff-local.long-window=7s", PCO_BAD_INPUT, "long-window=7s: out of range"},
    {"2/delay=1", PCO_BAD_INPUT, "node '2': delay=1: this attribute holds for the whole run"},
    {TRIO "4/phase=1", PCO_BAD_INPUT, "node '4': phase=1: the platform has no host '4'"},
    {TRIO "1/oscillator 2/phase=1", PCO_BAD_INPUT, "'2' has no actor"},
    {TRIO "1/oscillator 1/attacker", PCO_BAD_INPUT, "'1' already has an actor"},
    {TRIO "attackers=1,9", PCO_BAD_INPUT, "attackers=1,9: the platform has no host '9'"},
    {TRIO "attackers=1,1", PCO_BAD_INPUT, "'1' is listed twice"},
    {TRIO "attackers=1,", PCO_BAD_INPUT, "name is missing"},
    {TRIO "attackers=random:-1", PCO_BAD_INPUT, "expected random:K"},
    {TRIO "attackers=1,2,3", PCO_BAD_INPUT, "no legitimate node"},
    {TRIO "attackers=1,random:2", PCO_BAD_INPUT, "no legitimate node"},
    {TRIO "1/attacker", PCO_BAD_INPUT, "no legitimate node"},
    {TRIO "attackers=1 attack=script", PCO_BAD_INPUT, "attack=script: it needs 'times'"},
    {TRIO "join=2T 1/crash=1T", PCO_BAD_INPUT, "crash=1T: a crash cannot come before"},
    {TRIO "crash=2T restart=2T", PCO_BAD_INPUT, "restart=2T: a restart must come after"},
    {TRIO "1/restart=2T", PCO_BAD_INPUT, "no 'crash' to restart from"},
    {TRIO "latency=1e7", PCO_BAD_INPUT, "link from '1' to '2': its latency"},
    {TRIO "range=10", PCO_BAD_INPUT, "complete:3: 'range' is set"},
    {TRIO "rule=sisa delay=exponential:1ms", PCO_UNSUITABLE, "the rule 'sisa' cannot work"},
    /* msr needs degree 3. Of these hosts only the last, a corner, has less. */
    {"platform=grid:3x2 range=15 rule=msr 1/oscillator 2/oscillator 4/oscillator 5/oscillator "
     "3/oscillator",
     PCO_UNSUITABLE, "node '3' (degree 2)"},
};

START_TEST(a_refusal_names_place_and_cause)
{
    pco_error error = {0};
    pco_plan *plan = NULL;
    ck_assert_int_eq(settings_try(NULL, REFUSALS[_i].words, &plan, &error), REFUSALS[_i].status);
    ASSERT_CONTAINS(error.message, REFUSALS[_i].message);
    ck_assert_int_eq(settings_try(NULL, REFUSALS[_i].words, &plan, NULL), REFUSALS[_i].status);
    ck_assert_ptr_null(plan);
}
END_TEST

static const struct {
    const char *words;
    const char *warning; /* NULL for none */
} WARNINGS[] = {
    {"sisa.tmax=0.1T", "sisa.tmax=0.1T has no effect: no node uses the rule 'sisa'"},
    {"attack=silent", "attack=silent has no effect: there is no attacker"},
    {"turn=2T", "turn=2T has no effect: there is no attacker"},
    {"attackers=1 times=1T", "times=1T has no effect: no node uses the attack 'script'"},
    {"restart=2T", "restart=2T has no effect: no node crashes"},
    {"attackers=1 phase=1 2/phase=2 3/phase=2", "phase=1 has no effect: every node that could"},
    {"attackers=1,2 1/phase=1 2/phase=1", "node '1': phase=1 has no effect: the node is an "
                                          "attacker (and likewise on 1 more)"},
    {"1/sisa.tmax=0 2/rule=sisa", "the node does not use the rule 'sisa'"},
    {"rule=conventional gate=cutoff cutoff.lambda=0", NULL},
    {"attackers=random:1 attack=silent phase=1", NULL},
    {"attackers=1 attack=script times=1T turn=1T honest=yes", NULL},
    {"1/crash=1T restart=2T", NULL},
};

START_TEST(a_value_that_reaches_no_node_gets_one_warning)
{
    g_autofree char *words = g_strconcat(TRIO, WARNINGS[_i].words, NULL);
    g_autoptr(pco_plan) plan = settings_plan(words);
    if (WARNINGS[_i].warning != NULL) {
        ck_assert_ptr_nonnull(pco_plan_warning(plan, 0));
        ASSERT_CONTAINS(pco_plan_warning(plan, 0), WARNINGS[_i].warning);
    }
    ck_assert_pstr_eq(pco_plan_warning(plan, WARNINGS[_i].warning != NULL ? 1 : 0), NULL);
}
END_TEST

/* b hears a, with its own loss and delay; a hears b. */
static pco_status plan_pair(const char *delay, pco_plan **plan, pco_error *failure)
{
    g_autoptr(pco_topology) pair = pco_topology_new();
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(pco_topology_add_host(pair, "a", &error));
    ASSERT_OK(pco_topology_add_host(pair, "b", &error));
    ASSERT_OK(pco_topology_add_link(pair, 0, 1, 0.5, &error));
    newest_link(pair)->loss = 0.5;
    newest_link(pair)->delay = delay;
    ASSERT_OK(pco_topology_add_link(pair, 1, 0, 0, &error));
    pco_scenario_set_topology(scenario, pair);
    ASSERT_OK(settings_apply(scenario, "period=2 loss=0.25 delay=0.125T", &error));
    return pco_plan_new(scenario, plan, failure);
}

START_TEST(a_links_own_values_win)
{
    g_autoptr(pco_plan) plan = NULL;
    ASSERT_OK(plan_pair("normal:1:1", &plan, &error));
    ck_assert_int_eq(plan->link_latency[0], T / 4);
    ck_assert_uint_eq(plan->link_loss[0], PCO_FRACTION_ONE / 2);
    ck_assert_uint_eq(plan->link_loss[1], PCO_FRACTION_ONE / 4);
    ck_assert_int_eq(plan->link_delay[0].shape, PCO_SHAPE_NORMAL);
    ck_assert_int_eq(plan->link_delay[1].a, T / 8);
    ck_assert_int_eq(profile(plan, 0)->response.settings.delay_min, T / 8);
    ck_assert_int_eq(profile(plan, 0)->response.settings.delay_max, PCO_NEVER);
}
END_TEST

START_TEST(a_links_bad_delay_names_both_hosts)
{
    pco_error error = {0};
    pco_plan *plan = NULL;
    ck_assert_int_eq(plan_pair("soon", &plan, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "the link from 'a' to 'b': delay=soon");
}
END_TEST

START_TEST(a_redrawn_plan_is_the_plan_of_that_run)
{
    g_autoptr(pco_plan) fixed = settings_plan(TRIO);
    g_autoptr(pco_plan) first = settings_plan("platform=erdos-renyi:20:0.5");
    g_autoptr(pco_plan) direct = settings_plan("platform=erdos-renyi:20:0.5 run=7");
    g_autoptr(pco_plan) redrawn = NULL;
    ASSERT_OK(plan_redraw(fixed, 7, &redrawn, &error));
    ck_assert_ptr_null(redrawn);
    ASSERT_OK(plan_redraw(first, 7, &redrawn, &error));
    ck_assert_mem_ne(redrawn->in_degree, first->in_degree, 20 * sizeof(uint32_t));
    pco_plan_free(g_steal_pointer(&first));
    ck_assert_mem_eq(redrawn->in_degree, direct->in_degree, 20 * sizeof(uint32_t));
    ck_assert_int_eq(node_info(redrawn, 3).phase, node_info(direct, 3).phase);
    ck_assert_str_eq(node_info(redrawn, 3).name, "4");
}
END_TEST

static void *plan_many(void *unused)
{
    (void)unused;
    uintptr_t right = 0;
    for (int trial = 0; trial < 200; trial++) {
        g_autoptr(pco_plan) plan = NULL;
        right += settings_try(NULL, PAPER_NETWORK "2/phase=1pi", &plan, NULL) == PCO_OK &&
                 plan->info.degree == 24 && profile(plan, 1)->phase.a == T / 2;
    }
    return (void *)right;
}

static const struct {
    const char *first;
    const char *then;
    bool is_shared;
} NETWORK_CHANGES[] = {
    {PAPER_NETWORK, "range=50.0 seed=7", true},
    {PAPER_NETWORK, "range=none", false},
    {PAPER_NETWORK, "latency=1ms", false},
    {PAPER_NETWORK, "propagation-speed=340", false},
    {PAPER_NETWORK, "1/oscillator 2/oscillator", false},
    {"platform=grid:3x3", "radio=log-distance", false},
    {"platform=grid:3x3 radio=log-distance", "coupling=1", true},
    {"platform=grid:3x3 radio=log-distance", "tx-power=-10", false},
    {"platform=grid:3x3 radio=log-distance shadowing=1", "run=1", false},
};

START_TEST(a_network_is_built_again_only_if_it_would_differ)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(settings_apply(scenario, "rule=conventional", &error));
    ASSERT_OK(settings_apply(scenario, NETWORK_CHANGES[_i].first, &error));
    g_autoptr(pco_plan) first = settings_plan_of(scenario);
    ASSERT_OK(settings_apply(scenario, NETWORK_CHANGES[_i].then, &error));
    g_autoptr(pco_plan) second = settings_plan_of(scenario);
    ck_assert_int_eq(first->network == second->network, NETWORK_CHANGES[_i].is_shared);
}
END_TEST

START_TEST(threads_plan_separate_scenarios)
{
    GThread *other = g_thread_new(NULL, plan_many, NULL);
    ck_assert_uint_eq((uintptr_t)plan_many(NULL), 200);
    ck_assert_uint_eq((uintptr_t)g_thread_join(other), 200);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_defaults_on_the_papers_network);
    tcase_add_test(tests, seconds_follow_a_period_that_is_set_later);
    tcase_add_test(tests, actors_choose_and_order_the_nodes);
    tcase_add_test(tests, a_node_has_its_own_rule_and_parameters);
    tcase_add_loop_test(tests, three_ways_to_be_an_attacker, 0, PCO_COUNT(ROLES));
    tcase_add_test(tests, random_attackers_join_the_named_ones);
    tcase_add_loop_test(tests, a_refusal_names_place_and_cause, 0, PCO_COUNT(REFUSALS));
    tcase_add_loop_test(tests, a_value_that_reaches_no_node_gets_one_warning, 0,
                        PCO_COUNT(WARNINGS));
    tcase_add_test(tests, a_links_own_values_win);
    tcase_add_test(tests, a_links_bad_delay_names_both_hosts);
    tcase_add_test(tests, a_redrawn_plan_is_the_plan_of_that_run);
    tcase_add_loop_test(tests, a_network_is_built_again_only_if_it_would_differ, 0,
                        PCO_COUNT(NETWORK_CHANGES));
    tcase_add_test(tests, threads_plan_separate_scenarios);
}
