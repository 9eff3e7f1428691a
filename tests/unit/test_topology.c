/* Building graphs, and the generators. */
#include "support/settings.h"
#include "support/sources.h"

static void assert_graph(const pco_topology *topology, graph_request request, const char *expected)
{
    g_autoptr(graph) network = NULL;
    pco_error error = {0};
    if (topology_build(topology, &request, &network, &error) != PCO_OK) {
        ck_assert_str_eq(error.message, expected);
        return;
    }
    g_autofree char *text = graph_as_text(network);
    ck_assert_str_eq(text, expected);
}

static const source_case SMALL[] = {
    {"grid:1x2", "1(0,0,0) 2(0,10,0) | 1>2 0, 2>1 0"},
    {"complete:3", "1 2 3 | 1>2 0, 1>3 0, 2>1 0, 2>3 0, 3>1 0, 3>2 0"},
    {"ring:4:2", "1 2 3 4 | 1>2 0, 1>4 0, 2>1 0, 2>3 0, 3>2 0, 3>4 0, 4>1 0, 4>3 0"},
    {"cliques:2:1", "1 2 3 4 | 1>2 0, 1>3 0, 2>1 0, 2>4 0, 3>1 0, 3>4 0, 4>2 0, 4>3 0"},
    {"path:3", "1 2 3 | 1>2 0, 2>1 0, 2>3 0, 3>2 0"},
    {"star:3", "1 2 3 | 1>2 0, 1>3 0, 2>1 0, 3>1 0"},
    {"tree:5:2", "1 2 3 4 5 | 1>2 0, 1>3 0, 2>1 0, 2>4 0, 2>5 0, 3>1 0, 4>2 0, 5>2 0"},
    {"one-way-ring:3", "1 2 3 | 1>2 0, 2>3 0, 3>1 0"},
    {"small-world:4:2:0", "1 2 3 4 | 1>2 0, 1>4 0, 2>1 0, 2>3 0, 3>2 0, 3>4 0, 4>1 0, 4>3 0"},
    {"small-world:3:2:1", "1 2 3 | 1>2 0, 1>3 0, 2>1 0, 2>3 0, 3>1 0, 3>2 0"},
    {"erdos-renyi:3:0", "1 2 3 |"},
    {"erdos-renyi:3:1", "1 2 3 | 1>2 0, 1>3 0, 2>1 0, 2>3 0, 3>1 0, 3>2 0"},
};

START_TEST(a_generator_gives_its_graph)
{
    g_autoptr(pco_topology) topology = open_source(SMALL[_i].text, NO_OPTIONS);
    assert_graph(topology, EVERY_HOST, SMALL[_i].expected);
}
END_TEST

START_TEST(the_papers_networks_have_their_degrees)
{
    uint32_t least = 0;
    uint32_t greatest = 0;
    g_autoptr(pco_topology) grid = open_source("grid:6x5", NO_OPTIONS);
    g_autoptr(graph) paper = build_within(grid, 50);
    measure_degrees(paper, &least, &greatest);
    ck_assert_uint_eq(paper->first_link[30], 2 * 411);
    ck_assert_uint_eq(least, 24);

    g_autoptr(pco_topology) cliques = open_source("cliques:13:6", NO_OPTIONS);
    g_autoptr(graph) bridged = build_within(cliques, NAN);
    measure_degrees(bridged, &least, &greatest);
    ck_assert_uint_eq(least, 18);
    ck_assert_uint_eq(greatest, 18);
}
END_TEST

static const source_case REFUSED[] = {
    {"grid:0x5", "write grid:COLSxROWS"},
    {"grid:6", "write grid:COLSxROWS"},
    {"grid:6x5x2", "write grid:COLSxROWS"},
    {"disk:10:0", "write disk:N:SIDE"},
    {"complete:2.5", "write complete:N"},
    {"ring:10:3", "an even K"},
    {"ring:4:4", "an even K"},
    {"cliques:3:4", "0 to SIZE bridges"},
    {"erdos-renyi:10:1.5", "P from 0 to 1"},
    {"grid:5000x5000", "25000000 hosts are more than the limit of 16777216"},
    {"ring:1000000:1000", "the limit of 268435456 directed links"},
    {"tree:7", "write tree:N:K"},
    {"one-way-ring:1", "a whole N from 2"},
    {"small-world:10:4:2", "P from 0 to 1"},
    {"gird:6x5", "did you mean 'grid'?"},
    {"ring", "write ring:N:K"},
};

