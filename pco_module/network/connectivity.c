/* The diameter, by a walk from each node, and the vertex connectivity, by Even's method.
 *
 * Put the nodes in a row, and let k be the size of the best cut so far. A smaller cut either parts
 * two of the first k nodes, or parts some later node from all those before it. Both are questions
 * of how many paths lead from one node to a set without sharing a node. In the order of a
 * breadth-first walk the earlier nodes are close by, so most such paths are short. */
#include "network/parts.h"
#include "network/strength.h"

#include <string.h>

/* Lists the nodes by their hops from `root`, and returns the most. Unless it reaches all, the
 * result is unknown. `hops` is scratch. */
static uint32_t walk_from(const graph *network, uint32_t root, uint32_t *order, uint32_t *hops,
                          uint64_t *steps)
{
    memset(hops, 0xFF, network->nodes * sizeof *hops);
    hops[root] = 0;
    order[0] = root;
    uint32_t seen = 1;
    for (uint32_t next = 0; next < seen && seen < network->nodes; next++) {
        const uint32_t node = order[next];
        const uint32_t end = network->first_link[node + 1];
        *steps += 1 + end - network->first_link[node];
        for (uint32_t link = network->first_link[node]; link < end; link++) {
            if (hops[network->listener[link]] == UINT32_MAX) {
                hops[network->listener[link]] = hops[node] + 1;
                order[seen++] = network->listener[link];
            }
        }
    }
    return seen == network->nodes ? hops[order[seen - 1]] : STRENGTH_UNKNOWN;
}

/* Over two-way links, no node's farthest is further than the way through an earlier root. That
 * spares most walks, once roots from all over the graph have had their turn. */
uint32_t graph_diameter(const graph *network)
{
    enum { PRIME_STRIDE = 1000003 };
    _Static_assert((int)PRIME_STRIDE > (int)STRENGTH_MAX_NODES, "each node gets a turn");
    const uint32_t nodes = network->nodes;
    if (strength_is_too_large(network)) {
        return STRENGTH_UNKNOWN;
    }
    g_autofree uint32_t *order = g_new(uint32_t, nodes);
    g_autofree uint32_t *hops = g_new(uint32_t, nodes);
    g_autofree uint32_t *bound = memset(g_new(uint32_t, nodes), 0xFF, nodes * sizeof *bound);
    uint32_t most = 0;
    uint64_t steps = 0;
    for (uint64_t turn = 0; turn < nodes; turn++) {
        const uint32_t root = (uint32_t)(turn * PRIME_STRIDE % nodes);
        if (bound[root] <= most) {
            continue;
        }
        const uint32_t farthest = walk_from(network, root, order, hops, &steps);
        steps += nodes;
        if (farthest == STRENGTH_UNKNOWN || steps > STRENGTH_MAX_STEPS) {
            return STRENGTH_UNKNOWN;
        }
        most = MAX(most, farthest);
        for (uint32_t node = 0; network->one_way_links == 0 && node < nodes; node++) {
            bound[node] = MIN(bound[node], hops[node] + farthest);
        }
    }
    return most;
}

/* A mark holds if it equals the number of the current fan or search, so none needs clearing. */
typedef struct {
    uint32_t used;    /* a mark: one of the fan's paths has this node */
    uint32_t before;  /* on that path */
    uint32_t entered; /* a mark: the search has come to it */
    uint32_t from;    /* the node that it came from; the node itself if it went backwards */
    uint32_t left;    /* a mark: the search can go on from it */
    uint32_t through; /* the node that it entered to get there */
} flow_node;

/* A fan is a set of paths from one node to targets, which share no other node. */
typedef struct {
    const graph *network;
    flow_node *at;
    uint32_t *queue;
    uint32_t queued;
    bool *is_target;
    uint32_t fan;
    uint32_t search;
    uint64_t steps;
    uint32_t least;
    bool *is_cut;
} flow;

/* Returns whether the node is a free target. From one that a path has, the search can only go back
 * along that path, to send it another way. */
static bool enter(flow *self, uint32_t node, uint32_t from)
{
    flow_node *here = &self->at[node];
    if (here->entered == self->search) {
        return false;
    }
    here->entered = self->search;
    here->from = from;
    const bool is_free = here->used != self->fan;
    const uint32_t next = is_free ? node : here->before;
    if (self->at[next].left != self->search) {
        self->at[next].left = self->search;
        self->at[next].through = node;
        self->queue[self->queued++] = next;
    }
    return is_free && self->is_target[node];
}

static void take_path(flow *self, uint32_t source, uint32_t target)
{
    for (uint32_t node = target; node != source; node = self->at[self->at[node].from].through) {
        flow_node *here = &self->at[node];
        here->used = here->from != node ? self->fan : 0;
        here->before = here->from;
    }
}

