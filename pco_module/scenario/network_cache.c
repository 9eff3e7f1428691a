#include "base/error.h"
#include "network/parts.h"
#include "scenario/scenario.h"

#include <string.h>

/* The work counts the nodes and links of all the draws for one run. */
enum { LEAST_DRAWS = 3, MOST_WORK = 20000000 };

network_cache *network_cache_new(void)
{
    network_cache *cache = g_atomic_rc_box_new0(network_cache);
    cache->opened =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)pco_topology_free);
    return cache;
}

static void clear_cache(void *data)
{
    network_cache *cache = data;
    built_network_unref(cache->last);
    g_hash_table_unref(cache->opened);
}

void network_cache_unref(network_cache *cache)
{
    g_atomic_rc_box_release_full(cache, clear_cache);
}

static void clear_built(void *data)
{
    built_network *built = data;
    graph_free(built->start.network);
    graph_free(built->ever.network);
    g_free(built->start.in_degree);
    g_free(built->ever.in_degree);
    g_free((void *)built->request.hosts);
    pco_topology_free(built->topology);
}

void built_network_unref(built_network *built)
{
    if (built != NULL) {
        g_atomic_rc_box_release_full(built, clear_built);
    }
}

bool network_is_random(const pco_topology *topology, const graph_request *request)
{
    return topology_is_random(topology) ||
           (request->path_loss != NULL && request->path_loss->shadowing > 0);
}

static bool has_same_bytes(const void *one, const void *other, size_t size)
{
    return one == NULL || other == NULL ? one == other : memcmp(one, other, size) == 0;
}

/* The range and the speed are compared as bytes, since they may be NaN. */
static bool is_same(const built_network *built, const pco_topology *topology,
                    const graph_request *b)
{
    const graph_request *a = &built->request;
    return built->topology == topology && a->latency == b->latency &&
           a->must_connect == b->must_connect &&
           has_same_bytes(&a->range, &b->range, sizeof a->range) &&
           has_same_bytes(&a->speed, &b->speed, sizeof a->speed) &&
           has_same_bytes(a->path_loss, b->path_loss, sizeof *a->path_loss) &&
           a->host_count == b->host_count &&
           has_same_bytes(a->hosts, b->hosts, a->host_count * sizeof *a->hosts) &&
           (!network_is_random(topology, b) || (a->seed == b->seed && a->run == b->run));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(built_network, built_network_unref)

static pco_status build_graph(const pco_topology *topology, const graph_request *request,
                              counted_graph *built, pco_error *error)
{
    TRY(topology_build(topology, request, &built->network, error));
    const graph *network = built->network;
    built->in_degree = g_new0(uint32_t, network->nodes);
    for (uint32_t link = 0; link < network->first_link[network->nodes]; link++) {
        built->in_degree[network->listener[link]]++;
    }
    return PCO_OK;
}

/* Leaves the request at the draw that it took. */
static pco_status build_start(const pco_topology *topology, graph_request *request,
                              counted_graph *built, pco_error *error)
{
    uint32_t largest = 0;
    for (uint64_t work = 0;; request->draw++) {
        TRY(build_graph(topology, request, built, error));
        const uint32_t nodes = built->network->nodes;
        const uint32_t part =
            request->must_connect ? graph_largest_part(built->network, NULL) : nodes;
        if (part == nodes) {
            return PCO_OK;
        }
        if (!network_is_random(topology, request)) {
            return error_set(error, PCO_BAD_INPUT,
                             "connected=yes, but the network is not, and is not random either: its "
                             "largest part has %u of %u nodes",
                             part, nodes);
        }
        largest = MAX(largest, part);
        work += nodes + built->network->first_link[nodes];
        const uint32_t draws = request->draw + 1;
        if (draws == MOST_DRAWS || (draws >= LEAST_DRAWS && work > MOST_WORK)) {
            return error_set(error, PCO_UNSUITABLE,
                             "connected=yes, but none of %u draws was: the largest part had %u of "
                             "%u nodes; give the network more links, or a longer range",
                             draws, largest, nodes);
        }
        g_clear_pointer(&built->network, graph_free);
        g_clear_pointer(&built->in_degree, g_free);
    }
}

static pco_status build(pco_topology *topology, graph_request request, built_network **built,
                        pco_error *error)
{
    g_autoptr(built_network) made = g_atomic_rc_box_new0(built_network);
    made->topology = topology_ref(topology);
    TRY(build_start(topology, &request, &made->start, error));
    made->request = request;
    made->request.hosts = g_memdup2(request.hosts, request.host_count * sizeof(uint32_t));
    made->request.path_loss = request.path_loss != NULL ? &made->start.network->path_loss : NULL;
    if (made->start.network->movement != NULL) {
        request.links_all_candidates = true;
        TRY(build_graph(topology, &request, &made->ever, error));
    }
    *built = g_steal_pointer(&made);
    return PCO_OK;
}

pco_status network_cache_build(network_cache *cache, pco_topology *topology,
                               const graph_request *request, built_network **built,
                               pco_error *error)
{
    if (cache == NULL) {
        return build(topology, *request, built, error);
    }
    if (cache->last == NULL || !is_same(cache->last, topology, request)) {
        g_clear_pointer(&cache->last, built_network_unref);
        TRY(build(topology, *request, &cache->last, error));
    }
    *built = g_atomic_rc_box_acquire(cache->last);
    return PCO_OK;
}
