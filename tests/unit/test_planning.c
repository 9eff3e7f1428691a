#include "scenario/plan.h"
#include "support/runs.h"

#include <pco/planning.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_range, pco_range_free)

/* Frees the range. */
static void assert_range(pco_range *range, const char *expected)
{
    g_autoptr(GString) text = g_string_new(range->reason);
    if (range->outcome == PCO_RANGE_FOUND) {
        g_string_printf(text, "%s m, d = %u:", range->text, range->degree);
    }
    for (uint32_t i = 0; i < range->limiting_count; i++) {
        g_string_append_printf(text, " %u", range->limiting[i] + 1);
    }
    ck_assert_str_eq(text->str, expected);
    pco_range_free(range);
}

/* From a corner, the other nodes lie at these squared distances, in pitches:
 * 1 1 2 4 4 5 5 8 9 9 10 10 13 13 16 16 17 17 18 20 20 25 25 25 26 29 32 34 41. */
START_TEST(the_corners_limit_the_papers_grid)
{
    g_autoptr(pco_plan) plan = plan_of("platform=grid:6x5 range=1");
    assert_range(pco_range_to_tolerate(plan, PCO_MECHANISM_CUTOFF, 0, false),
                 "40 m, d = 16: 1 6 25 30");
    assert_range(pco_range_to_tolerate(plan, PCO_MECHANISM_CUTOFF, 2, false),
                 "42.427 m, d = 19: 1 6 25 30");
    assert_range(pco_range_to_tolerate(plan, PCO_MECHANISM_CUTOFF, 2, true),
                 "50 m, d = 23: 1 6 25 30");
    assert_range(pco_range_to_tolerate(plan, PCO_MECHANISM_CUTOFF_LOCAL, 0, false),
                 "44.722 m, d = 21: 1 6 25 30");
    assert_range(pco_range_to_tolerate(plan, PCO_MECHANISM_CUTOFF, 4, true),
                 "N = 30 tolerates at most 3, even if every node hears every other");
}
END_TEST

static pco_plan *plan_along(const double *x, uint32_t count)
{
    pco_topology *topology = pco_topology_new();
    for (uint32_t host = 0; host < count; host++) {
        ASSERT_OK(pco_topology_add_host(topology, (char[]){(char)('a' + host), '\0'}, &error));
        ASSERT_OK(pco_topology_place_host(topology, host, x[host], 0, 0, &error));
    }
    return plan_on(topology, "rule=conventional");
}

START_TEST(the_widest_gaps_limit_a_line)
{
    /* As doubles, 0.4 - 0.1 is above 0.3, and 0.75 - 0.45 is not. */
    g_autoptr(pco_plan) decimals = plan_along((double[]){0.1, 0.4, 0.45, 0.75, 0.8}, 5);
    assert_range(pco_range_to_connect(decimals), "0.3 m, d = 0: 1 2 3 4");
    g_autoptr(pco_plan) tiny = plan_along((double[]){0, 0.000123412}, 2);
    assert_range(pco_range_to_connect(tiny), "0.0001235 m, d = 0: 1 2");
    g_autoptr(pco_plan) lone = plan_along((double[]){5}, 1);
    assert_range(pco_range_to_connect(lone), "0.001 m, d = 0:");
    assert_range(pco_range_to_tolerate(lone, PCO_MECHANISM_CUTOFF, 0, false),
                 "N = 1 is too small, even if every node hears every other");
}
END_TEST

START_TEST(planning_declines_with_a_reason)
{
    g_autoptr(pco_plan) ring = plan_of("platform=ring:5:2");
    assert_range(pco_range_to_connect(ring), "host '1' has no position");
    g_autoptr(pco_plan) large = plan_of("platform=grid:150x150 range=1");
    assert_range(pco_range_to_connect(large),
                 "not worked out for more than the limit of 20000 nodes");
}
END_TEST

static pco_plan *scattered(int run, const char *range)
{
    g_autofree char *settings = g_strdup_printf("platform=disk:300:90 run=%d range=%s", run, range);
    return plan_of(settings);
}

/* A search from node 0. Links by range go both ways. */
static bool is_connected(const graph *network)
{
    g_autofree bool *is_reached = g_new0(bool, network->nodes);
    g_autofree uint32_t *queue = g_new0(uint32_t, network->nodes);
    uint32_t count = 1;
    is_reached[0] = true;
    for (uint32_t head = 0; head < count; head++) {
        const uint32_t node = queue[head];
        for (uint32_t i = network->first_link[node]; i < network->first_link[node + 1]; i++) {
            if (!is_reached[network->listener[i]]) {
                is_reached[network->listener[i]] = true;
                queue[count++] = network->listener[i];
            }
        }
    }
    return count == network->nodes;
}

START_TEST(a_range_suffices_and_a_millimetre_less_does_not)
{
    g_autoptr(pco_plan) plan = scattered(_i, "1");
    g_autoptr(pco_range) joined = pco_range_to_connect(plan);
    g_autoptr(pco_range) safe = pco_range_to_tolerate(plan, PCO_MECHANISM_CUTOFF, 5, true);
    char less[G_ASCII_DTOSTR_BUF_SIZE];

    g_autoptr(pco_plan) whole = scattered(_i, joined->text);
    g_autoptr(pco_plan) split =
        scattered(_i, g_ascii_dtostr(less, sizeof less, joined->metres - 0.001));
    ck_assert(is_connected(whole->network));
    ck_assert(!is_connected(split->network));

    g_autoptr(pco_plan) dense = scattered(_i, safe->text);
    g_autoptr(pco_plan) sparse =
        scattered(_i, g_ascii_dtostr(less, sizeof less, safe->metres - 0.001));
    ck_assert_uint_ge(dense->info.degree, 150 + 4 * 5);
    ck_assert_uint_eq(safe->limiting_count, 1);
    ck_assert_uint_lt(sparse->in_degree[safe->limiting[0]], 150 + 4 * 5);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_corners_limit_the_papers_grid);
    tcase_add_test(tests, the_widest_gaps_limit_a_line);
    tcase_add_test(tests, planning_declines_with_a_reason);
    tcase_add_loop_test(tests, a_range_suffices_and_a_millimetre_less_does_not, 0, 10);
}
