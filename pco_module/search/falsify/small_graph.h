/* A small directed graph that is cheap to copy and to change. */
#ifndef PCO_SEARCH_FALSIFY_SMALL_GRAPH_H
#define PCO_SEARCH_FALSIFY_SMALL_GRAPH_H

#include "search/rng.h"

enum { SMALL_GRAPH_MAX_NODES = 64 };

/* One bit for each node. */
typedef uint64_t node_set;

typedef struct {
    uint32_t nodes;
    bool is_directed; /* otherwise links are made and cut in both directions */
    node_set listeners[SMALL_GRAPH_MAX_NODES];
    node_set senders[SMALL_GRAPH_MAX_NODES];
} small_graph;

static inline node_set set_of(uint32_t node)
{
    return UINT64_C(1) << node;
}

static inline node_set set_below(uint32_t node)
{
    return node >= SMALL_GRAPH_MAX_NODES ? UINT64_MAX : set_of(node) - 1;
}

static inline bool set_has(node_set set, uint32_t node)
{
    return (set & set_of(node)) != 0;
}

static inline uint32_t set_size(node_set set)
{
    return (uint32_t)__builtin_popcountll(set);
}

/* The member at `place`, counted from 0; there must be one. */
uint32_t set_member(node_set set, uint32_t place);
uint32_t set_pick(node_set set, rng *random);

/* The set once `node` is gone, and the nodes after it have moved down. */
node_set set_close_gap(node_set set, uint32_t node);

void small_graph_link(small_graph *net, uint32_t from, uint32_t to);
void small_graph_cut(small_graph *net, uint32_t from, uint32_t to);

/* Adds a node that hears `senders` and is heard by `listeners`. */
void small_graph_add_node(small_graph *net, node_set senders, node_set listeners);
void small_graph_remove_node(small_graph *net, uint32_t node);

uint32_t small_graph_degree(const small_graph *net);
uint32_t small_graph_links(const small_graph *net);

/* Whether the link exists, and both of its ends keep `degree` without it. */
bool small_graph_is_spare(const small_graph *net, uint32_t from, uint32_t to, uint32_t degree);

/* Whether a pulse can pass from each of `members` to each other, through members only. */
bool small_graph_connects(const small_graph *net, node_set members);

/* Both add few links: until the degree is reached, and until the members are connected. */
void small_graph_fill(small_graph *net, uint32_t degree, rng *random);
void small_graph_connect(small_graph *net, node_set members, rng *random);

#endif
