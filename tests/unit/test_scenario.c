#include "scenario/export.h"
#include "support/settings.h"
#include "support/suite.h"

#include <pco/simulation.h>
#include <stdlib.h>

#define T PCO_PERIOD
#define PROP(name, value) "<prop id='" name "' value='" value "'/>"
#define ACTOR(host, function, properties)                                                          \
    "<actor host='" host "' function='" function "'>" properties "</actor>\n"
#define ON_TRIO(...) ACTOR("1", "scenario", PROP("platform", "complete:3") __VA_ARGS__)

/* The first actor is on line 2. */
static pco_status load(pco_scenario *scenario, const char *actors, pco_error *error)
{
    g_autofree char *xml = g_strconcat("<platform version='4.1'>\n", actors, "</platform>\n", NULL);
    settings_provide(scenario, "lab/d.xml", xml);
    return pco_scenario_load_deployment(scenario, "lab/d.xml", error);
}

static pco_fraction coupling_of(const pco_plan *plan, uint32_t node)
{
    return plan->profiles[plan->profile_of[node]].response.settings.coupling;
}

START_TEST(own_value_then_set_then_deployment_then_default)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(settings_apply(scenario, "coupling=0.9 coupling=0.5 3/coupling=1", &error));
    ASSERT_OK(load(scenario,
                   ON_TRIO(PROP("coupling", "0.125") PROP("periods", "7")) ACTOR(
                       "1", "oscillator", "") ACTOR("2", "oscillator", PROP("coupling", "0.25"))
                       ACTOR("3", "oscillator", PROP("coupling", "0.25")),
                   &error));
    g_autoptr(pco_plan) plan = settings_plan_of(scenario);
    ck_assert_uint_eq(coupling_of(plan, 0), PCO_FRACTION_ONE / 2);
    ck_assert_uint_eq(coupling_of(plan, 1), PCO_FRACTION_ONE / 4);
    ck_assert_uint_eq(coupling_of(plan, 2), PCO_FRACTION_ONE);
    ck_assert_int_eq(plan->info.duration, 7 * T);
    ck_assert_str_eq(scenario_text(scenario, "coupling"), "0.5");
    ck_assert_str_eq(scenario_text(scenario, "periods"), "7");
    ck_assert_str_eq(scenario_text(scenario, "rule"), "cutoff");
    ck_assert(scenario_text(scenario, "range") == NULL && scenario_text(scenario, "x") == NULL);
    ck_assert_ptr_null(pco_plan_warning(plan, 0));
}
END_TEST

START_TEST(paths_in_a_deployment_start_from_its_folder)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    settings_provide(scenario, "lab/net.csv", "source,target\na,b\n");
    settings_provide(scenario, "lab/xy.csv", "id,x,y\na,0,0\nb,3,4\nc,6,8\n");
    settings_provide(scenario, "net.csv", "source,target\na,b\nb,c\n");
    ASSERT_OK(load(scenario,
                   ACTOR("a", "scenario", PROP("platform", "net.csv") PROP("positions", "xy.csv")),
                   &error));
    g_autoptr(pco_plan) beside = settings_plan_of(scenario);
    ck_assert_uint_eq(beside->info.links, 2);
    ck_assert(beside->info.has_positions);
    ASSERT_OK(settings_apply(scenario, "platform=net.csv", &error));
    g_autoptr(pco_plan) here = settings_plan_of(scenario);
    ck_assert_uint_eq(here->info.links, 4);
}
END_TEST

START_TEST(a_copy_is_independent_and_shares_the_topology)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(load(scenario, ON_TRIO(""), &error));
    g_autoptr(pco_scenario) copy = pco_scenario_copy(scenario);
    ASSERT_OK(settings_apply(copy, "coupling=1", &error));
    g_autoptr(pco_plan) first = settings_plan_of(scenario);
    pco_scenario_free(g_steal_pointer(&scenario));
    g_autoptr(pco_plan) second = settings_plan_of(copy);
    ck_assert_uint_eq(first->info.nodes, 3);
    ck_assert_uint_eq(coupling_of(first, 0), 429496730);
    ck_assert_uint_eq(coupling_of(second, 0), PCO_FRACTION_ONE);
    ck_assert_ptr_eq(first->network->names[0], second->network->names[0]);
}
END_TEST

