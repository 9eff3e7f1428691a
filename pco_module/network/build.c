#include "base/error.h"
#include "network/cells.h"
#include "network/links.h"

/* The draws of a network that are not its generator's. */
enum { DRAWS_OF_SHADOWING, DRAWS_OF_MOVEMENT };

/* In a straight line, the distance that no link passes; NaN if there is none. */
static double longest_link(const pco_topology *topology, double range, const path_loss *model)
{
    /* fmin passes over a NaN. */
    const double metres =
        model != NULL ? fmin(range, fmin(path_loss_horizon(model), 4 * MAX_COORDINATE)) : range;
    return topology->is_on_earth && metres < G_PI * EARTH_RADIUS
               ? 2 * EARTH_RADIUS * sin(metres / (2 * EARTH_RADIUS))
               : metres;
}

static uint32_t count_nodes(const pco_topology *topology, const graph_request *request)
{
    return request->hosts != NULL ? request->host_count : topology->host_count;
}

static bool links_all_pairs(const pco_topology *topology, const graph_request *request)
{
    return topology->origin == LINKS_IN_RANGE &&
           (request->links_all_candidates || (isnan(request->range) && request->path_loss == NULL));
}

/* The request with what the topology adds to it. */
static graph_request complete(const pco_topology *topology, const graph_request *asked)
{
    graph_request request = *asked;
    if (isnan(request.range) && request.path_loss == NULL) {
        request.range = topology->range;
    }
    request.links_all_candidates = request.links_all_candidates && topology_moves(topology);
    return request;
}

double topology_least_links(const pco_topology *topology, const graph_request *request)
{
    const generator_call *call = &topology->generated;
    const double nodes = count_nodes(topology, request);
    if (links_all_pairs(topology, request)) {
        return nodes * (nodes - 1);
    }
    if (nodes < topology->host_count || request->path_loss != NULL ||
        (call->kind != NULL && topology->positions->len > 0)) {
        return 0;
    }
    if (call->kind == NULL) {
        return isnan(request->range) ? topology->links->len : 0;
    }
    if (call->kind->least_links != NULL) {
        return call->kind->least_links(call->numbers, request->range);
    }
    /* As for placed hosts, a random network gets a twentieth off its mean. */
    return call->size.links * (call->kind->is_random ? 0.95 : 1);
}

static const char *advise_fewer_links(const pco_topology *topology, const graph_request *request)
{
    if (!links_all_pairs(topology, request)) {
        return ADVICE_SHORTER_RANGE;
    }
    const generator *kind = topology->generated.kind;
    const bool is_placed =
        kind != NULL ? kind->place != NULL : !isnan(topology_host_position(topology, 0).x);
    return is_placed && !request->links_all_candidates
               ? "with no range every node hears every other, so set 'range'"
               : "every node hears every other, so use fewer nodes";
}

static uint32_t host_of(const graph_request *request, uint32_t node)
{
    return request->hosts != NULL ? request->hosts[node] : node;
}

static position start_of(const pco_topology *topology, random_key key, uint32_t host)
{
    const generator_call *call = &topology->generated;
    const GArray *track = g_hash_table_lookup(topology->tracks, GUINT_TO_POINTER(host));
    if (track != NULL) {
        return g_array_index(track, waypoint, 0).place;
    }
    return call->kind != NULL && call->kind->place != NULL &&
                   isnan(topology_host_position(topology, host).x)
               ? call->kind->place(call->numbers, key, host)
               : topology_host_position(topology, host);
}

static graph *choose_nodes(const pco_topology *topology, const graph_request *request,
                           random_key key)
{
    graph *network = g_new0(graph, 1);
    network->nodes = count_nodes(topology, request);
    network->is_on_earth = topology->is_on_earth;
    network->names = g_new(const char *, network->nodes);
    network->positions = g_new(position, network->nodes);
    network->first_link = g_new0(uint32_t, network->nodes + 1);
    bool any_placed = false;
    for (uint32_t node = 0; node < network->nodes; node++) {
        const uint32_t host = host_of(request, node);
        network->names[node] = topology_host_name(topology, host);
        network->positions[node] = start_of(topology, key, host);
        any_placed = any_placed || !isnan(network->positions[node].x);
    }
    if (!any_placed) {
        g_clear_pointer(&network->positions, g_free);
    }
    return network;
}

