#include "base/error.h"
#include "network/links.h"

/* Refuses what is known to be too large before any memory is spent on it. */
static pco_status foresee_links(const pco_topology *topology, const graph_request *request,
                                pco_error *error)
{
    const recipe *generator = &topology->generator;
    const uint64_t nodes = request->hosts != NULL ? request->host_count : topology->host_count;
    if (topology->origin == LINKS_IN_RANGE && isnan(request->range)) {
        const bool is_placed =
            generator->place != NULL || !isnan(topology_host_position(topology, 0).x);
        return graph_check_link_count(
            nodes * (nodes - 1),
            is_placed ? "with no range every node hears every other, so set 'range'"
                      : "every node hears every other, so use fewer nodes",
            error);
    }
    if (generator->least_links != NULL && nodes == topology->host_count) {
        return graph_check_link_count((uint64_t)generator->least_links(generator, request->range),
                                      ADVICE_SHORTER_RANGE, error);
    }
    return PCO_OK;
}

static graph *choose_nodes(const pco_topology *topology, const graph_request *request,
                           random_key key)
{
    const recipe *generator = &topology->generator;
    graph *network = g_new0(graph, 1);
    network->nodes = request->hosts != NULL ? request->host_count : topology->host_count;
    network->names = g_new(const char *, network->nodes);
    network->positions = g_new(position, network->nodes);
    network->first_link = g_new0(uint32_t, network->nodes + 1);
    bool any_placed = false;
    for (uint32_t node = 0; node < network->nodes; node++) {
        const uint32_t host = request->hosts != NULL ? request->hosts[node] : node;
        network->names[node] = topology_host_name(topology, host);
        network->positions[node] = generator->place != NULL
                                       ? generator->place(generator, key, host)
                                       : topology_host_position(topology, host);
        any_placed = any_placed || !isnan(network->positions[node].x);
    }
    if (!any_placed) {
        g_clear_pointer(&network->positions, g_free);
    }
    return network;
}

static pco_status require_positions(const graph *network, const char *attribute, pco_error *error)
{
    if (network->positions == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "'%s' is set, but the hosts have no positions; leave it unset, or name a "
                         "file of them in 'positions'",
                         attribute);
    }
    for (uint32_t node = 0; node < network->nodes; node++) {
        if (isnan(network->positions[node].x)) {
            return error_set(error, PCO_BAD_INPUT, "'%s' is set, but host '%s' has no position",
                             attribute, network->names[node]);
        }
    }
    return PCO_OK;
}

static pco_status link_nodes(graph *network, const pco_topology *topology,
                             const graph_request *request, random_key key, pco_error *error)
{
    if (topology->origin != LINKS_IN_RANGE) {
        return link_as_given(network, topology, request, key, error);
    }
    if (!isnan(request->range)) {
        return link_within_range(network, request->range, error);
    }
    link_all_pairs(network);
    return PCO_OK;
}

static void add_latency(graph *network, double fixed, double speed)
{
    if (fixed == 0 && isnan(speed)) {
        return;
    }
    if (network->latency == NULL) {
        network->latency = g_new0(double, network->first_link[network->nodes]);
    }
    for (uint32_t node = 0; node < network->nodes; node++) {
        for (uint32_t i = network->first_link[node]; i < network->first_link[node + 1]; i++) {
            network->latency[i] += fixed;
            if (!isnan(speed)) {
                const position *there = &network->positions[network->listener[i]];
                network->latency[i] +=
                    sqrt(squared_distance(&network->positions[node], there)) / speed;
            }
        }
    }
}

pco_status topology_build(const pco_topology *topology, const graph_request *request,
                          graph **network, pco_error *error)
{
    TRY(foresee_links(topology, request, error));
    const random_key key = random_key_for(request->seed, request->run, PURPOSE_TOPOLOGY);
    g_autoptr(graph) built = choose_nodes(topology, request, key);
    if (built->nodes == 0) {
        return error_set(error, PCO_BAD_INPUT, "the network has no host");
    }
    if (!isnan(request->range)) {
        TRY(require_positions(built, "range", error));
    }
    if (!isnan(request->speed)) {
        TRY(require_positions(built, "propagation-speed", error));
    }
    TRY(link_nodes(built, topology, request, key, error));
    add_latency(built, request->latency, request->speed);
    *network = g_steal_pointer(&built);
    return PCO_OK;
}
