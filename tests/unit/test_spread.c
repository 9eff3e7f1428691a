/* The spread and its verdict, against the definition worked out from the trace. */
#include "base/sort.h"
#include "support/random_scenario.h"

#include <math.h>

#define T PCO_PERIOD

enum { MOST_NODES = 50 };

static const pco_event *event_at(const GArray *events, uint32_t index)
{
    return &g_array_index(events, pco_event, index);
}

/* A node that is held at 2 pi without sending shows only when it is released. */
static bool is_beat(const pco_event *event)
{
    return event->is_top || (event->source == PCO_SOURCE_MOVE && event->phase_before == T);
}

/* The starts, stops and beats. A node has at most one beat in a tick. */
static GArray *deeds_of(const GArray *events)
{
    GArray *deeds = g_array_new(false, false, sizeof(pco_event));
    pco_ticks after_beat[MOST_NODES] = {0};
    for (uint32_t i = 0; i < events->len; i++) {
        const pco_event *event = event_at(events, i);
        if (event->source == PCO_SOURCE_START || event->source == PCO_SOURCE_STOP ||
            (is_beat(event) && event->time >= after_beat[event->node])) {
            g_array_append_vals(deeds, event, 1);
            after_beat[event->node] = event->time + is_beat(event);
        }
    }
    return deeds;
}

/* From the nearest beat in the life that `node` has at `time`, or the earlier of two; PCO_NEVER if
 * it is not running then. */
static pco_ticks lateness_against(const GArray *events, uint32_t node, pco_ticks time)
{
    pco_ticks started = PCO_NEVER;
    pco_ticks nearest = PCO_NEVER;
    for (uint32_t i = 0; i < events->len; i++) {
        const pco_event *event = event_at(events, i);
        const bool changes_life =
            event->source == PCO_SOURCE_START || event->source == PCO_SOURCE_STOP;
        if (event->node == node && changes_life && event->time > time) {
            break;
        }
        if (event->node == node && changes_life) {
            started = event->source == PCO_SOURCE_START ? event->time : PCO_NEVER;
            nearest = PCO_NEVER;
        } else if (event->node == node && is_beat(event)) {
            nearest = ABS(time - event->time) < ABS(nearest) ? time - event->time : nearest;
        }
    }
    return started == PCO_NEVER ? PCO_NEVER : nearest == PCO_NEVER ? time - started : nearest;
}

typedef struct {
    pco_ticks spread; /* -1 with no beat in the window */
    pco_ticks local;
    pco_ticks last_bad; /* the last beat that is the tolerance or more from a node, or -1 */
    pco_ticks next_beat;
    struct {
        pco_ticks spread, local;
        double lateness;
        uint32_t beats;
    } nodes[MOST_NODES];
} worked_out;

/* For each pair, whether one hears the other. */
static bool *linked_pairs(const pco_plan *plan)
{
    const uint32_t nodes = pco_plan_describe(plan)->nodes;
    bool *linked = g_new0(bool, nodes *nodes);
    pco_node_info info;
    for (uint32_t node = 0; pco_plan_node(plan, node, &info, sizeof info); node++) {
        for (uint32_t i = 0; i < info.out_degree; i++) {
            linked[node * nodes + info.listeners[i]] = linked[info.listeners[i] * nodes + node] =
                true;
        }
    }
    return linked;
}

static worked_out work_out(const GArray *events, const pco_plan_info *info, const bool *linked)
{
    worked_out slow = {.spread = -1, .last_bad = -1};
    for (uint32_t i = 0; i < events->len; i++) {
        const pco_ticks time = event_at(events, i)->time;
        if (!is_beat(event_at(events, i)) || time > info->duration - T / 2) {
            continue;
        }
        pco_ticks farthest = 0;
        pco_ticks local = 0;
        pco_ticks late[MOST_NODES] = {0};
        uint32_t running = 0;
        const uint32_t own = event_at(events, i)->node;
        for (uint32_t node = 0; node < info->nodes; node++) {
            late[running] = lateness_against(events, node, time);
            const pco_ticks distance = late[running] == PCO_NEVER ? 0 : ABS(late[running]);
            running += late[running] != PCO_NEVER;
            farthest = MAX(farthest, distance);
            local = linked[own * info->nodes + node] ? MAX(local, distance) : local;
        }
        if (time >= info->duration - info->window) {
            slow.spread = MAX(slow.spread, farthest);
            slow.local = MAX(slow.local, local);
            qsort(late, running, sizeof *late, ticks_rising);
            slow.nodes[own].spread = MAX(slow.nodes[own].spread, farthest);
            slow.nodes[own].local = MAX(slow.nodes[own].local, local);
            const pco_ticks middles = late[(running - 1) / 2] + late[running / 2];
            slow.nodes[own].lateness += pco_to_periods(middles) / 2;
            slow.nodes[own].beats++;
        }
        slow.last_bad = farthest >= info->tolerance ? time : slow.last_bad;
        slow.next_beat = slow.last_bad == time ? PCO_NEVER : MIN(slow.next_beat, time);
    }
    return slow;
}