static pco_status require_positions(const graph *network, const pco_topology *topology,
                                    const char *attribute, pco_error *error)
{
    if (topology->doubt != NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s", topology->doubt);
    }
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

static random_key key_for(random_key key, uint32_t draws)
{
    return (random_key){random_at(key, UINT64_MAX, draws).first};
}

static pco_status move_nodes(graph *network, const pco_topology *topology,
                             const graph_request *request, random_key key, pco_error *error)
{
    if (topology->random_waypoint.speed > 0) {
        TRY(require_positions(network, topology, "mobility", error));
        return movement_at_random(network->positions, network->nodes, topology->random_waypoint,
                                  key_for(key, DRAWS_OF_MOVEMENT), &network->movement, error);
    }
    if (g_hash_table_size(topology->tracks) > 0) {
        TRY(require_positions(network, topology, "mobility", error));
        const GArray **tracks = g_new(const GArray *, network->nodes);
        for (uint32_t node = 0; node < network->nodes; node++) {
            tracks[node] =
                g_hash_table_lookup(topology->tracks, GUINT_TO_POINTER(host_of(request, node)));
        }
        network->movement = movement_along(network->positions, network->nodes, tracks);
    }
    return PCO_OK;
}

static pco_status link_nodes(graph *network, const pco_topology *topology,
                             const graph_request *request, random_key key, pco_error *error)
{
    network->reach = (double)INFINITY;
    if (!isnan(request->range)) {
        TRY(require_positions(network, topology, "range", error));
        network->reach = squared_reach(network->positions, network->nodes,
                                       longest_link(topology, request->range, NULL));
    }
    if (request->path_loss != NULL) {
        TRY(require_positions(network, topology, "radio=log-distance", error));
        network->has_path_loss = true;
        network->path_loss = *request->path_loss;
        network->shadowing_key = key_for(key, DRAWS_OF_SHADOWING);
    }
    if (links_all_pairs(topology, request)) {
        link_all_pairs(network);
        return PCO_OK;
    }
    return topology->origin == LINKS_IN_RANGE
               ? link_within_range(
                     network, longest_link(topology, request->range, request->path_loss), error)
               : link_as_given(network, topology, request, key, error);
}

static double squared_length(const graph *network, uint32_t node, uint32_t link)
{
    return squared_distance(&network->positions[node],
                            &network->positions[network->listener[link]]);
}

static void add_power(graph *network)
{
    network->power = g_new(double, network->first_link[network->nodes]);
    for (uint32_t node = 0; node < network->nodes; node++) {
        for (uint32_t i = network->first_link[node]; i < network->first_link[node + 1]; i++) {
            graph_reaches(network, node, network->listener[i], squared_length(network, node, i),
                          &network->power[i]);
        }
    }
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
                network->latency[i] +=
                    graph_arc_length(network, sqrt(squared_length(network, node, i))) / speed;
            }
        }
    }
}

pco_status topology_build(const pco_topology *topology, const graph_request *asked, graph **network,
                          pco_error *error)
{
    const graph_request completed = complete(topology, asked);
    const graph_request *request = &completed;
    TRY(graph_check_link_count((uint64_t)topology_least_links(topology, request),
                               advise_fewer_links(topology, request), error));
    const random_key key = random_key_for(request->seed, request->run, PURPOSE_TOPOLOGY);
    g_autoptr(graph) built = choose_nodes(topology, request, key);
    if (built->nodes == 0) {
        return error_set(error, PCO_BAD_INPUT, "the network has no host");
    }
    if (!isnan(request->speed)) {
        TRY(require_positions(built, topology, "propagation-speed", error));
    }
    TRY(link_nodes(built, topology, request, key, error));
    TRY(move_nodes(built, topology, request, key, error));
    if (built->has_path_loss) {
        add_power(built);
    }
    add_latency(built, request->latency, request->speed);
    *network = g_steal_pointer(&built);
    return PCO_OK;
}
