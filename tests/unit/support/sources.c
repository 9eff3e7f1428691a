#include "support/sources.h"

static void provide(file_set *files, const char *path, const void *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    file_set_provide(files, path, bytes);
}

static pco_status open_bytes(const void *data, size_t size, source_options options,
                             pco_topology **topology, pco_error *error)
{
    g_autoptr(file_set) files = file_set_new();
    provide(files, "in", data, size);
    if (options.positions != NULL) {
        provide(files, "places", options.positions, strlen(options.positions));
        options.positions = "places";
    }
    if (options.mobility != NULL && !source_is_generator(options.mobility)) {
        provide(files, "moves", options.mobility, strlen(options.mobility));
        options.mobility = "moves";
    }
    return source_open("in", &options, files, topology, error);
}

pco_topology *open_text(const char *text, source_options options)
{
    pco_topology *topology = NULL;
    ASSERT_OK(open_bytes(text, strlen(text), options, &topology, &error));
    return topology;
}

char *outcome_of_bytes(const void *data, size_t size, source_options options)
{
    g_autoptr(pco_topology) topology = NULL;
    pco_error error = {0};
    const pco_status status = open_bytes(data, size, options, &topology, &error);
    if (status != PCO_OK) {
        ck_assert_int_eq(status, PCO_BAD_INPUT);
        return g_strconcat("error: ", error.message, NULL);
    }
    g_autoptr(graph) network = build_within(topology, NAN);
    g_autofree char *shown = graph_as_text(network);
    GString *outcome = g_string_new(shown);
    for (uint32_t i = 0; warnings_at(topology->warnings, i) != NULL; i++) {
        g_string_append_printf(outcome, " ! %s", warnings_at(topology->warnings, i));
    }
    return g_string_free(outcome, FALSE);
}

char *outcome_of_text(const char *text, source_options options)
{
    return outcome_of_bytes(text, strlen(text), options);
}

void assert_outcome(source_case given, source_options options)
{
    g_autofree char *outcome = outcome_of_text(given.text, options);
    ck_assert_str_eq(outcome, given.expected);
}

void assert_outcome_has(source_case given, source_options options)
{
    g_autofree char *outcome = outcome_of_text(given.text, options);
    ASSERT_CONTAINS(outcome, given.expected);
}

pco_topology *open_source(const char *source, source_options options)
{
    g_autoptr(file_set) files = file_set_new();
    pco_topology *topology = NULL;
    ASSERT_OK(source_open(source, &options, files, &topology, &error));
    return topology;
}

graph *build_within(const pco_topology *topology, double range)
{
    graph_request request = EVERY_HOST;
    request.range = range;
    graph *network = NULL;
    ASSERT_OK(topology_build(topology, &request, &network, &error));
    return network;
}

void measure_degrees(const graph *network, uint32_t *least, uint32_t *greatest)
{
    g_autofree uint32_t *heard = g_new0(uint32_t, network->nodes);
    for (uint32_t link = 0; link < network->first_link[network->nodes]; link++) {
        heard[network->listener[link]]++;
    }
    *least = UINT32_MAX;
    *greatest = 0;
    for (uint32_t node = 0; node < network->nodes; node++) {
        const uint32_t reached = network->first_link[node + 1] - network->first_link[node];
        *least = MIN(*least, MIN(heard[node], reached));
        *greatest = MAX(*greatest, MIN(heard[node], reached));
    }
}
