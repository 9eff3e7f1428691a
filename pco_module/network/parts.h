/* The parts of a graph: in each, every node's pulses can spread to every other. */
#ifndef PCO_NETWORK_PARTS_H
#define PCO_NETWORK_PARTS_H

#include "network/graph.h"

/* How many nodes the largest has, once the absent ones are gone. `is_absent` may be NULL. */
uint32_t graph_largest_part(const graph *network, const bool *is_absent);

#endif
