/* What a scenario and its copies have read and built, so that plans which differ in other values
 * share one network. */
#ifndef PCO_SCENARIO_NETWORK_CACHE_H
#define PCO_SCENARIO_NETWORK_CACHE_H

#include "network/topology.h"

typedef struct {
    graph *network;
    uint32_t *in_degree;
} counted_graph;

/* It never changes. */
typedef struct built_network {
    pco_topology *topology;
    graph_request request; /* with its own copy of the hosts, and the graph's of the path loss */
    counted_graph start;
    counted_graph ever; /* every link that moving nodes could have; empty if they stay put */
} built_network;

typedef struct {
    GHashTable *opened;  /* the topologies read so far, by source and options */
    built_network *last; /* or NULL */
} network_cache;

/* Whether the graph depends on seed and run. */
bool network_is_random(const pco_topology *topology, const graph_request *request);

network_cache *network_cache_new(void);
void network_cache_unref(network_cache *cache);

/* Gives a reference to the network. With a NULL cache it is always built. */
pco_status network_cache_build(network_cache *cache, pco_topology *topology,
                               const graph_request *request, built_network **built,
                               pco_error *error);

/* Accepts NULL. */
void built_network_unref(built_network *built);

#endif