START_TEST(a_wrong_generator_is_refused)
{
    g_autoptr(file_set) files = file_set_new();
    pco_topology *topology = NULL;
    pco_error error = {0};
    ck_assert_int_eq(source_open(REFUSED[_i].text, &NO_OPTIONS, files, &topology, &error),
                     PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, REFUSED[_i].expected);
}
END_TEST

START_TEST(too_many_links_are_refused)
{
    g_autoptr(pco_topology) topology = open_source("grid:200x200", NO_OPTIONS);
    graph_request request = EVERY_HOST;
    assert_graph(topology, request,
                 "the network has more than the limit of 268435456 directed links; with no range "
                 "every node hears every other, so set 'range'");
    request.range = 5000;
    assert_graph(topology, request,
                 "the network has more than the limit of 268435456 directed links; set a shorter "
                 "range");
}
END_TEST

START_TEST(a_generator_foresees_its_links)
{
    g_autoptr(pco_topology) grid = open_source("grid:7x12", NO_OPTIONS);
    g_autoptr(pco_topology) disk = open_source("disk:1000:100", NO_OPTIONS);
    const double range = (double[]){5, 10, 25, 50, 99, 1e300}[_i];
    const graph_request request = {.range = range};
    g_autoptr(graph) regular = build_within(grid, range);
    g_autoptr(graph) scattered = build_within(disk, range);
    ck_assert_double_eq(topology_least_links(grid, &request), regular->first_link[7 * 12]);
    ck_assert_double_eq_tol(topology_least_links(disk, &request) / scattered->first_link[1000],
                            0.93, 0.07);
}
END_TEST

START_TEST(a_crowd_of_placed_hosts_is_refused)
{
    g_autoptr(pco_topology) topology = pco_topology_new();
    for (uint32_t host = 0; host < 17000; host++) {
        g_autofree char *name = g_strdup_printf("%u", host);
        pco_topology_add_host(topology, name, NULL);
        pco_topology_place_host(topology, host, host, 0, 0, NULL);
    }
    graph_request request = EVERY_HOST;
    request.range = 40000;
    assert_graph(topology, request,
                 "the network has more than the limit of 268435456 directed links; set a shorter "
                 "range");
}
END_TEST

static char *drawn(const pco_topology *topology, uint64_t seed, uint64_t run)
{
    graph_request request = EVERY_HOST;
    request.seed = seed;
    request.run = run;
    g_autoptr(graph) network = NULL;
    ASSERT_OK(topology_build(topology, &request, &network, &error));
    return graph_as_text(network);
}

START_TEST(seed_and_run_fix_a_random_network)
{
    g_autoptr(pco_topology) topology =
        open_source(_i == 0 ? "disk:5:100" : "erdos-renyi:12:0.5", NO_OPTIONS);
    g_autofree char *first = drawn(topology, 1, 0);
    g_autofree char *other_run = drawn(topology, 1, 1);
    g_autofree char *other_seed = drawn(topology, 2, 0);
    g_autofree char *again = drawn(topology, 1, 0);
    ck_assert(topology_is_random(topology));
    ck_assert_str_eq(first, again);
    ck_assert_str_ne(first, other_run);
    ck_assert_str_ne(first, other_seed);
}
END_TEST

