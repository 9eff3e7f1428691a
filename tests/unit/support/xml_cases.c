#include "support/xml_cases.h"

#include "formats/simgrid/outline.h"
#include "formats/source.h"

#include <math.h>

pco_status platform_read(const char *path, GBytes *bytes, pco_topology **topology, pco_error *error)
{
    g_autoptr(file_set) files = file_set_new();
    file_set_provide(files, path, bytes);
    return source_open(path, &(source_options){.format = SOURCE_simgrid}, files, topology, error);
}

GBytes *bytes_of_text(const char *text)
{
    return g_bytes_new(text, strlen(text));
}

pco_topology *read_network(network_reader reader, const char *text)
{
    g_autoptr(GBytes) bytes = bytes_of_text(text);
    pco_topology *topology = NULL;
    ASSERT_OK(reader("f.xml", bytes, &topology, &error));
    return topology;
}

void assert_reads_as(network_reader reader, const xml_case *example)
{
    g_autoptr(pco_topology) topology = read_network(reader, example->text);
    g_autoptr(graph) network = NULL;
    ASSERT_OK(topology_build(topology, &EVERY_HOST, &network, &error));
    g_autofree char *text = graph_as_text(network);
    ck_assert_str_eq(text, example->expected);
}

void assert_refused(network_reader reader, const xml_case *example)
{
    g_autoptr(GBytes) bytes = bytes_of_text(example->text);
    g_autoptr(pco_topology) topology = NULL;
    g_autoptr(graph) network = NULL;
    pco_error error = {0};
    if (reader("f.xml", bytes, &topology, &error) == PCO_OK) {
        topology_build(topology, &EVERY_HOST, &network, &error);
    }
    ASSERT_CONTAINS(error.message, example->expected);
    ck_assert_int_eq(error.status, PCO_BAD_INPUT);
}

void assert_warns(network_reader reader, const xml_case *example)
{
    g_autoptr(pco_topology) topology = read_network(reader, example->text);
    g_autoptr(GString) warnings = g_string_new(NULL);
    for (uint32_t index = 0; warnings_at(topology->warnings, index) != NULL; index++) {
        g_string_append_printf(warnings, "%s\n", warnings_at(topology->warnings, index));
    }
    ASSERT_CONTAINS(warnings->str, example->expected);
}

void assert_simgrid_agrees(const char *platform_text, const graph *network)
{
    g_autofree queried_host *hosts = g_new0(queried_host, network->nodes);
    for (uint32_t node = 0; node < network->nodes; node++) {
        hosts[node].name = network->names[node];
    }
    g_autofree double *latencies = NULL;
    ASSERT_OK(simgrid_query_latencies(platform_text, hosts, network->nodes, NULL, NULL, &latencies,
                                      &error));
    for (uint32_t from = 0; from < network->nodes; from++) {
        uint32_t link = network->first_link[from];
        for (uint32_t to = 0; to < network->nodes; to++) {
            const double theirs = latencies[(size_t)from * network->nodes + to];
            const bool linked =
                link < network->first_link[from + 1] && network->listener[link] == to;
            const double ours = linked && network->latency != NULL ? network->latency[link] : 0;
            if (linked ? ours != theirs : !isnan(theirs)) {
                ck_abort_msg("from %s to %s: %a, but SimGrid has %a", hosts[from].name,
                             hosts[to].name, linked ? ours : NAN, theirs);
            }
            link += linked ? 1 : 0;
        }
    }
}
