/* How well a graph holds together: its diameter, its vertex connectivity and its robustness. Each
 * takes a bounded number of steps, so the outcome is the same on every machine. */
#ifndef PCO_NETWORK_STRENGTH_H
#define PCO_NETWORK_STRENGTH_H

#include "network/graph.h"

/* For a figure that would take more steps, or whose graph is larger. */
#define STRENGTH_UNKNOWN UINT32_MAX

enum { STRENGTH_MAX_NODES = 50000, STRENGTH_MAX_LINKS = 5000000, STRENGTH_MAX_STEPS = 100000000 };

static inline bool strength_is_too_large(const graph *network)
{
    return network->nodes > STRENGTH_MAX_NODES ||
           network->first_link[network->nodes] > STRENGTH_MAX_LINKS;
}

/* The most hops from one node to another; unknown too if the graph is in parts. */
uint32_t graph_diameter(const graph *network);

/* The fewest nodes without which some node's pulses cannot spread to some other: 0 for a graph in
 * parts, and N - 1 where all hear all. In between, it flags such nodes in `is_cut`, which must
 * start with none. */
uint32_t graph_connectivity(const graph *network, bool *is_cut);

/* A graph is r-robust if, of any two disjoint sets of nodes, one has a node that hears at least r
 * nodes outside its set. The greatest such r lies from `low` to `high`. */
typedef struct {
    uint32_t low;
    uint32_t high;
} robustness;

/* Unless the bounds are unknown or there is one node, it flags two disjoint sets in which no node
 * hears more than `high` nodes outside its own. */
robustness graph_robustness(const graph *network, bool *in_first, bool *in_second);

#endif
