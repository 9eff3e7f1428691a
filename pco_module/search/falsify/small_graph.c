/* Changing the graph of a case, so that it has a degree and is connected. */
#include "search/falsify/case.h"

static void set_one_way(small_graph *net, uint32_t from, uint32_t to, bool is_linked)
{
    if (from != to && small_graph_has(net, from, to) != is_linked) {
        net->listeners[from][to / 64] ^= UINT64_C(1) << (to % 64);
        net->out_degree[from] = (uint16_t)(net->out_degree[from] + (is_linked ? 1 : -1));
        net->in_degree[to] = (uint16_t)(net->in_degree[to] + (is_linked ? 1 : -1));
    }
}

void small_graph_set(small_graph *net, uint32_t from, uint32_t to, bool is_linked)
{
    set_one_way(net, from, to, is_linked);
    if (!net->is_directed) {
        set_one_way(net, to, from, is_linked);
    }
}

void small_graph_remove_node(small_graph *net, uint32_t node)
{
    const small_graph before = *net;
    *net = (small_graph){.nodes = before.nodes - 1, .is_directed = before.is_directed};
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (uint32_t to = 0; to < net->nodes; to++) {
            set_one_way(net, from, to,
                        small_graph_has(&before, from + (from >= node), to + (to >= node)));
        }
    }
}

uint32_t small_graph_links(const small_graph *net)
{
    uint32_t links = 0;
    for (uint32_t node = 0; node < net->nodes; node++) {
        links += net->out_degree[node];
    }
    return links;
}

static bool is_neighbour(const small_graph *net, uint32_t node, uint32_t other, bool is_outward)
{
    return is_outward ? small_graph_has(net, node, other) : small_graph_has(net, other, node);
}

/* Links `node` to those of its non-neighbours that have the fewest links. Chance breaks ties. */
static void fill_node(small_graph *net, uint32_t node, bool is_outward, uint32_t degree,
                      rng *random)
{
    const uint16_t *mine = is_outward ? net->out_degree : net->in_degree;
    const uint16_t *theirs = is_outward ? net->in_degree : net->out_degree;
    const uint32_t first = mine[node] < degree ? rng_below(random, net->nodes) : 0;
    while (mine[node] < degree) {
        uint32_t chosen = node;
        for (uint32_t step = 0, other = first; step < net->nodes; step++) {
            if (other != node && (chosen == node || theirs[other] < theirs[chosen]) &&
                !is_neighbour(net, node, other, is_outward)) {
                chosen = other;
            }
            other = other + 1 == net->nodes ? 0 : other + 1;
        }
        small_graph_set(net, is_outward ? node : chosen, is_outward ? chosen : node, true);
    }
}

/* As in the Havel-Hakimi algorithm, linking to the nodes that lack most links leaves the graph
 * regular where it can be. */
void small_graph_fill(small_graph *net, uint32_t degree, rng *random)
{
    for (uint32_t node = 0; node < net->nodes; node++) {
        fill_node(net, node, true, degree, random);
    }
    for (uint32_t node = 0; node < net->nodes; node++) {
        fill_node(net, node, false, degree, random);
    }
}

/* Moves to the front those of the `count` members that the first of them reaches, or that reach
 * it. Returns how many they are. */
static uint32_t gather(const small_graph *net, uint32_t *members, uint32_t count, bool is_outward)
{
    uint32_t reached = 1;
    for (uint32_t visited = 0; visited < reached; visited++) {
        for (uint32_t place = reached; place < count; place++) {
            const uint32_t other = members[place];
            if (is_neighbour(net, members[visited], other, is_outward)) {
                members[place] = members[reached];
                members[reached++] = other;
            }
        }
    }
    return reached;
}

void small_graph_connect(small_graph *net, uint32_t *members, uint32_t count, rng *random)
{
    for (uint32_t pass = 0; pass < 2; pass++) {
        const bool is_outward = pass == 0;
        for (uint32_t reached = 0; (reached = gather(net, members, count, is_outward)) < count;) {
            const uint32_t inside = members[rng_below(random, reached)];
            const uint32_t outside = members[reached + rng_below(random, count - reached)];
            small_graph_set(net, is_outward ? inside : outside, is_outward ? outside : inside,
                            true);
        }
    }
}