START_TEST(the_later_of_topology_and_platform_wins)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    g_autoptr(pco_topology) one = pco_topology_new();
    ASSERT_OK(pco_topology_add_host(one, "alone", &error));
    ASSERT_OK(settings_apply(scenario, "platform=complete:3", &error));
    pco_scenario_set_topology(scenario, one);
    g_autoptr(pco_plan) first = settings_plan_of(scenario);
    ck_assert_uint_eq(first->info.nodes, 1);
    ck_assert_ptr_null(scenario_call_at(scenario, 0));
    ASSERT_OK(settings_apply(scenario, "platform=complete:4", &error));
    g_autoptr(pco_plan) second = settings_plan_of(scenario);
    ck_assert_uint_eq(second->info.nodes, 4);
}
END_TEST

START_TEST(a_run_leaves_the_study_alone)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(
        load(scenario, ON_TRIO(PROP("runs", "9") "\n" PROP("vary.coupling", "0.5,1")), &error));
    ck_assert_str_eq(scenario_text(scenario, "coupling"), "0.1");
    const GPtrArray *properties = scenario->deployment->study;
    ck_assert_uint_eq(properties->len, 2 * 3);
    ck_assert_str_eq(properties->pdata[3], "vary.coupling");
    ck_assert_str_eq(properties->pdata[4], "0.5,1");
    ck_assert_str_eq(properties->pdata[5], "lab/d.xml:3");
}
END_TEST

static const struct {
    const char *actors;
    const char *message;
} MISTAKES[] = {
    {ON_TRIO("\n" PROP("peroid", "1")),
     "d.xml:3: peroid=1: unknown attribute 'peroid'; did you mean 'period'?"},
    {ON_TRIO("\n" PROP("coupling", "NaN")), "d.xml:3: coupling=NaN: 'NaN' is not a finite"},
    {ON_TRIO("") ACTOR("1", "oscilator", ""), "d.xml:3: the function 'oscilator' is none of"},
    {ON_TRIO("") ON_TRIO(""), "d.xml:3: a second 'scenario' actor; the first is on line 2"},
    {ON_TRIO("") ACTOR("11", "oscillator", ""),
     "d.xml:3: the platform has no host '11' among its 3; did you mean '1'?"},
    {ACTOR("x", "scenario", PROP("platform", "complete:3")), "d.xml:2: the platform has no host"},
    {ON_TRIO("") ACTOR("1", "oscillator", PROP("seed", "2")), "d.xml:3: seed=2: this attribute"},
    {ON_TRIO("") ACTOR("1", "oscillator", PROP("runs", "2")), "d.xml:3: runs=2: this describes"},
    {ON_TRIO("") ACTOR("1", "attacker", ""), "d.xml: no legitimate node"},
    {ACTOR("1", "oscillator", ""), "d.xml: no platform is given"},
    {ACTOR("1", "scenario", PROP("platform", "absent.xml")), "d.xml:2: lab/absent.xml"},
};

START_TEST(a_mistake_names_its_line)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    pco_error error = {0};
    pco_plan *plan = NULL;
    if (load(scenario, MISTAKES[_i].actors, &error) == PCO_OK) {
        pco_plan_new(scenario, &plan, &error);
    }
    ck_assert_int_eq(error.status, PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, MISTAKES[_i].message);
}
END_TEST

/* Through the text of the files. */
static pco_scenario *export_and_import(const pco_scenario *scenario, export_options options)
{
    g_autoptr(file_set) files = NULL;
    pco_scenario *again = NULL;
    ASSERT_OK(scenario_export(scenario, &options, &files, &error));
    ASSERT_OK(scenario_import(NULL, files, &again, &error));
    return again;
}

