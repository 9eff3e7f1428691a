/* From the attributes of clocks and radios to a plan. */
#include "scenario/export.h"
#include "support/settings.h"
#include "support/suite.h"

#include <pco/guarantee.h>

#define T PCO_PERIOD
#define TEN "platform=complete:10 period=1s tolerance=200us "
#define PLACED "platform=grid:6x1 period=1s "

static pco_ticks microseconds(double count)
{
    return pco_from_periods(count / 1e6);
}

START_TEST(a_single_attribute_wins_over_the_preset)
{
    g_autoptr(pco_plan) whole = settings_plan(TEN "preset=802.15.4");
    ck_assert_int_eq(whole->radio.airtime, microseconds(544));
    ck_assert_int_eq(whole->profiles[0].options.deaf, microseconds(192));
    ck_assert_int_eq(whole->profiles[0].options.count_length, T / 32768);

    g_autoptr(pco_plan) given = settings_plan(TEN "airtime=1ms clock-hz=none preset=802.15.4");
    g_autoptr(pco_scenario) pinned = scenario_pin(given);
    g_autoptr(pco_plan) plan = settings_plan_of(pinned);
    ck_assert_int_eq(plan->radio.airtime, microseconds(1000));
    ck_assert_int_eq(plan->profiles[0].options.deaf, microseconds(192));
    ck_assert_int_eq(plan->profiles[0].options.count_length, 0);
}
END_TEST

START_TEST(auto_compensates_stagger_airtime_and_the_mean_delay)
{
    g_autoptr(pco_plan) plan = settings_plan(
        TEN "stagger=0.25T airtime=0.125T delay=uniform:0:0.0625T compensation=auto listen=0.5T");
    const node_profile *profile = &plan->profiles[0];
    ck_assert_int_eq(profile->options.compensation, T / 4 + T / 8 + T / 32);
    ck_assert_int_eq(profile->options.air_from, T / 32);
    ck_assert_int_eq(profile->response.settings.delay_min, 0);
    ck_assert_int_eq(profile->response.settings.delay_max, T / 32);
}
END_TEST

START_TEST(auto_goes_by_the_links_that_each_node_hears)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    settings_provide(scenario, "e.csv", "from,to,latency\na,b,0.125s\nb,c,0.25s\n");
    ASSERT_OK(settings_apply(
        scenario, "platform=e.csv period=1 compensation=auto c/compensation=0.5T", &error));
    g_autoptr(pco_plan) plan = settings_plan_of(scenario);
    const pco_ticks expected[] = {T / 8, 3 * T / 16, T / 2};
    for (uint32_t node = 0; node < PCO_COUNT(expected); node++) {
        ck_assert_int_eq(plan->compensation[node], expected[node]);
    }
}
END_TEST

/* The defaults reach 10^(51.95/30) = 53.9 m, and 3 dB less reach 42.8 m. */
START_TEST(log_distance_links_whoever_is_heard)
{
    g_autoptr(pco_plan) plan = settings_plan("platform=grid:7x1 radio=log-distance");
    g_autoptr(pco_plan) weaker = settings_plan("platform=grid:7x1 radio=log-distance tx-power=-3");
    ck_assert_uint_eq(plan->info.degree, 5);
    ck_assert_uint_eq(weaker->info.degree, 4);
}
END_TEST

START_TEST(shadowing_is_drawn_again_for_each_run)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(settings_apply(scenario, PLACED "radio=log-distance shadowing=2", &error));
    g_autoptr(pco_plan) first = settings_plan_of(scenario);
    ASSERT_OK(settings_apply(scenario, "run=1", &error));
    g_autoptr(pco_plan) second = settings_plan_of(scenario);
    g_autoptr(pco_plan) redrawn = NULL;
    ASSERT_OK(plan_redraw(first, 1, &redrawn, &error));
    ck_assert(first->network->power[0] != second->network->power[0]);
    ck_assert(redrawn->network->power[0] == second->network->power[0]);
}
END_TEST

/* The second node starts within range of the first alone, and walks away. */
START_TEST(degrees_go_by_the_start_and_an_export_keeps_the_movement)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    settings_provide(scenario, "lab/walk.movements", "0 0 0\n0 10 0 10 30 0\n0 100 0\n");
    ASSERT_OK(settings_apply(scenario, "platform=lab/walk.movements range=20", &error));
    g_autoptr(file_set) files = NULL;
    g_autoptr(pco_scenario) again = NULL;
    ASSERT_OK(scenario_export(scenario, &(export_options){.writes_network = true}, &files, &error));
    ASSERT_OK(scenario_import(NULL, files, &again, &error));
    g_autoptr(pco_plan) plan = settings_plan_of(again);
    ck_assert(plan->info.has_movement && !plan->info.is_ideal);
    ck_assert_uint_eq(plan->info.links, 2);
    ck_assert_uint_eq(plan_link_count(plan), 6);
    ck_assert(plan_degree_of(plan, 1) == 1 && plan_degree_of(plan, 2) == 0);
}
END_TEST

typedef struct {
    const char *words;
    const char *message;
} example;

