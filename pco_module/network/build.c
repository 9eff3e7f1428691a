/* Builds the graph of one run from a topology. It chooses the nodes and places them, links them,
 * sets them moving, and gives each link the power and the latency that follow from its length. */
#include "base/error.h"
#include "network/cells.h"
#include "network/topology.h"

#include <stdlib.h>
#include <string.h>

#define NOT_CHOSEN UINT32_MAX
#define ADVICE_SHORTER_RANGE "set a shorter range"

/* The draws of a network that are not its generator's. */
enum { DRAWS_OF_SHADOWING, DRAWS_OF_MOVEMENT, DRAWS_AGAIN };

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
        return topology->origin == LINKS_IN_RANGE ? ADVICE_SHORTER_RANGE : "make it smaller";
    }
    const generator *kind = topology->generated.kind;
    const bool is_placed =
        kind != NULL ? kind->place != NULL : !isnan(topology_host_position(topology, 0).x);
    return is_placed && !request->links_all_candidates
               ? "with no range every node hears every other, so set 'range'"
               : "every node hears every other, so use fewer nodes";
}

typedef struct {
    bool has_latency;
    bool has_loss;
    bool has_delay;
} link_values;

/* What the graph and a plan of it take for each link. `own` says which values links have of their
 * own, and is NULL if they have none. */
