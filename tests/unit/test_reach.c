/* Who hears whom under path loss, and where moving nodes are. */
#include "support/sources.h"

static const path_loss USUAL = {.reference_loss = 40.05, .exponent = 3, .sensitivity = -92};

static pco_topology *hosts_on_a_line(const double *xs, uint32_t count)
{
    pco_topology *topology = pco_topology_new();
    for (uint32_t host = 0; host < count; host++) {
        ASSERT_OK(pco_topology_add_host(topology, (char[]){(char)('a' + host), '\0'}, &error));
        ASSERT_OK(pco_topology_place_host(topology, host, xs[host], 0, 0, &error));
    }
    return topology;
}

static graph *build(const pco_topology *topology, const path_loss *model, double range,
                    uint64_t run)
{
    graph_request request = {.range = range, .speed = NAN, .run = run, .path_loss = model};
    graph *network = NULL;
    ASSERT_OK(topology_build(topology, &request, &network, &error));
    return network;
}

/* 10^(51.95 / 30) is 53.91. */
START_TEST(path_loss_links_those_above_the_sensitivity)
{
    g_autoptr(pco_topology) topology = hosts_on_a_line((double[]){0, 10, 63.9, 117.82}, 4);
    g_autoptr(graph) network = build(topology, &USUAL, NAN, 0);
    g_autofree char *text = graph_as_text(network);
    ASSERT_CONTAINS(text, "| a>b 0, b>a 0, b>c 0, c>b 0");
    ck_assert_uint_eq(network->first_link[4], 4);
    ck_assert_double_eq_tol(network->power[0], -70.05, 1e-9);

    g_autoptr(graph) cut = build(topology, &USUAL, 20, 0);
    ck_assert_uint_eq(cut->first_link[4], 2);
}
END_TEST

START_TEST(shadowing_is_one_normal_draw_for_each_pair)
{
    path_loss model = USUAL;
    model.shadowing = 6;
    g_autoptr(pco_topology) topology = open_source("grid:20x20", NO_OPTIONS);
    g_autoptr(graph) network = build(topology, &model, NAN, 0);
    double sum = 0;
    double squares = 0;
    for (uint32_t from = 0; from < 400; from++) {
        for (uint32_t to = from + 1; to < 400; to++) {
            const double squared =
                squared_distance(&network->positions[from], &network->positions[to]);
            double power = 0;
            const bool heard = graph_reaches(network, to, from, squared, &power);
            const uint32_t link = graph_find_link(network, from, to);
            if (heard != (power >= -92) || heard != (link != GRAPH_NO_LINK) ||
                (heard && network->power[link] != power)) {
                ck_abort_msg("%u and %u", from, to);
            }
            const double noise = power + 40.05 + 15 * log10(squared);
            sum += noise;
            squares += noise * noise;
        }
    }
    ck_assert_double_eq_tol(sum / 79800, 0, 0.1);
    ck_assert_double_eq_tol(sqrt(squares / 79800), 6, 0.1);
    g_autoptr(graph) other = build(topology, &model, NAN, 1);
    ck_assert_double_ne(other->power[0], network->power[0]);
}
END_TEST

START_TEST(path_loss_needs_positions)
{
    g_autoptr(pco_topology) topology = open_source("complete:3", NO_OPTIONS);
    graph *network = NULL;
    pco_error error = {0};
    topology_build(topology, &(graph_request){.range = NAN, .speed = NAN, .path_loss = &USUAL},
                   &network, &error);
    ASSERT_CONTAINS(error.message, "'radio=log-distance' is set, but the hosts have no positions");
}
END_TEST

START_TEST(a_node_follows_its_track)
{
    const waypoint points[] = {
        {2, {100, 0, 0}}, {10, {84, 0, 0}}, {12, {84, 0, 0}}, {12, {7, 0, 0}}};
    g_autoptr(pco_topology) topology = hosts_on_a_line((double[]){5, 1}, 2);
    g_autoptr(GArray) track = g_array_new(FALSE, FALSE, sizeof(waypoint));
    topology_put_host(topology, 1, topology_host_position(topology, 1),
                      g_array_append_vals(track, points, 4));
    g_autoptr(graph) network = build(topology, NULL, 50, 0);
    ck_assert_uint_eq(network->first_link[2], 0);
    ck_assert(isinf(network->movement->top_speed));

    const double expected[][2] = {{0, 100}, {2, 100}, {6, 92}, {11.9, 84},
                                  {12, 7},  {1e9, 7}, {4, 96}};
    movement_leg legs[2] = {0};
    for (uint32_t i = 0; i < PCO_COUNT(expected); i++) {
        ck_assert_double_eq(movement_at(network->movement, 0, expected[i][0], &legs[0]).x, 5);
        ck_assert_double_eq(movement_at(network->movement, 1, expected[i][0], &legs[1]).x,
                            expected[i][1]);
    }
}
END_TEST

/* Two points of a line of 90 m are 30 m apart on average: 15 s at 2 m/s, then a pause of 5 s. */
START_TEST(random_waypoints_keep_their_speed_pause_and_box)
{
    g_autoptr(pco_topology) topology = hosts_on_a_line((double[]){10, 100}, 2);
    topology->random_waypoint = (random_waypoint){.speed = 2, .pause = 5};
    g_autoptr(graph) network = build(topology, NULL, 50, 0);
    movement_leg leg = {0};
    double x = 10;
    double way = 0;
    for (uint32_t step = 1; step <= 400000; step++) {
        const double next = movement_at(network->movement, 0, step / 10.0, &leg).x;
        if (next < 10 || next > 100 || fabs(next - x) > 0.2 + 1e-9) {
            ck_abort_msg("from %g to %g at step %u", x, next, step);
        }
        way += fabs(next - x);
        x = next;
    }
    ck_assert_double_eq_tol(way / 40000, 30.0 / 20, 0.03);
    ck_assert_double_eq(movement_at(network->movement, 0, 40000, &(movement_leg){0}).x, x);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, path_loss_links_those_above_the_sensitivity);
    tcase_add_test(tests, shadowing_is_one_normal_draw_for_each_pair);
    tcase_add_test(tests, path_loss_needs_positions);
    tcase_add_test(tests, a_node_follows_its_track);
    tcase_add_test(tests, random_waypoints_keep_their_speed_pause_and_box);
}