static const example CONTRADICTIONS[] = {
    {TEN "radio=log-distance", "the hosts have no positions"},
    {PLACED "radio=log-distance range=20", "range=20: under radio=log-distance"},
    {PLACED "shadowing=4", "shadowing=4: the disk radio has no powers"},
    {PLACED "fading=4", "set radio=log-distance"},
    {PLACED "tx-power=-20", "set radio=log-distance"},
    {PLACED "mobility=waypoint:1:0", "set 'range'"},
    {TEN "carrier-sense=yes airtime=1ms", "set 'stagger'"},
    {TEN "carrier-sense=yes stagger=1ms", "set 'airtime'"},
    {TEN "preset=802.15.4 carrier-sense=yes stagger=192us", "shorten 'turnaround'"},
    {TEN "stagger=0.9T airtime=0.1T", "shorter than the period"},
    {TEN "stagger=1ms 3/pulse-width=1us", "node '3': pulse-width=1us: under a stagger"},
    {TEN "attackers=1 claimed-lateness=0", "unless 'stagger' is set"},
    {TEN "clock-hz=3", "clock-hz=3: a period must have from 4"},
    {PLACED "period=100us preset=802.15.4", "the preset's airtime=544us: out of range"},
    {TEN "latency=1s compensation=auto", "a period old or more"},
};

START_TEST(settings_that_contradict_are_refused)
{
    pco_plan *plan = NULL;
    pco_error error = {0};
    ck_assert_int_eq(settings_try(NULL, CONTRADICTIONS[_i].words, &plan, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, CONTRADICTIONS[_i].message);
}
END_TEST

/* 1 - (1 - 1/20)^18 is 60%. */
static const example WARNINGS[] = {
    {TEN "airtime=1ms compensation=auto", "will never hear each other"},
    {TEN "airtime=1ms stagger=20ms compensation=auto", "about 60% of their pulses will collide"},
    {TEN "airtime=1ms stagger=15ms compensation=auto carrier-sense=yes", "need 10ms of air"},
    {TEN "airtime=1ms stagger=30ms compensation=auto carrier-sense=yes turnaround=2ms",
     "71% of their pulses will collide"},
    {TEN "stagger=50ms", "a pulse is 50ms old"},
    {TEN "stagger=50ms compensation=auto listen=10ms", "they listen for 10ms"},
    {TEN "clock-hz=32768 tolerance=10us", "count every 30.5us"},
    {TEN "capture=6", "capture=6 has no effect"},
    {TEN "latency=1e-13", "the latency of 90 of the 90 links counts as 0"},
    {TEN "delay=uniform:0:1e-13", "too small to simulate"},
    {TEN "loss=1e-11", "too small to simulate"},
    {TEN "2/drift=-1e-4", "node '2': drift=-1e-4 is too small"},
    {TEN "preset=802.15.4 stagger=50ms compensation=auto listen=60ms", NULL},
};

START_TEST(a_setting_that_cannot_work_gets_one_warning)
{
    g_autoptr(pco_plan) plan = settings_plan(WARNINGS[_i].words);
    const bool expects_one = WARNINGS[_i].message != NULL;
    ck_assert_pstr_eq(pco_plan_warning(plan, expects_one), NULL);
    if (expects_one) {
        ck_assert_ptr_nonnull(pco_plan_warning(plan, 0));
        ASSERT_CONTAINS(pco_plan_warning(plan, 0), WARNINGS[_i].message);
    }
}
END_TEST

static const char *const OUTSIDE_THE_PAPER[] = {
    "clock-hz=32768", "wander=0.1",  "rate-gain=0.1", "compensation=1ms",     "listen=0.1T",
    "airtime=1ms",    "stagger=1ms", "fading=1",      "send-probability=0.9",
};

START_TEST(no_guarantee_covers_real_clocks_or_radios)
{
    for (int is_set = 0; is_set < 2; is_set++) {
        g_autofree char *words = g_strconcat(PLACED "radio=log-distance current-rx=5",
                                             is_set ? " " : NULL, OUTSIDE_THE_PAPER[_i], NULL);
        g_autoptr(pco_plan) plan = settings_plan(words);
        pco_guarantee *guarantee = pco_guarantee_new(plan);
        ck_assert_int_eq(guarantee->applies, !is_set);
        ck_assert_int_eq(plan->info.is_ideal, !is_set);
        pco_guarantee_free(guarantee);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_single_attribute_wins_over_the_preset);
    tcase_add_test(tests, auto_compensates_stagger_airtime_and_the_mean_delay);
    tcase_add_test(tests, auto_goes_by_the_links_that_each_node_hears);
    tcase_add_test(tests, log_distance_links_whoever_is_heard);
    tcase_add_test(tests, shadowing_is_drawn_again_for_each_run);
    tcase_add_test(tests, degrees_go_by_the_start_and_an_export_keeps_the_movement);
    tcase_add_loop_test(tests, settings_that_contradict_are_refused, 0, PCO_COUNT(CONTRADICTIONS));
    tcase_add_loop_test(tests, a_setting_that_cannot_work_gets_one_warning, 0, PCO_COUNT(WARNINGS));
    tcase_add_loop_test(tests, no_guarantee_covers_real_clocks_or_radios, 0,
                        PCO_COUNT(OUTSIDE_THE_PAPER));
}
