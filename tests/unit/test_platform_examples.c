/* SimGrid's own example platforms, against what stock SimGrid makes of each unchanged file. */
#include "formats/platform.h"
#include "support/data.h"
#include "support/xml_cases.h"

/* A larger platform is sampled at even steps. */
enum { MAX_COMPARED_HOSTS = 200 };

static const struct {
    const char *path;
    uint32_t hosts;
} EXAMPLES[] = {
    {"simgrid/onelink.xml", 2},
    {"simgrid/Dijkstra.xml", 2},
    {"simgrid/wifi.xml", 3},
    {"simgrid/dogbone.xml", 4},
    {"simgrid/small_platform_fatpipe.xml", 4},
    {"simgrid/small_platform_with_routers.xml", 5},
    {"simgrid/small_platform.xml", 7},
    {"simgrid/cluster_torus.xml", 12},
    {"simgrid/vivaldi.xml", 40},
    {"simgrid/cluster_backbone.xml", 100},
    {"simgrid/g5k.xml", 1528},
    {"simgrid/cluster_crossbar.xml", 65536},
};

START_TEST(every_latency_is_simgrids_own)
{
    g_autofree char *path = data_path(EXAMPLES[_i].path);
    g_autofree char *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(pco_topology) topology = read_network(platform_read, text);
    const uint32_t total = topology->host_count;
    ck_assert_uint_eq(total, EXAMPLES[_i].hosts);
    uint32_t hosts[MAX_COMPARED_HOSTS];
    graph_request request = EVERY_HOST;
    request.hosts = hosts;
    request.host_count = MIN(total, MAX_COMPARED_HOSTS);
    for (uint32_t node = 0; node < request.host_count; node++) {
        hosts[node] = node * total / request.host_count;
    }
    g_autoptr(graph) network = NULL;
    ASSERT_OK(topology_build(topology, &request, &network, &error));
    ck_assert_uint_gt(network->first_link[network->nodes], 0);
    assert_simgrid_agrees(text, network);
}
END_TEST

void add_tests(TCase *tests)
{
    skip_without_data();
    tcase_add_loop_test(tests, every_latency_is_simgrids_own, 0, PCO_COUNT(EXAMPLES));
}
