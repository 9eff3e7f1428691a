#include "scenario/network_cache.h"

#include "base/error.h"

#include <string.h>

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
    g_free((void *)built->key.request.hosts);
    for (uint32_t index = 0; index < PCO_COUNT(built->key.values); index++) {
        value_unref((typed_value *)built->key.values[index]);
    }
    pco_topology_free(built->key.topology);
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

static bool is_same(const network_key *first, const network_key *second)
{
    const graph_request *a = &first->request;
    const graph_request *b = &second->request;
    return first->topology == second->topology &&
           memcmp(first->values, second->values, sizeof first->values) == 0 &&
           a->host_count == b->host_count &&
           (a->host_count == 0 ||
            memcmp(a->hosts, b->hosts, a->host_count * sizeof *a->hosts) == 0) &&
           (!network_is_random(second->topology, b) || (a->seed == b->seed && a->run == b->run));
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

static pco_status build(const network_key *key, built_network **built, pco_error *error)
{
    graph_request request = key->request;
    g_autoptr(built_network) made = g_atomic_rc_box_new0(built_network);
    made->key = *key;
    made->key.request.hosts = g_memdup2(request.hosts, request.host_count * sizeof(uint32_t));
    made->key.request.path_loss = NULL; /* it is the caller's, and follows from the values */
    topology_ref(key->topology);
    for (uint32_t index = 0; index < PCO_COUNT(key->values); index++) {
        value_ref(key->values[index]);
    }
    TRY(build_graph(key->topology, &request, &made->start, error));
    if (made->start.network->movement != NULL) {
        request.links_all_candidates = true;
        TRY(build_graph(key->topology, &request, &made->ever, error));
    }
    *built = g_steal_pointer(&made);
    return PCO_OK;
}

pco_status network_cache_build(network_cache *cache, const network_key *key, built_network **built,
                               pco_error *error)
{
    if (cache == NULL) {
        return build(key, built, error);
    }
    if (cache->last == NULL || !is_same(&cache->last->key, key)) {
        g_clear_pointer(&cache->last, built_network_unref);
        TRY(build(key, &cache->last, error));
    }
    *built = g_atomic_rc_box_acquire(cache->last);
    return PCO_OK;
}