static void check_nodes(const run_log *log, const worked_out *slow, double period,
                        const char *settings)
{
    for (uint32_t node = 0; node < log->nodes->len; node++) {
        const pco_node_result *got = &g_array_index(log->nodes, pco_node_result, node);
        const uint32_t beats = slow->nodes[node].beats;
        ck_assert_msg(
            beats == 0
                ? isnan(got->offset) && isnan(got->spread) && isnan(got->local_spread)
                : got->is_legitimate &&
                      got->spread == pco_to_periods(slow->nodes[node].spread) * period &&
                      got->local_spread == pco_to_periods(slow->nodes[node].local) * period &&
                      fabs(got->offset - slow->nodes[node].lateness / beats * period) < 1e-13,
            "%s: node %u has %g, %g and %g", settings, node, got->offset, got->spread,
            got->local_spread);
    }
}

static pco_result check_spread(pco_plan *plan, pco_engine engine, const char *settings)
{
    const pco_plan_info info = *pco_plan_describe(plan);
    g_autofree bool *linked = linked_pairs(plan);
    g_autoptr(run_log) log = log_run(plan, engine);
    const pco_result result = log->result;
    if (info.follower_period != 0 || result.storm) {
        return result;
    }
    g_autoptr(GArray) deeds = deeds_of(log->events);
    const worked_out slow = work_out(deeds, &info, linked);
    const double seconds = pco_to_periods(slow.spread) * info.period_seconds;
    ck_assert_msg(slow.spread < 0 ? isnan(result.spread) : result.spread == seconds,
                  "%s: the spread is %g, not %g", settings, result.spread, seconds);
    const double local = pco_to_periods(slow.local) * info.period_seconds;
    ck_assert_msg(slow.spread < 0 ? isnan(result.local_spread) : result.local_spread == local,
                  "%s: the local spread is %g, not %g", settings, result.local_spread, local);
    check_nodes(log, &slow, info.period_seconds, settings);
    if (info.judge != NULL) {
        const bool is_under = slow.spread >= 0 && slow.spread < info.tolerance;
        ck_assert_msg((result.verdict != PCO_VERDICT_NOT_SYNCHRONIZED) == is_under,
                      "%s: the verdict is %d", settings, result.verdict);
        ck_assert_msg(result.verdict != PCO_VERDICT_SYNCHRONIZED ||
                          result.sync_time == pco_to_periods(slow.next_beat),
                      "%s: synchronized at %g, not %g", settings, result.sync_time,
                      pco_to_periods(slow.next_beat));
    }
    return result;
}

START_TEST(random_scenarios_have_the_spread_of_their_traces)
{
    g_autoptr(GString) settings = g_string_new(NULL);
    pco_plan *plan = random_plan((uint32_t)_i, settings);
    check_spread(plan, PCO_ENGINE_NATIVE, settings->str);
}
END_TEST

START_TEST(a_judge_finds_the_last_beat_that_was_too_far)
{
    static const char *const FAULTS[] = {"", "delay=uniform:0:0.01T", "drift=uniform:-900:900",
                                         "loss=0.2 2/crash=3.3T 2/restart=5.1T 3/crash=1.7T",
                                         "attackers=1 attack=random join=uniform:0:3T"};
    g_autofree char *settings = g_strdup_printf(
        "platform=ring:8:4 rule=conventional coupling=0.2 phase=uniform:0:2pi periods=14 window=3 "
        "judge=spread tolerance=0.02T period-tolerance=1T seed=%d %s",
        _i, FAULTS[_i % PCO_COUNT(FAULTS)]);
    check_spread(plan_of(settings), PCO_ENGINE_NATIVE, settings);
}
END_TEST

