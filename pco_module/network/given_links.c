/* Links that come in any order are visited twice: to count them, then to store them. */
#include "base/error.h"
#include "network/cells.h"
#include "network/links.h"

#include <stdlib.h>
#include <string.h>

#define NOT_CHOSEN UINT32_MAX

typedef struct {
    graph *network;
    uint32_t *node_of; /* for each host; NULL when links already name nodes */
    double reach;      /* squared; NaN for no range */
    GArray *routes;
    uint64_t count;
    bool has_latency;
    bool has_loss;
    bool has_delay;
    uint32_t *next; /* for each node, where its next link goes */
} builder;

/* Turns the link's hosts into nodes, unless it takes no part. */
static bool choose(const builder *build, topology_link *link)
{
    if (build->node_of != NULL) {
        link->from = build->node_of[link->from];
        link->to = build->node_of[link->to];
    }
    if (link->from == NOT_CHOSEN || link->to == NOT_CHOSEN || link->from == link->to) {
        return false;
    }
    const position *positions = build->network->positions;
    return isnan(build->reach) ||
           squared_distance(&positions[link->from], &positions[link->to]) <= build->reach;
}

static void count_link(void *context, const topology_link *given)
{
    builder *build = context;
    topology_link link = *given;
    if (choose(build, &link)) {
        build->count++;
        build->network->first_link[link.from + 1]++;
        build->has_latency = build->has_latency || link.latency != 0;
        build->has_loss = build->has_loss || !isnan(link.loss);
        build->has_delay = build->has_delay || link.delay != NULL;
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

static void store_link(void *context, const topology_link *given)
{
    builder *build = context;
    topology_link link = *given;
    if (choose(build, &link)) {
        put_link(build->network, build->next[link.from]++, &link);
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

static void visit_links(const pco_topology *topology, random_key key, link_visitor visit,
                        builder *build)
{
    if (topology->origin == LINKS_GENERATED) {
        topology->generator.link(&topology->generator, key, visit, build);
        return;
    }
    const GArray *links = build->routes != NULL ? build->routes : topology->links;
    for (uint32_t i = 0; i < links->len; i++) {
        visit(build, &g_array_index(links, topology_link, i));
    }
}

static pco_status add_route(void *sink, uint32_t from, uint32_t to, double latency,
                            pco_error *error)
{
    builder *build = sink;
    topology_link link = {from, to, latency, (double)NAN, NULL};
    if (!isfinite(latency) || latency < 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "the latency from '%s' to '%s' must be finite, and 0 or more",
                         build->network->names[from], build->network->names[to]);
    }
    if (choose(build, &link)) {
        g_array_append_val(build->routes, link);
    }
    return PCO_OK;
}

static pco_status find_routes(const pco_topology *topology, const uint32_t *hosts, builder *build,
                              pco_error *error)
{
    const uint32_t nodes = build->network->nodes;
    g_autofree uint32_t *chosen = g_new(uint32_t, nodes);
    for (uint32_t node = 0; node < nodes; node++) {
        chosen[node] = hosts != NULL ? hosts[node] : node;
    }
    return topology->finder(topology->finder_data, chosen, nodes, add_route, build, error);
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

static pco_status gather(const pco_topology *topology, random_key key, builder *build,
                         pco_error *error)
{
    graph *network = build->network;
    visit_links(topology, key, count_link, build);
    TRY(graph_check_link_count(build->count, "choose fewer hosts with a deployment", error));
    for (uint32_t node = 0; node < network->nodes; node++) {
        network->first_link[node + 1] += network->first_link[node];
    }
    network->listener = g_new(uint32_t, build->count);
    network->latency = build->has_latency ? g_new(double, build->count) : NULL;
    network->loss = build->has_loss ? g_new(double, build->count) : NULL;
    network->delay = build->has_delay ? g_new(const char *, build->count) : NULL;
    build->next = g_memdup2(network->first_link, network->nodes * sizeof(uint32_t));
    visit_links(topology, key, store_link, build);
    g_clear_pointer(&build->next, g_free);
    for (uint32_t node = 0; node < network->nodes; node++) {
        sort_links_of(network, node);
    }
    return PCO_OK;
}

pco_status link_as_given(graph *network, const pco_topology *topology, const graph_request *request,
                         random_key key, pco_error *error)
{
    g_autoptr(GArray) routes = NULL;
    g_autofree uint32_t *node_of = NULL;
    builder build = {.network = network, .reach = (double)NAN};
    if (!isnan(request->range)) {
        build.reach = squared_reach(network->positions, network->nodes, request->range);
    }
    if (topology->origin == LINKS_ROUTED) {
        routes = g_array_new(FALSE, FALSE, sizeof(topology_link));
        build.routes = routes;
        TRY(find_routes(topology, request->hosts, &build, error));
    } else if (request->hosts != NULL) {
        node_of = nodes_of_hosts(topology->host_count, request->hosts, network->nodes);
        build.node_of = node_of;
    }
    return gather(topology, key, &build, error);
}
