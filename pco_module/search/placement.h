/* Where attackers stand. */
#ifndef PCO_SEARCH_PLACEMENT_H
#define PCO_SEARCH_PLACEMENT_H

#include "search/rng.h"

#include <pco/plan.h>

typedef enum {
    PLACE_ON_WEAKEST, /* the nodes of the least degree */
    PLACE_ON_LOUDEST, /* those with the most listeners */
    PLACE_AROUND_VICTIM,
    PLACE_ANYWHERE,
    PLACEMENTS
} placement;

/* Chooses `count` distinct nodes. The first `kept` stay as they are. */
void place_nodes(uint32_t *nodes, uint32_t count, uint32_t kept, placement how,
                 const pco_plan *network, rng *random);

/* One of them gives way to another node, if the one that it draws is free. */
void move_node(uint32_t *nodes, uint32_t count, const pco_plan *network, rng *random);

#endif
