#include "search/falsify/small_graph.h"

#include <glib.h>

uint32_t set_member(node_set set, uint32_t place)
{
    for (; place > 0; place--) {
        set &= set - 1;
    }
    return (uint32_t)__builtin_ctzll(set);
}

uint32_t set_pick(node_set set, rng *random)
{
    return set_member(set, rng_below(random, set_size(set)));
}

node_set set_close_gap(node_set set, uint32_t node)
{
    return (set & set_below(node)) | ((set >> 1U) & ~set_below(node));
}

static void set_one_way(small_graph *net, uint32_t from, uint32_t to, bool is_linked)
{
    net->listeners[from] = (net->listeners[from] & ~set_of(to)) | (is_linked ? set_of(to) : 0);
    net->senders[to] = (net->senders[to] & ~set_of(from)) | (is_linked ? set_of(from) : 0);
}

void small_graph_link(small_graph *net, uint32_t from, uint32_t to)
{
    set_one_way(net, from, to, from != to);
    if (!net->is_directed) {
        set_one_way(net, to, from, from != to);
    }
}

void small_graph_cut(small_graph *net, uint32_t from, uint32_t to)
{
    set_one_way(net, from, to, false);
    if (!net->is_directed) {
        set_one_way(net, to, from, false);
    }
}

void small_graph_add_node(small_graph *net, node_set senders, node_set listeners)
{
    const uint32_t added = net->nodes++;
    for (uint32_t node = 0; node < added; node++) {
        set_one_way(net, node, added, set_has(senders, node));
        set_one_way(net, added, node, set_has(listeners, node));
    }
}

void small_graph_remove_node(small_graph *net, uint32_t node)
{
    net->nodes--;
    for (uint32_t kept = 0; kept < net->nodes; kept++) {
        const uint32_t before = kept < node ? kept : kept + 1;
        net->listeners[kept] = set_close_gap(net->listeners[before], node);
        net->senders[kept] = set_close_gap(net->senders[before], node);
    }
    net->listeners[net->nodes] = 0;
    net->senders[net->nodes] = 0;
}

uint32_t small_graph_degree(const small_graph *net)
{
    uint32_t least = net->nodes;
    for (uint32_t node = 0; node < net->nodes; node++) {
        least = MIN(least, set_size(net->listeners[node]));
        least = MIN(least, set_size(net->senders[node]));
    }
    return least;
}

uint32_t small_graph_links(const small_graph *net)
{
    uint32_t links = 0;
    for (uint32_t node = 0; node < net->nodes; node++) {
        links += set_size(net->listeners[node]);
    }
    return links;
}

bool small_graph_is_spare(const small_graph *net, uint32_t from, uint32_t to, uint32_t degree)
{
    return set_has(net->listeners[from], to) && set_size(net->listeners[from]) > degree &&
           set_size(net->senders[to]) > degree;
}

/* The members that the first of them reaches along `neighbours`. */
static node_set reach(const node_set *neighbours, node_set members)
{
    node_set reached = set_of(set_member(members, 0));
    node_set visited = 0;
    while (reached != visited) {
        const uint32_t node = set_member(reached & ~visited, 0);
        visited |= set_of(node);
        reached |= neighbours[node] & members;
    }
    return reached;
}

bool small_graph_connects(const small_graph *net, node_set members)
{
    return reach(net->listeners, members) == members && reach(net->senders, members) == members;
}

/* The stranger to `node` that has the fewest `theirs`; among equals, the first in `order`. */
static uint32_t neediest(const small_graph *net, uint32_t node, node_set known,
                         const uint32_t *theirs, const uint32_t *order)
{
    uint32_t chosen = node;
    for (uint32_t place = 0; place < net->nodes; place++) {
        const uint32_t other = order[place];
        if (other != node && !set_has(known, other) &&
            (chosen == node || theirs[other] < theirs[chosen])) {
            chosen = other;
        }
    }
    return chosen;
}

static void fill_node(small_graph *net, uint32_t node, bool is_outward, uint32_t degree,
                      rng *random)
{
    const node_set *mine = is_outward ? net->listeners : net->senders;
    if (set_size(mine[node]) >= degree) {
        return;
    }
    uint32_t order[SMALL_GRAPH_MAX_NODES] = {0};
    uint32_t theirs[SMALL_GRAPH_MAX_NODES] = {0};
    rng_shuffle(random, order, net->nodes);
    for (uint32_t other = 0; other < net->nodes; other++) {
        theirs[other] = set_size(is_outward ? net->senders[other] : net->listeners[other]);
    }
    for (uint32_t have = set_size(mine[node]); have < degree; have++) {
        const uint32_t other = neediest(net, node, mine[node], theirs, order);
        small_graph_link(net, is_outward ? node : other, is_outward ? other : node);
    }
}

/* Serving the neediest first, as Havel and Hakimi do, leaves the graph regular where it can be. */
void small_graph_fill(small_graph *net, uint32_t degree, rng *random)
{
    for (uint32_t node = 0; node < net->nodes; node++) {
        fill_node(net, node, true, degree, random);
    }
    for (uint32_t node = 0; node < net->nodes; node++) {
        fill_node(net, node, false, degree, random);
    }
}

void small_graph_connect(small_graph *net, node_set members, rng *random)
{
    while (!small_graph_connects(net, members)) {
        node_set upstream = reach(net->listeners, members);
        if (upstream == members) {
            upstream = members & ~reach(net->senders, members);
        }
        const uint32_t from = set_pick(upstream, random);
        small_graph_link(net, from, set_pick(members & ~upstream, random));
    }
}
