/* What the paper proves of Mechanism 1, on random networks inside its guarantee. */
#include "support/random_scenario.h"

#include <math.h>
#include <pco/guarantee.h>

enum { MOST_NODES = 36 };

/* Drops random one-way links from a complete graph, while every degree stays at `degree` or more.
 */
static pco_topology *dense_topology(GRand *rng, uint32_t nodes, uint32_t degree)
{
    uint32_t out_degree[MOST_NODES];
    uint32_t in_degree[MOST_NODES];
    pco_topology *topology = pco_topology_new();
    for (uint32_t node = 0; node < nodes; node++) {
        g_autofree char *name = g_strdup_printf("%u", node + 1);
        ASSERT_OK(pco_topology_add_host(topology, name, &error));
        out_degree[node] = in_degree[node] = nodes - 1;
    }
    for (uint32_t pair = 0; pair < nodes * nodes; pair++) {
        const uint32_t from = pair / nodes;
        const uint32_t to = pair % nodes;
        if (from == to) {
            continue;
        }
        if (out_degree[from] > degree && in_degree[to] > degree && g_rand_boolean(rng)) {
            out_degree[from]--;
            in_degree[to]--;
        } else {
            ASSERT_OK(pco_topology_add_link(topology, from, to, 0, &error));
        }
    }
    return topology;
}

static pco_plan *covered_plan(uint32_t seed, GString *settings)
{
    static const char *const ATTACKS[] = {"solo", "colluding", "burst", "periodic", "random"};
    g_autoptr(GRand) rng = g_rand_new_with_seed(seed);
    const int32_t nodes = g_rand_int_range(rng, 10, MOST_NODES + 1);
    const int32_t degree = g_rand_int_range(rng, nodes / 2 + 1, nodes);
    const uint32_t attack = seed % PCO_COUNT(ATTACKS);
    const int32_t attackers = (degree - nodes / 2) / 4 * (attack == 0 ? 2 : 1);
    g_string_printf(settings, "seed=%u periods=80 coupling=0.%d", seed,
                    g_rand_int_range(rng, 3, 10));
    if (attackers > 0) {
        g_string_append_printf(settings, " attackers=random:%d attack=%s", attackers,
                               ATTACKS[attack]);
    }
    return plan_on(dense_topology(rng, (uint32_t)nodes, (uint32_t)degree), settings->str);
}

typedef struct {
    const char *settings;
    pco_ticks arc;
    pco_ticks last_pulse[MOST_NODES];
} history;

static bool check_arc(const pco_sample *sample, void *user)
{
    history *past = user;
    if (sample->arc > past->arc) {
        ck_abort_msg("%s: the arc grows at %g periods", past->settings,
                     pco_to_periods(sample->time));
    }
    past->arc = sample->arc;
    return true;
}

static bool check_spacing(const pco_event *event, void *user)
{
    history *past = user;
    const pco_ticks last = past->last_pulse[event->node];
    if (last > 0 && event->time - last <= PCO_HALF_PERIOD) {
        ck_abort_msg("%s: node %u is not stealthy", past->settings, event->node + 1);
    }
    if (event->source == PCO_SOURCE_FIRE && event->time - last > 3 * PCO_HALF_PERIOD) {
        ck_abort_msg("%s: node %u fires too seldom", past->settings, event->node + 1);
    }
    past->last_pulse[event->node] = event->time;
    return true;
}

START_TEST(the_arc_never_grows_and_the_network_ends_at_period_t)
{
    g_autoptr(GString) settings = g_string_new(NULL);
    pco_plan *plan = covered_plan((uint32_t)_i, settings);
    pco_guarantee *guarantee = pco_guarantee_new(plan);
    ck_assert_msg(guarantee->applies, "%s: %s", settings->str, guarantee->reasons[0]);
    history past = {.settings = settings->str, .arc = PCO_HALF_PERIOD};
    pco_simulation *simulation = NULL;
    ASSERT_OK(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, &error));
    pco_simulation_on_sample(simulation, PCO_PERIOD, PCO_SAMPLE_MOVES, check_arc, &past);
    pco_simulation_on_event(simulation,
                            PCO_SOURCE_BIT(PCO_SOURCE_FIRE) | PCO_SOURCE_BIT(PCO_SOURCE_ATTACK),
                            check_spacing, &past);
    ASSERT_OK(pco_simulation_run(simulation, &error));
    const pco_result *result = pco_simulation_result(simulation);
    ck_assert_msg(result->verdict == PCO_VERDICT_SYNCHRONIZED && result->alarms == 0 &&
                      fabs(result->period_ratio - 1) < 1e-9,
                  "%s: %s, with %g alarms and a period of %.12g T", settings->str,
                  pco_verdict_name(result->verdict), (double)result->alarms, result->period_ratio);
    pco_simulation_free(simulation);
    pco_guarantee_free(guarantee);
    pco_plan_free(plan);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_arc_never_grows_and_the_network_ends_at_period_t, 0,
                        seed_count(150));
}