START_TEST(random_networks_have_their_density)
{
    /* 499,500 pairs at 0.02: the mean is 9,990, and the deviation 99. */
    g_autoptr(pco_topology) sparse = open_source("erdos-renyi:1000:0.02", NO_OPTIONS);
    g_autoptr(graph) by_chance = build_within(sparse, NAN);
    ck_assert_double_eq_tol(by_chance->first_link[1000] / 2.0, 9990, 400);

    /* Two points of a unit square are within r with chance pi r^2 - 8 r^3 / 3 + r^4 / 2. */
    g_autoptr(pco_topology) disk = open_source("disk:1000:100", NO_OPTIONS);
    g_autoptr(graph) by_range = build_within(disk, 10);
    ck_assert_double_eq_tol(by_range->first_link[1000] / 2.0, 499500 * 0.0287993, 700);
}
END_TEST

START_TEST(a_small_world_moves_its_share_of_the_links)
{
    g_autoptr(pco_topology) topology = open_source("small-world:2000:6:0.2", NO_OPTIONS);
    g_autoptr(graph) network = build_within(topology, NAN);
    uint32_t far = 0;
    for (uint32_t from = 0; from < 2000; from++) {
        for (uint32_t i = network->first_link[from]; i < network->first_link[from + 1]; i++) {
            const uint32_t to = network->listener[i];
            ck_assert(i == network->first_link[from] || network->listener[i - 1] < to);
            ck_assert_uint_ne(graph_find_link(network, to, from), GRAPH_NO_LINK);
            far += to > from + 3 && to < from + 1997 ? 1 : 0;
        }
    }
    /* 6,000 links at 0.2: the mean is 1,200, and the deviation 31. */
    ck_assert_uint_eq(network->first_link[2000], 12000);
    ck_assert_double_eq_tol(far, 1200, 120);
}
END_TEST

typedef struct {
    int64_t at[3];
} decimetres;

static bool within(const decimetres *a, const decimetres *b, int64_t range)
{
    int64_t squared = 0;
    for (uint32_t axis = 0; axis < 3; axis++) {
        squared += (a->at[axis] - b->at[axis]) * (a->at[axis] - b->at[axis]);
    }
    return squared <= range * range;
}

/* Many pairs are exactly at the range, and whole numbers say so without rounding. */
START_TEST(a_unit_disk_graph_agrees_with_whole_numbers)
{
    enum { HOSTS = 150 };
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(pco_topology) topology = pco_topology_new();
    const int64_t origin = _i % 3 == 0 ? 54000000 : -10;
    const int64_t range = g_rand_int_range(random, 0, 14);
    decimetres points[HOSTS];
    for (uint32_t host = 0; host < HOSTS; host++) {
        int64_t *at = points[host].at;
        at[0] =
            origin + g_rand_int_range(random, 0, 30) + (host == 0 && _i % 5 == 0 ? 1000000000 : 0);
        at[1] = origin + g_rand_int_range(random, 0, 30);
        at[2] = _i % 2 == 0 ? 7 : g_rand_int_range(random, 0, 30);
        g_autofree char *name = g_strdup_printf("%u", host);
        ASSERT_OK(pco_topology_add_host(topology, name, &error));
        ASSERT_OK(pco_topology_place_host(topology, host, (double)at[0] / 10, (double)at[1] / 10,
                                          (double)at[2] / 10, &error));
    }
    g_autoptr(graph) network = build_within(topology, (double)range / 10);
    uint32_t link = 0;
    for (uint32_t from = 0; from < HOSTS; from++) {
        for (uint32_t to = 0; to < HOSTS; to++) {
            if (to != from && within(&points[from], &points[to], range)) {
                ck_assert_msg(network->listener[link++] == to, "seed %d: %u to %u", _i, from, to);
            }
        }
        ck_assert_msg(network->first_link[from + 1] == link, "seed %d: node %u", _i, from);
    }
}
END_TEST

static pco_topology *three_hosts(void)
{
    pco_topology *topology = pco_topology_new();
    ASSERT_OK(pco_topology_add_host(topology, "a", &error));
    ASSERT_OK(pco_topology_add_host(topology, "b", &error));
    ASSERT_OK(pco_topology_add_host(topology, "c", &error));
    ASSERT_OK(pco_topology_place_host(topology, 0, 0, 0, 0, &error));
    ASSERT_OK(pco_topology_place_host(topology, 1, 3, 0, 4, &error));
    ASSERT_OK(pco_topology_add_link(topology, 0, 2, 0.25, &error));
    newest_link(topology)->delay = "1ms";
    ASSERT_OK(pco_topology_add_link(topology, 0, 1, 0.5, &error));
    newest_link(topology)->loss = 0.1;
    return topology;
}