/* Long enough for old beats to be dropped, and with rules that beat several times a cycle. */
START_TEST(sparse_networks_have_the_spreads_of_their_traces)
{
    static const char *const NETWORKS[] = {"grid:4x3 range=10", "one-way-ring:9", "path:7"};
    static const char *const RULES[] = {"conventional coupling=0.5", "byz20 byz20.eps=0.02T",
                                        "conventional coupling=1", "rfa"};
    static const char *const FAULTS[] = {"", "loss=0.2 2/crash=13.3T 2/restart=25.1T 3/crash=31.7T",
                                         "drift=uniform:-9000:9000 5/join=17.2T",
                                         "attackers=4 attack=random turn=20T",
                                         "attackers=4 attack=flood turn=20T 4/crash=33T"};
    g_autofree char *settings =
        g_strdup_printf("platform=%s rule=%s %s delay=uniform:0:0.003T phase=uniform:0:2pi "
                        "periods=%d window=%d seed=%d",
                        NETWORKS[_i % 3], RULES[_i % 4], FAULTS[_i % 5], _i % 11 == 0 ? 200 : 50,
                        _i % 7 < 2     ? 3
                        : _i % 11 == 0 ? 190
                                       : 40,
                        _i);
    check_spread(plan_of(settings), _i % 7 == 3 ? PCO_ENGINE_SIMGRID : PCO_ENGINE_NATIVE, settings);
}
END_TEST

/* The beat that is farthest from the jammed node is 500 periods old when that node beats again. */
START_TEST(a_long_silence_keeps_the_beats_of_the_neighbours)
{
    static const char SETTINGS[] =
        "platform=path:4 rule=conventional coupling=1 period=1s attackers=1 "
        "attack=flood flood.interval=0.2T turn=5T 1/crash=1005T periods=1010 window=1008";
    ck_assert_double_eq_tol(check_spread(plan_of(SETTINGS), ENGINE, SETTINGS).local_spread, 500, 2);
}
END_TEST

/* The second node starts at 3.2 with half a period to go, and the first, which fires at whole
 * periods, halves its lag each time: to 0.15 at 4, and to 0.01875 at 7. Its pulses reach nobody. */
START_TEST(recovery_counts_from_the_last_upset)
{
    static const struct {
        const char *settings;
        double periods;
    } CASES[] = {{"2/join=3.2T", 3.8},
                 {"2/crash=1T 2/restart=3.2T", 3.8},
                 {"2/join=3.2T attackers=3 attack=silent turn=5T", 2},
                 {"2/join=3.2T attackers=3 attack=silent turn=9T", 0},
                 {"2/join=3.2T 3/crash=5T", 3.8},
                 {"2/join=3.2T periods=8", NAN},
                 {"", NAN}};
    for (uint32_t i = 0; i < PCO_COUNT(CASES); i++) {
        pco_topology *fork = pco_topology_new();
        for (uint32_t node = 0; node < 3; node++) {
            ASSERT_OK(pco_topology_add_host(fork, (char[]){(char)('1' + node), 0}, &error));
            if (node > 0) {
                ASSERT_OK(pco_topology_add_link(fork, 0, node, 0, &error));
            }
        }
        g_autofree char *settings = g_strconcat(
            "rule=conventional coupling=0.5 phase=0 2/phase=0.5T tolerance=0.02T periods=15 ",
            CASES[i].settings, NULL);
        g_autoptr(run_log) log = log_run(plan_on(fork, g_strchomp(settings)), ENGINE);
        const double time = log->result.recovery_time;
        ck_assert_msg(isnan(CASES[i].periods) ? isnan(time) : fabs(time - CASES[i].periods) < 1e-9,
                      "%s: %g", settings, time);
    }
}
END_TEST

