/* A small directed graph that holds no pointers, and so is cheap to copy and to change. */
#ifndef PCO_SEARCH_FALSIFY_SMALL_GRAPH_H
#define PCO_SEARCH_FALSIFY_SMALL_GRAPH_H

#include "search/rng.h"

enum { SMALL_GRAPH_MAX_NODES = 256 };

typedef struct {
    uint32_t nodes;
    bool is_directed; /* otherwise links are made and cut in both directions */
    uint16_t in_degree[SMALL_GRAPH_MAX_NODES];
    uint16_t out_degree[SMALL_GRAPH_MAX_NODES];
    uint64_t listeners[SMALL_GRAPH_MAX_NODES][SMALL_GRAPH_MAX_NODES / 64]; /* a bit for each */
} small_graph;

static inline bool small_graph_has(const small_graph *net, uint32_t from, uint32_t to)
{
    return ((net->listeners[from][to / 64] >> (to % 64)) & 1U) != 0;
}

/* A node never links to itself. */
void small_graph_set(small_graph *net, uint32_t from, uint32_t to, bool is_linked);

/* The nodes after it move down. */
void small_graph_remove_node(small_graph *net, uint32_t node);

uint32_t small_graph_links(const small_graph *net);

/* Adds few links, until the degree is reached. */
void small_graph_fill(small_graph *net, uint32_t degree, rng *random);

/* Adds few links, until a pulse can pass from each member to each other through members only.
 * It reorders `members`. */
void small_graph_connect(small_graph *net, uint32_t *members, uint32_t count, rng *random);

#endif