static char *trace_of(const pco_plan *plan)
{
    char *text = NULL;
    size_t size = 0;
    pco_simulation *simulation = NULL;
    FILE *stream = open_memstream(&text, &size);
    ASSERT_OK(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, &error));
    pco_simulation_trace_to(simulation, stream);
    ASSERT_OK(pco_simulation_run(simulation, &error));
    pco_simulation_free(simulation);
    fclose(stream);
    return text;
}

static const char *const REPLAYS[] = {
    "platform=disk:12:50 range=35 latency=1ms propagation-speed=340 period=1 run=5 seed=9 "
    "delay=exponential:2ms loss=0.1 drift=normal:0:50 attackers=random:2 attack=random turn=1.5T",
    "platform=grid:3x3 9/oscillator 4/attacker 2/oscillator 5/oscillator 4/attack=script "
    "4/times=1.3,2.25T 2/phase=2pi 5/crash=uniform:1T:2T restart=3T 9/rule=sisa 9/sisa.tmax=1ms",
    "platform=complete:5 rule=table table.points=f.csv gate=cutoff cutoff.lambda=0 attackers=2 "
    "3/turn=2T honest=yes 4/phase=normal:0:1",
    "platform=lab/motes.csv range=15 latency=1ms attackers=b,random:1 attack=periodic",
};

static pco_scenario *scenario_to_replay(const char *words)
{
    pco_scenario *scenario = pco_scenario_new(NULL);
    settings_provide(scenario, "f.csv", "0,0\n3,-1\n3,1.1\n2pi,0\n");
    settings_provide(scenario, "lab/motes.csv", "id,x,y\na,0,0\nb,10,0\nc,0,10\nd,10,10\n");
    ASSERT_OK(settings_apply(scenario, "periods=5", &error));
    ASSERT_OK(settings_apply(scenario, words, &error));
    return scenario;
}

static void assert_same_run(const pco_scenario *first, const pco_scenario *second)
{
    g_autoptr(pco_plan) plan = settings_plan_of(first);
    g_autoptr(pco_plan) again = settings_plan_of(second);
    g_autofree char *trace = trace_of(plan);
    g_autofree char *replayed = trace_of(again);
    ASSERT_CONTAINS(trace, "jump");
    ck_assert(strcmp(trace, replayed) == 0);
    ck_assert_pstr_eq(pco_plan_warning(again, 0), NULL);
}

START_TEST(a_pinned_run_replays_exactly_from_its_files)
{
    g_autoptr(pco_scenario) scenario = scenario_to_replay(REPLAYS[_i]);
    g_autoptr(pco_plan) plan = settings_plan_of(scenario);
    g_autoptr(pco_scenario) pinned = scenario_pin(plan);
    g_autoptr(pco_scenario) again =
        export_and_import(pinned, (export_options){.writes_network = true});
    assert_same_run(scenario, pinned);
    assert_same_run(scenario, again);
}
END_TEST

START_TEST(an_exported_scenario_repeats_every_run)
{
    g_autoptr(pco_scenario) scenario = scenario_to_replay(REPLAYS[_i]);
    g_autoptr(pco_scenario) again = export_and_import(scenario, (export_options){.runs = 3});
    void *const *fields = again->deployment->study->pdata;
    ck_assert(g_str_equal(fields[0], "runs") && g_str_equal(fields[1], "3"));
    for (uint64_t run = 0; run < 3; run++) {
        ASSERT_OK(scenario_set_quantity(scenario, NULL, "run", quantity_integer(run), &error));
        ASSERT_OK(scenario_set_quantity(again, NULL, "run", quantity_integer(run), &error));
        assert_same_run(scenario, again);
    }
}
END_TEST