START_TEST(a_request_chooses_cuts_and_slows_links)
{
    g_autoptr(pco_topology) topology = three_hosts();
    graph_request request = EVERY_HOST;
    assert_graph(topology, request, "a(0,0,0) b(3,0,4) c | a>b 0.5 loss=0.1, a>c 0.25 delay=1ms");
    request.range = 5;
    assert_graph(topology, request, "'range' is set, but host 'c' has no position");
    request.hosts = (const uint32_t[]){1, 0};
    request.host_count = 2;
    request.latency = 1;
    request.speed = 20;
    assert_graph(topology, request, "b(3,0,4) a(0,0,0) | a>b 1.75 loss=0.1");
    request.range = 4.999999;
    assert_graph(topology, request, "b(3,0,4) a(0,0,0) |");
}
END_TEST

START_TEST(a_topology_refuses_what_no_graph_holds)
{
    g_autoptr(pco_topology) topology = three_hosts();
    const pco_status statuses[] = {
        pco_topology_add_host(topology, "a", NULL),
        pco_topology_add_host(topology, "", NULL),
        pco_topology_add_host(topology, "\xFF", NULL),
        pco_topology_place_host(topology, 3, 0, 0, 0, NULL),
        pco_topology_place_host(topology, 2, 0, NAN, 0, NULL),
        pco_topology_add_link(topology, 0, 1, 0, NULL),
        pco_topology_add_link(topology, 1, 1, 0, NULL),
        pco_topology_add_link(topology, 1, 3, 0, NULL),
        pco_topology_add_link(topology, 1, 0, -1, NULL),
        pco_topology_add_host(NULL, "d", NULL),
        pco_topology_place_host(NULL, 0, 0, 0, 0, NULL),
        pco_topology_add_link(NULL, 0, 1, 0, NULL),
    };
    for (uint32_t i = 0; i < PCO_COUNT(statuses); i++) {
        ck_assert_msg(statuses[i] == PCO_BAD_INPUT, "call %u was accepted", i);
    }
}
END_TEST

START_TEST(a_generators_hosts_have_one_name_each)
{
    g_autoptr(pco_topology) topology = open_source("complete:120", NO_OPTIONS);
    uint32_t host = 0;
    ck_assert(topology_find_host(topology, "120", &host));
    ck_assert_uint_eq(host, 119);
    ck_assert_str_eq(topology_host_name(topology, 99), "100");
    const char *const strangers[] = {"0", "121", "07", "+7", " 7", ""};
    for (uint32_t i = 0; i < PCO_COUNT(strangers); i++) {
        ck_assert(!topology_find_host(topology, strangers[i], &host));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_generator_gives_its_graph, 0, PCO_COUNT(SMALL));
    tcase_add_test(tests, the_papers_networks_have_their_degrees);
    tcase_add_loop_test(tests, a_wrong_generator_is_refused, 0, PCO_COUNT(REFUSED));
    tcase_add_test(tests, too_many_links_are_refused);
    tcase_add_loop_test(tests, a_generator_foresees_its_links, 0, 6);
    tcase_add_test(tests, a_crowd_of_placed_hosts_is_refused);
    tcase_add_loop_test(tests, seed_and_run_fix_a_random_network, 0, 2);
    tcase_add_test(tests, random_networks_have_their_density);
    tcase_add_loop_test(tests, a_unit_disk_graph_agrees_with_whole_numbers, 0, 30);
    tcase_add_test(tests, a_request_chooses_cuts_and_slows_links);
    tcase_add_test(tests, a_topology_refuses_what_no_graph_holds);
    tcase_add_test(tests, a_small_world_moves_its_share_of_the_links);
    tcase_add_test(tests, a_generators_hosts_have_one_name_each);
}
