/* Families of graphs on which agreement is hard to reach, whatever the rule. */
#ifndef PCO_SEARCH_FALSIFY_FAMILIES_H
#define PCO_SEARCH_FALSIFY_FAMILIES_H

#include "search/falsify/small_graph.h"

typedef enum {
    FAMILY_CLUSTERS,
    FAMILY_RING,
    FAMILY_DISK,
    FAMILY_RANDOM,
    FAMILY_DIRECTED,
    FAMILY_COUNT,
    FAMILY_GIVEN = FAMILY_COUNT /* the user's own network */
} family;

const char *family_name(family kind);

/* A graph with at least that degree, which must be less than `nodes`, and few links to spare.
 * Nodes with close numbers lie close together. `group` names each node's cluster. */
small_graph family_draw(family kind, uint32_t nodes, uint32_t degree, const uint8_t *group,
                        rng *random);

#endif