START_TEST(chosen_attackers_replace_all_others)
{
    g_autoptr(pco_scenario) scenario = scenario_to_replay(REPLAYS[_i]);
    g_autoptr(pco_plan) before = settings_plan_of(scenario);
    scenario_set_attackers(scenario, before, (const uint32_t[]){3, 0}, 2);
    const bool has_turn = scenario_given(scenario, "turn") != NULL; /* the whole run's stays */
    g_autoptr(pco_plan) plan = settings_plan_of(scenario);
    pco_node_info info;
    ck_assert_uint_eq(plan->info.nodes, before->info.nodes);
    for (uint32_t node = 0; pco_plan_node(plan, node, &info, sizeof info); node++) {
        ck_assert_str_eq(info.name, before->network->names[node]);
        ck_assert_int_eq(info.attack != NULL, node == 0 || node == 3);
        ck_assert_int_eq(info.rule == NULL, !has_turn && (node == 0 || node == 3));
    }
}
END_TEST

START_TEST(plans_share_a_network_until_it_differs)
{
    g_autoptr(pco_scenario) scenario = scenario_to_replay(PAPER_NETWORK);
    g_autoptr(pco_scenario) copy = pco_scenario_copy(scenario);
    g_autoptr(pco_plan) first = settings_plan_of(scenario);
    ASSERT_OK(settings_apply(copy, "coupling=0.5 run=3", &error));
    g_autoptr(pco_plan) second = settings_plan_of(copy);
    ASSERT_OK(settings_apply(copy, "range=10", &error));
    g_autoptr(pco_plan) third = settings_plan_of(copy);
    ck_assert_ptr_eq(first->network, second->network);
    ck_assert_uint_eq(third->info.links, 2 * (5 * 5 + 6 * 4));
}
END_TEST

/* A cycle of three feeds a cycle of two, which does not answer; node 5 hears nobody. */
START_TEST(nodes_outside_the_largest_strong_part_are_cut_off)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    settings_provide(scenario, "lab/e.csv", "from,to\n3,4\n4,3\n0,1\n1,2\n2,0\n2,3\n5,1\n");
    ASSERT_OK(settings_apply(scenario, "loss=0.1 directed=yes platform=lab/e.csv", &error));
    g_autoptr(pco_plan) plan = settings_plan_of(scenario);
    g_autoptr(pco_plan) whole = settings_plan("platform=ring:9:2");
    ck_assert_uint_eq(plan_cut_off(plan, 0), 3);
    ck_assert_uint_eq(plan_cut_off(whole, 0), 0);
    ck_assert_str_eq(plan_setting(plan), "platform=e.csv, directed=yes, loss=0.1");
}
END_TEST

START_TEST(a_value_is_kept_without_its_outer_spaces)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(pco_scenario_set(scenario, "rule", " cutoff ", &error));
    ck_assert_str_eq(scenario_text(scenario, "rule"), "cutoff");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, own_value_then_set_then_deployment_then_default);
    tcase_add_test(tests, paths_in_a_deployment_start_from_its_folder);
    tcase_add_test(tests, a_copy_is_independent_and_shares_the_topology);
    tcase_add_test(tests, the_later_of_topology_and_platform_wins);
    tcase_add_test(tests, a_run_leaves_the_study_alone);
    tcase_add_loop_test(tests, a_mistake_names_its_line, 0, PCO_COUNT(MISTAKES));
    tcase_add_loop_test(tests, a_pinned_run_replays_exactly_from_its_files, 0, PCO_COUNT(REPLAYS));
    tcase_add_loop_test(tests, an_exported_scenario_repeats_every_run, 0, PCO_COUNT(REPLAYS));
    tcase_add_loop_test(tests, chosen_attackers_replace_all_others, 0, PCO_COUNT(REPLAYS));
    tcase_add_test(tests, plans_share_a_network_until_it_differs);
    tcase_add_test(tests, nodes_outside_the_largest_strong_part_are_cut_off);
    tcase_add_test(tests, a_value_is_kept_without_its_outer_spaces);
}