static uint32_t bytes_a_link(const graph_request *request, const link_values *own)
{
    const bool has_latency =
        request->latency != 0 || !isnan(request->speed) || (own != NULL && own->has_latency);
    return (
        uint32_t)(sizeof(uint32_t) + (has_latency ? 2 * sizeof(double) : 0) +
                  (request->path_loss != NULL ? 2 * sizeof(double) : 0) +
                  (own != NULL && own->has_loss ? 2 * sizeof(double) : 0) +
                  (own != NULL && own->has_delay ? sizeof(char *) + sizeof(pco_distribution) : 0));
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
    /* Positions whose unit is in doubt must not be shown or written out as metres. */
    if (!any_placed || topology->doubt != NULL) {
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

/* Links that come in any order are visited twice: to count them, then to store them. */
typedef struct {
    graph *network;
    uint32_t *node_of; /* for each host; NULL when links already name nodes */
    bool cuts_by_distance;
    bool is_one_way; /* of a generator */
    GArray *routes;
    uint64_t count;
    link_values own;
    uint32_t *next; /* for each node, where its next link goes; NULL while they are counted */
} link_filler;

static bool is_heard(const graph *network, uint32_t from, uint32_t to)
{
    const double squared = squared_distance(&network->positions[from], &network->positions[to]);
    return graph_reaches(network, from, to, squared, NULL);
}

/* Turns the link's hosts into nodes, unless it takes no part. */
static bool choose(const link_filler *fill, topology_link *link)
{
    if (fill->node_of != NULL) {
        link->from = fill->node_of[link->from];
        link->to = fill->node_of[link->to];
    }
    if (link->from == NOT_CHOSEN || link->to == NOT_CHOSEN || link->from == link->to) {
        return false;
    }
    return !fill->cuts_by_distance || is_heard(fill->network, link->from, link->to);
}

static void put_link(graph *network, uint32_t index, const topology_link *link)
{
    network->listener[index] = link->to;
    if (network->latency != NULL) {
        network->latency[index] = link->latency;
    }
    if (network->loss != NULL) {
        network->loss[index] = link->loss;
    }
    if (network->delay != NULL) {
        network->delay[index] = link->delay;
    }
}

static inline void visit_link(link_filler *fill, const topology_link *given)
{
    topology_link link = *given;
    if (!choose(fill, &link)) {
        return;
    }
    if (fill->next != NULL) {
        put_link(fill->network, fill->next[link.from]++, &link);
        return;
    }
    fill->count++;
    fill->network->first_link[link.from + 1]++;
    fill->own.has_latency = fill->own.has_latency || link.latency != 0;
    fill->own.has_loss = fill->own.has_loss || !isnan(link.loss);
    fill->own.has_delay = fill->own.has_delay || link.delay != NULL;
}

static int by_listener(const void *a, const void *b)
{
    return (int)((const topology_link *)a)->to - (int)((const topology_link *)b)->to;
}

static void sort_links_of(graph *network, uint32_t node)
{
    const uint32_t first = network->first_link[node];
    const uint32_t end = network->first_link[node + 1];
    uint32_t rising = first + 1;
    while (rising < end && network->listener[rising - 1] < network->listener[rising]) {
        rising++;
    }
    if (rising >= end) {
        return;
    }
    g_autofree topology_link *links = g_new(topology_link, end - first);
    for (uint32_t i = first; i < end; i++) {
        links[i - first] = (topology_link){
            .to = network->listener[i],
            .latency = network->latency != NULL ? network->latency[i] : 0,
            .loss = network->loss != NULL ? network->loss[i] : 0,
            .delay = network->delay != NULL ? network->delay[i] : NULL,
        };
    }
    qsort(links, end - first, sizeof *links, by_listener);
    for (uint32_t i = first; i < end; i++) {
        put_link(network, i, &links[i - first]);
    }
}

static void visit_pair(void *context, uint32_t from, uint32_t to)
{
    link_filler *fill = context;
    visit_link(fill, &(topology_link){from, to, 0, (double)NAN, NULL});
    if (!fill->is_one_way) {
        visit_link(fill, &(topology_link){to, from, 0, (double)NAN, NULL});
    }
}

static void visit_links(const pco_topology *topology, random_key key, link_filler *fill)
{
    if (topology->origin == LINKS_GENERATED) {
        fill->is_one_way = topology->generated.kind->is_one_way;
        topology->generated.kind->link(topology->generated.numbers, key, visit_pair, fill);
        return;
    }
    const GArray *links = fill->routes != NULL ? fill->routes : topology->links;
    for (uint32_t i = 0; i < links->len; i++) {
        visit_link(fill, &g_array_index(links, topology_link, i));
    }
}

static pco_status add_route(void *sink, topology_link link, pco_error *error)
{
    link_filler *fill = sink;
    if (!isfinite(link.latency) || link.latency < 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "the latency from '%s' to '%s' must be finite, and 0 or more",
                         fill->network->names[link.from], fill->network->names[link.to]);
    }
    if (choose(fill, &link)) {
        g_array_append_val(fill->routes, link);
    }
    return PCO_OK;
}

static void count_one_way_links(graph *network)
{
    for (uint32_t node = 0; node < network->nodes; node++) {
        for (uint32_t i = network->first_link[node]; i < network->first_link[node + 1]; i++) {
            network->one_way_links +=
                graph_find_link(network, network->listener[i], node) == GRAPH_NO_LINK ? 1 : 0;
        }
    }
}

static pco_status gather(const pco_topology *topology, const graph_request *request, random_key key,
                         link_filler *fill, pco_error *error)
{
    graph *network = fill->network;
    visit_links(topology, key, fill);
    TRY(graph_check_size(network->nodes, fill->count, bytes_a_link(request, &fill->own),
                         "choose fewer hosts with a deployment", error));
    for (uint32_t node = 0; node < network->nodes; node++) {
        network->first_link[node + 1] += network->first_link[node];
    }
    network->listener = g_new(uint32_t, fill->count);
    network->latency = fill->own.has_latency ? g_new(double, fill->count) : NULL;
    network->loss = fill->own.has_loss ? g_new(double, fill->count) : NULL;
    network->delay = fill->own.has_delay ? g_new(const char *, fill->count) : NULL;
    fill->next = g_memdup2(network->first_link, network->nodes * sizeof(uint32_t));
    visit_links(topology, key, fill);
    g_clear_pointer(&fill->next, g_free);
    for (uint32_t node = 0; node < network->nodes; node++) {
        sort_links_of(network, node);
    }
    if (topology->origin != LINKS_GENERATED || fill->is_one_way) {
        count_one_way_links(network);
    }
    return PCO_OK;
}

/* The topology's listed, routed or generated links among the request's hosts, that are heard. */
static pco_status link_as_given(graph *network, const pco_topology *topology,
                                const graph_request *request, random_key key, pco_error *error)
{
    g_autoptr(GArray) routes = NULL;
    g_autofree uint32_t *hosts = NULL;
    g_autofree uint32_t *node_of = NULL;
    link_filler fill = {.network = network,
                        .cuts_by_distance = !request->links_all_candidates &&
                                            (isfinite(network->reach) || network->has_path_loss)};
    if (topology->origin == LINKS_ROUTED) {
        /* Such a platform joins nearly every pair, and the finder refuses more than these. */
        const uint64_t pairs = MIN((uint64_t)network->nodes * network->nodes, 1 << 24);
        TRY(graph_check_memory(pairs * (sizeof(double) + 2 * sizeof(topology_link)),
                               "choose fewer hosts with a deployment", error));
        fill.routes = routes = g_array_new(FALSE, FALSE, sizeof(topology_link));
        hosts = g_new(uint32_t, network->nodes);
        for (uint32_t node = 0; node < network->nodes; node++) {
            hosts[node] = host_of(request, node);
        }
        TRY(topology->finder(topology->finder_data, hosts, network->nodes, add_route, &fill,
                             error));
    } else if (request->hosts != NULL) {
        fill.node_of = node_of = g_new(uint32_t, topology->host_count);
        memset(fill.node_of, 0xFF, topology->host_count * sizeof *fill.node_of);
        for (uint32_t node = 0; node < network->nodes; node++) {
            fill.node_of[request->hosts[node]] = node;
        }
    }
    return gather(topology, request, key, &fill, error);
}

/* The caller checks the limit on links. */
static void link_all_pairs(graph *network)
{
    const uint32_t nodes = network->nodes;
    network->listener = g_new(uint32_t, (size_t)nodes * (nodes - 1));
    uint32_t link = 0;
    for (uint32_t from = 0; from < nodes; from++) {
        for (uint32_t to = 0; to < nodes; to++) {
            if (to != from) {
                network->listener[link++] = to;
            }
        }
        network->first_link[from + 1] = link;
    }
}

/* Those of the nodes near `node` that hear it. */
static uint32_t find_listeners(const graph *network, const cell_index *index, uint32_t node,
                               uint32_t *near)
{
    const uint32_t count = cell_index_near(index, node, near);
    if (!network->has_path_loss) {
        return count;
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (is_heard(network, node, near[i])) {
            near[kept++] = near[i];
        }
    }
    return kept;
}

static pco_status link_within_range(graph *network, double range, uint32_t link_bytes,
                                    pco_error *error)
{
    const uint32_t nodes = network->nodes;
    g_autoptr(cell_index) index = cell_index_new(network->positions, nodes, range);
    g_autofree uint32_t *near = g_new(uint32_t, nodes);
    if (cell_index_work(index) > GRAPH_MAX_LINKS && network->path_loss.shadowing == 0) {
        TRY(graph_check_size(nodes, pairs_surely_within(network->positions, nodes, range),
                             link_bytes, ADVICE_SHORTER_RANGE, error));
    }
    for (uint32_t node = 0; node < nodes; node++) {
        const uint32_t links = network->first_link[node] +
                               (network->has_path_loss ? find_listeners(network, index, node, near)
                                                       : cell_index_count_near(index, node));
        if (links > GRAPH_MAX_LINKS || node + 1 == nodes) {
            TRY(graph_check_size(nodes, links, link_bytes, ADVICE_SHORTER_RANGE, error));
        }
        network->first_link[node + 1] = links;
    }

    /* Links go both ways, so entering each node in the lists of those near it sorts every list. */
    uint32_t *listener = g_new0(uint32_t, network->first_link[nodes]);
    g_autofree uint32_t *next = g_memdup2(network->first_link, nodes * sizeof(uint32_t));
    for (uint32_t node = 0; node < nodes; node++) {
        const uint32_t count = find_listeners(network, index, node, near);
        for (uint32_t i = 0; i < count; i++) {
            listener[next[near[i]]++] = node;
        }
    }
    network->listener = listener;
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
               ? link_within_range(network,
                                   longest_link(topology, request->range, request->path_loss),
                                   bytes_a_link(request, NULL), error)
               : link_as_given(network, topology, request, key, error);
}

/* Gives each link its power, and adds the request's latency and its time of flight to its own. */
static void measure_links(graph *network, double latency, double speed)
{
    const uint32_t count = network->first_link[network->nodes];
    const bool has_speed = !isnan(speed);
    const bool is_delayed = latency != 0 || has_speed;
    const position *at = network->positions;
    g_assert(at != NULL || !(has_speed || network->has_path_loss));
    network->power = network->has_path_loss ? g_new(double, count) : NULL;
    if (is_delayed && network->latency == NULL) {
        network->latency = g_new0(double, count);
    }
    for (uint32_t from = 0; from < network->nodes && (is_delayed || network->has_path_loss);
         from++) {
        for (uint32_t i = network->first_link[from]; i < network->first_link[from + 1]; i++) {
            const uint32_t to = network->listener[i];
            if (network->has_path_loss) {
                graph_reaches(network, from, to, squared_distance(&at[from], &at[to]),
                              &network->power[i]);
            }
            if (is_delayed) {
                network->latency[i] += latency;
            }
            if (has_speed) {
                network->latency[i] +=
                    graph_arc_length(network, sqrt(squared_distance(&at[from], &at[to]))) / speed;
            }
        }
    }
}

pco_status topology_build(const pco_topology *topology, const graph_request *asked, graph **network,
                          pco_error *error)
{
    graph_request completed = *asked;
    if (isnan(asked->range) && asked->path_loss == NULL) {
        completed.range = topology->range;
    }
    completed.links_all_candidates = asked->links_all_candidates && topology_moves(topology);
    const graph_request *request = &completed;
    TRY(graph_check_size(
        count_nodes(topology, request), (uint64_t)topology_least_links(topology, request),
        bytes_a_link(request, NULL), advise_fewer_links(topology, request), error));
    const random_key first = random_key_for(request->seed, request->run, PURPOSE_TOPOLOGY);
    const random_key key = request->draw > 0 ? key_for(first, DRAWS_AGAIN + request->draw) : first;
    g_autoptr(graph) built = choose_nodes(topology, request, key);
    if (built->nodes == 0) {
        return error_set(error, PCO_BAD_INPUT, "the network has no host");
    }
    if (!isnan(request->speed)) {
        TRY(require_positions(built, topology, "propagation-speed", error));
    }
    TRY(link_nodes(built, topology, request, key, error));
    TRY(move_nodes(built, topology, request, key, error));
    measure_links(built, request->latency, request->speed);
    *network = g_steal_pointer(&built);
    return PCO_OK;
}
