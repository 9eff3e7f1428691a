#include "network/links.h"

#include "base/error.h"
#include "network/cells.h"

#include <stdlib.h>
#include <string.h>

#define NOT_CHOSEN UINT32_MAX

typedef struct link_filler link_filler;
typedef void (*link_visitor)(link_filler *fill, const topology_link *link);

/* Links that come in any order are visited twice: to count them, then to store them. */
struct link_filler {
    link_visitor visit;
    graph *network;
    uint32_t *node_of; /* for each host; NULL when links already name nodes */
    bool cuts_by_distance;
    bool is_one_way; /* of a generator */
    GArray *routes;
    uint64_t count;
    bool has_latency;
    bool has_loss;
    bool has_delay;
    uint32_t *next; /* for each node, where its next link goes */
};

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

static void count_link(link_filler *fill, const topology_link *given)
{
    topology_link link = *given;
    if (choose(fill, &link)) {
        fill->count++;
        fill->network->first_link[link.from + 1]++;
        fill->has_latency = fill->has_latency || link.latency != 0;
        fill->has_loss = fill->has_loss || !isnan(link.loss);
        fill->has_delay = fill->has_delay || link.delay != NULL;
    }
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

static void store_link(link_filler *fill, const topology_link *given)
{
    topology_link link = *given;
    if (choose(fill, &link)) {
        put_link(fill->network, fill->next[link.from]++, &link);
    }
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
    fill->visit(fill, &(topology_link){from, to, 0, (double)NAN, NULL});
    if (!fill->is_one_way) {
        fill->visit(fill, &(topology_link){to, from, 0, (double)NAN, NULL});
    }
}

static void visit_links(const pco_topology *topology, random_key key, link_visitor visit,
                        link_filler *fill)
{
    if (topology->origin == LINKS_GENERATED) {
        fill->visit = visit;
        fill->is_one_way = topology->generated.kind->is_one_way;
        topology->generated.kind->link(topology->generated.numbers, key, visit_pair, fill);
        return;
    }
    const GArray *links = fill->routes != NULL ? fill->routes : topology->links;
    for (uint32_t i = 0; i < links->len; i++) {
        visit(fill, &g_array_index(links, topology_link, i));
    }
}

static pco_status add_route(void *sink, uint32_t from, uint32_t to, double latency,
                            pco_error *error)
{
    link_filler *fill = sink;
    topology_link link = {from, to, latency, (double)NAN, NULL};
    if (!isfinite(latency) || latency < 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "the latency from '%s' to '%s' must be finite, and 0 or more",
                         fill->network->names[from], fill->network->names[to]);
    }
    if (choose(fill, &link)) {
        g_array_append_val(fill->routes, link);
    }
    return PCO_OK;
}

static pco_status find_routes(const pco_topology *topology, const uint32_t *hosts,
                              link_filler *fill, pco_error *error)
{
    const uint32_t nodes = fill->network->nodes;
    g_autofree uint32_t *chosen = g_new(uint32_t, nodes);
    for (uint32_t node = 0; node < nodes; node++) {
        chosen[node] = hosts != NULL ? hosts[node] : node;
    }
    return topology->finder(topology->finder_data, chosen, nodes, add_route, fill, error);
}

static uint32_t *nodes_of_hosts(uint32_t host_count, const uint32_t *hosts, uint32_t nodes)
{
    uint32_t *node_of = g_new(uint32_t, host_count);
    memset(node_of, 0xFF, host_count * sizeof *node_of);
    for (uint32_t node = 0; node < nodes; node++) {
        node_of[hosts[node]] = node;
    }
    return node_of;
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

static pco_status gather(const pco_topology *topology, random_key key, link_filler *fill,
                         pco_error *error)
{
    graph *network = fill->network;
    visit_links(topology, key, count_link, fill);
    TRY(graph_check_link_count(fill->count, "choose fewer hosts with a deployment", error));
    for (uint32_t node = 0; node < network->nodes; node++) {
        network->first_link[node + 1] += network->first_link[node];
    }
    network->listener = g_new(uint32_t, fill->count);
    network->latency = fill->has_latency ? g_new(double, fill->count) : NULL;
    network->loss = fill->has_loss ? g_new(double, fill->count) : NULL;
    network->delay = fill->has_delay ? g_new(const char *, fill->count) : NULL;
    fill->next = g_memdup2(network->first_link, network->nodes * sizeof(uint32_t));
    visit_links(topology, key, store_link, fill);
    g_clear_pointer(&fill->next, g_free);
    for (uint32_t node = 0; node < network->nodes; node++) {
        sort_links_of(network, node);
    }
    if (topology->origin != LINKS_GENERATED || fill->is_one_way) {
        count_one_way_links(network);
    }
    return PCO_OK;
}

pco_status link_as_given(graph *network, const pco_topology *topology, const graph_request *request,
                         random_key key, pco_error *error)
{
    g_autoptr(GArray) routes = NULL;
    g_autofree uint32_t *node_of = NULL;
    link_filler fill = {.network = network,
                        .cuts_by_distance = !request->links_all_candidates &&
                                            (isfinite(network->reach) || network->has_path_loss)};
    if (topology->origin == LINKS_ROUTED) {
        routes = g_array_new(FALSE, FALSE, sizeof(topology_link));
        fill.routes = routes;
        TRY(find_routes(topology, request->hosts, &fill, error));
    } else if (request->hosts != NULL) {
        node_of = nodes_of_hosts(topology->host_count, request->hosts, network->nodes);
        fill.node_of = node_of;
    }
    return gather(topology, key, &fill, error);
}

void link_all_pairs(graph *network)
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

pco_status link_within_range(graph *network, double range, pco_error *error)
{
    const uint32_t nodes = network->nodes;
    g_autoptr(cell_index) index = cell_index_new(network->positions, nodes, range);
    g_autofree uint32_t *near = g_new(uint32_t, nodes);
    if (cell_index_work(index) > GRAPH_MAX_LINKS && network->path_loss.shadowing == 0) {
        TRY(graph_check_link_count(pairs_surely_within(network->positions, nodes, range),
                                   ADVICE_SHORTER_RANGE, error));
    }
    for (uint32_t node = 0; node < nodes; node++) {
        const uint32_t links = network->first_link[node] +
                               (network->has_path_loss ? find_listeners(network, index, node, near)
                                                       : cell_index_count_near(index, node));
        TRY(graph_check_link_count(links, ADVICE_SHORTER_RANGE, error));
        network->first_link[node + 1] = links;
    }

    /* Links go both ways, so entering each node in the lists of those near it sorts every list. */
    uint32_t *listener = g_new(uint32_t, network->first_link[nodes]);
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