static bool add_path(flow *self, uint32_t source)
{
    const graph *network = self->network;
    self->search++;
    self->at[source] =
        (flow_node){.entered = self->search, .left = self->search, .through = source};
    self->queue[0] = source;
    self->queued = 1;
    for (uint32_t next = 0; next < self->queued; next++) {
        const uint32_t node = self->queue[next];
        if (self->at[node].used == self->fan) {
            enter(self, node, node);
        }
        for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1];
             link++) {
            self->steps++;
            if (enter(self, network->listener[link], node)) {
                take_path(self, source, network->listener[link]);
                return true;
            }
        }
    }
    return false;
}

/* If the widest fan from `source` is narrower than the best cut, what stops it is a better one. */
static void try_fan(flow *self, uint32_t source)
{
    const graph *network = self->network;
    uint32_t paths = 0;
    self->fan++;
    for (uint32_t link = network->first_link[source]; link < network->first_link[source + 1];
         link++) {
        if (self->is_target[network->listener[link]]) {
            self->at[network->listener[link]] = (flow_node){.used = self->fan, .before = source};
            paths++;
        }
        self->steps++;
    }
    for (; paths < self->least && self->steps <= STRENGTH_MAX_STEPS; paths++) {
        if (!add_path(self, source)) {
            self->least = paths;
            for (uint32_t node = 0; node < network->nodes; node++) {
                self->is_cut[node] =
                    self->at[node].entered == self->search && self->at[node].left != self->search;
            }
        }
    }
}

static void flag_listeners(const graph *network, uint32_t node, bool *flags, bool value)
{
    for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1]; link++) {
        flags[network->listener[link]] = value;
    }
}

/* Tries the cuts that keep a node's pulses from nodes that come before it in `order`. `back` has
 * each link turned round. */
static void try_cuts(flow *self, const graph *ahead, const graph *back, const uint32_t *order)
{
    const uint32_t first = self->least;
    self->network = ahead;
    memset(self->is_target, 0, ahead->nodes * sizeof(bool));
    for (uint32_t early = 0; early < first && self->steps <= STRENGTH_MAX_STEPS; early++) {
        flag_listeners(back, order[early], self->is_target, true);
        for (uint32_t late = early + 1; late < first; late++) {
            if (!self->is_target[order[late]]) {
                try_fan(self, order[late]);
            }
        }
        flag_listeners(back, order[early], self->is_target, false);
    }
    for (uint32_t place = 0; place < ahead->nodes; place++) {
        if (place >= first) {
            try_fan(self, order[place]);
        }
        self->is_target[order[place]] = true;
    }
}

/* It has the links alone. */
static graph *reverse_of(const graph *network)
{
    const uint32_t nodes = network->nodes;
    graph *reverse = g_new0(graph, 1);
    reverse->nodes = nodes;
    reverse->first_link = g_new0(uint32_t, nodes + 2);
    reverse->listener = g_new(uint32_t, network->first_link[nodes]);
    for (uint32_t link = 0; link < network->first_link[nodes]; link++) {
        reverse->first_link[network->listener[link] + 2]++;
    }
    for (uint32_t node = 0; node < nodes; node++) {
        reverse->first_link[node + 2] += reverse->first_link[node + 1];
    }
    for (uint32_t node = 0; node < nodes; node++) {
        for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1];
             link++) {
            reverse->listener[reverse->first_link[network->listener[link] + 1]++] = node;
        }
    }
    return reverse;
}

/* The listeners of a node are a cut, unless they are all the others. */
static void try_listeners(flow *self, const graph *network)
{
    for (uint32_t node = 0; node < network->nodes; node++) {
        if (network->first_link[node + 1] - network->first_link[node] < self->least) {
            self->least = network->first_link[node + 1] - network->first_link[node];
            memset(self->is_cut, 0, network->nodes * sizeof(bool));
            flag_listeners(network, node, self->is_cut, true);
        }
    }
}

uint32_t graph_connectivity(const graph *network, bool *is_cut)
{
    const uint32_t nodes = network->nodes;
    if (graph_largest_part(network, NULL) < nodes) {
        return 0;
    }
    if (strength_is_too_large(network)) {
        return STRENGTH_UNKNOWN;
    }
    g_autofree flow_node *at = g_new0(flow_node, nodes);
    g_autofree uint32_t *order = g_new0(uint32_t, nodes);
    g_autofree uint32_t *queue = g_new(uint32_t, nodes);
    g_autofree bool *is_target = g_new(bool, nodes);
    g_autoptr(graph) reverse = network->one_way_links > 0 ? reverse_of(network) : NULL;
    flow self = {.at = at, .queue = queue, .is_target = is_target, .least = nodes - 1};
    self.is_cut = is_cut;
    walk_from(network, 0, order, queue, &self.steps);
    try_listeners(&self, network);
    if (reverse != NULL) {
        try_listeners(&self, reverse);
        try_cuts(&self, reverse, network, order);
    }
    try_cuts(&self, network, reverse != NULL ? reverse : network, order);
    /* No connected graph has a smaller cut than one node. */
    return self.steps <= STRENGTH_MAX_STEPS || self.least == 1 ? self.least : STRENGTH_UNKNOWN;
}