/* A node fires, and runs on for a third of a millisecond until the others' pulses pull it back. */
START_TEST(nodes_can_fire_together_while_their_arc_is_wide)
{
    static const char SETTINGS[] = "platform=complete:50 rule=conventional coupling=0.3 period=1s "
                                   "delay=uniform:320us:351us tolerance=200us";
    g_autofree char *judged = g_strconcat(SETTINGS, " judge=arc", NULL);
    const pco_result by_arc = result_of(plan_of(judged));
    ck_assert_int_eq(by_arc.verdict, PCO_VERDICT_NOT_SYNCHRONIZED);
    ck_assert_double_gt(by_arc.peak_arc / PCO_TWO_PI, 300e-6);
    ck_assert(by_arc.spread > 1e-6 && by_arc.spread < 100e-6);

    g_autoptr(run_log) log = log_run(plan_of(SETTINGS), ENGINE);
    ck_assert_int_eq(log->result.verdict, PCO_VERDICT_SYNCHRONIZED);
    ck_assert(log->result.spread == by_arc.spread && log->result.order == by_arc.order);
}
END_TEST

/* The leader fires at 0.1, 0.4, ..., and each time the follower's lag of 0.2 shrinks by 0.7. The
 * window opens at 1.5, after five firings, and the follower has had none. */
START_TEST(a_follower_is_measured_by_its_phase)
{
    g_autoptr(run_log) log =
        log_run(plan_of("platform=complete:2 rule=sisa coupling=0.3 period=2s 1/phase=0.9T "
                        "2/phase=0.7T periods=2.5 window=1 judge=spread tolerance=0.05T"),
                ENGINE);
    ck_assert_uint_eq(count_events(log, 1, PCO_SOURCE_FIRE), 0);
    ck_assert_double_eq_tol(log->result.spread, 2 * 0.2 * pow(0.7, 5), 1e-8);
    ck_assert(log->result.local_spread == log->result.spread);
    /* The fourth firing, just after 1, brings the lag to 0.048. */
    ck_assert_int_eq(log->result.verdict, PCO_VERDICT_SYNCHRONIZED);
    ck_assert_double_eq_tol(log->result.sync_time, 1, 1.01 / 16);
}
END_TEST

/* Nobody fires, so the phases keep their distances on the rule's circle of 0.4 T. */
START_TEST(followers_are_measured_round_their_circle)
{
    g_autoptr(run_log) log =
        log_run(plan_of("platform=path:3 rule=sisa coupling=0.4 period=1s 1/phase=0.38T "
                        "2/phase=0.01T 3/phase=0.46T periods=0.25"),
                ENGINE);
    static const double EXPECTED[][3] = {{0.03, 0.08, 0.03}, {0, 0.05, 0.05}, {-0.05, 0.08, 0.05}};
    for (uint32_t node = 0; node < PCO_COUNT(EXPECTED); node++) {
        const pco_node_result *got = &g_array_index(log->nodes, pco_node_result, node);
        ck_assert_double_eq_tol(got->offset, EXPECTED[node][0], 1e-9);
        ck_assert_double_eq_tol(got->spread, EXPECTED[node][1], 1e-9);
        ck_assert_double_eq_tol(got->local_spread, EXPECTED[node][2], 1e-9);
    }
}
END_TEST

START_TEST(a_jammed_network_has_no_spread)
{
    const pco_result result = result_of(plan_of(
        "platform=complete:4 rule=conventional coupling=1 attackers=1 attack=flood judge=spread"));
    ck_assert_double_nan(result.spread);
    ck_assert_int_eq(result.verdict, PCO_VERDICT_NOT_SYNCHRONIZED);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_scenarios_have_the_spread_of_their_traces, 0,
                        seed_count(200));
    tcase_add_loop_test(tests, a_judge_finds_the_last_beat_that_was_too_far, 0, seed_count(50));
    tcase_add_loop_test(tests, sparse_networks_have_the_spreads_of_their_traces, 0, seed_count(60));
    ON_BOTH_ENGINES(tests, a_long_silence_keeps_the_beats_of_the_neighbours);
    ON_BOTH_ENGINES(tests, recovery_counts_from_the_last_upset);
    ON_BOTH_ENGINES(tests, nodes_can_fire_together_while_their_arc_is_wide);
    ON_BOTH_ENGINES(tests, a_follower_is_measured_by_its_phase);
    ON_BOTH_ENGINES(tests, followers_are_measured_round_their_circle);
    tcase_add_test(tests, a_jammed_network_has_no_spread);
}
