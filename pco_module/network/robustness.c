/* Bounds on the robustness, which is coNP-complete to decide.
 *
 * Call a set closed if none of its nodes hears more than r nodes outside it. A graph is (r + 1)-
 * robust unless it has two disjoint closed sets. The search starts with every node in both sets. It
 * takes a node that is still in both, and drops it from one, or else from the other. A node that
 * then hears too many outside a set must leave that set too, and so on. A branch fails when a set
 * is empty. In a radio network a few neighbours that leave take all others with them, so the search
 * is short, and the bounds meet. */
#include "network/strength.h"

#include <string.h>

enum { SETS = 2 };

#define NO_NODE UINT32_MAX

typedef struct {
    uint32_t node;
    uint32_t set;
} member;

typedef struct {
    member dropped;
    uint32_t trail_length; /* before it */
    bool is_last;          /* the other set has been tried, or need not be */
} choice;

typedef struct {
    const graph *network;
    uint32_t r;
    bool *has[SETS];
    uint32_t *outside[SETS]; /* for each node, how many it hears that are not in the set */
    uint32_t size[SETS];
    member *trail; /* what has been dropped, in order */
    uint32_t trail_length;
    choice *choices;
    uint64_t steps;
    robustness bounds;
    bool *best[SETS];
} pair_search;

static void mark_dropped(pair_search *self, member gone)
{
    if (self->has[gone.set][gone.node]) {
        self->has[gone.set][gone.node] = false;
        self->size[gone.set]--;
        self->trail[self->trail_length++] = gone;
    }
}

/* Drops it, and all that must follow. */
static void drop(pair_search *self, member gone)
{
    const graph *network = self->network;
    uint32_t next = self->trail_length;
    for (mark_dropped(self, gone); next < self->trail_length; next++) {
        const uint32_t *first = &network->first_link[self->trail[next].node];
        for (uint32_t link = first[0]; link < first[1]; link++) {
            if (self->outside[gone.set][network->listener[link]]++ == self->r) {
                mark_dropped(self, (member){network->listener[link], gone.set});
            }
        }
        self->steps += 2 * (uint64_t)(1 + first[1] - first[0]); /* with its undoing */
    }
}

static void undo(pair_search *self, uint32_t trail_length)
{
    const graph *network = self->network;
    while (self->trail_length > trail_length) {
        const member back = self->trail[--self->trail_length];
        self->has[back.set][back.node] = true;
        self->size[back.set]++;
        for (uint32_t link = network->first_link[back.node];
             link < network->first_link[back.node + 1]; link++) {
            self->outside[back.set][network->listener[link]]--;
        }
    }
}

/* The sets are disjoint, and neither is empty. */
static void keep_sets(pair_search *self)
{
    self->bounds.high = 0;
    for (uint32_t set = 0; set < SETS; set++) {
        memcpy(self->best[set], self->has[set], self->network->nodes * sizeof(bool));
        for (uint32_t node = 0; node < self->network->nodes; node++) {
            const uint32_t outside = self->has[set][node] ? self->outside[set][node] : 0;
            self->bounds.high = MAX(self->bounds.high, outside);
        }
    }
}

/* Of the nodes in both sets, the one that hears the most outside them. */
static uint32_t most_pressed(pair_search *self)
{
    uint32_t chosen = NO_NODE;
    uint32_t most = 0;
    for (uint32_t node = 0; node < self->network->nodes; node++) {
        const uint32_t pressure = 1 + self->outside[0][node] + self->outside[1][node];
        if (pressure > most && self->has[0][node] && self->has[1][node]) {
            chosen = node;
            most = pressure;
        }
    }
    self->steps += self->network->nodes;
    return chosen;
}

/* Moves one of the bounds to or past r, unless the steps run out first. Returns whether it has. */
static bool decide(pair_search *self, uint32_t r, uint64_t most_steps)
{
    undo(self, 0);
    self->r = r;
    for (uint32_t depth = 0; self->steps < most_steps;) {
        if (self->size[0] > 0 && self->size[1] > 0) {
            const uint32_t node = most_pressed(self);
            if (node == NO_NODE) {
                keep_sets(self);
                return true;
            }
            /* It first goes the way of its neighbours. At the start the sets are alike. */
            const member gone = {node, self->outside[1][node] > self->outside[0][node]};
            self->choices[depth] = (choice){gone, self->trail_length, .is_last = depth == 0};
            depth++;
        } else {
            while (depth > 0 && self->choices[depth - 1].is_last) {
                depth--;
            }
            if (depth == 0) {
                self->bounds.low = r + 1;
                return true;
            }
            choice *last = &self->choices[depth - 1];
            undo(self, last->trail_length);
            last->dropped.set ^= 1U;
            last->is_last = true;
        }
        drop(self, self->choices[depth - 1].dropped);
    }
    return false;
}

/* Lowers the upper bound as far as sets within the nodes `from` to `to` - 1, and within the rest,
 * allow. */
static void try_split(pair_search *self, uint32_t from, uint32_t to)
{
    for (uint32_t low = self->bounds.low; low < self->bounds.high;) {
        undo(self, 0);
        self->r = low + (self->bounds.high - low) / 2;
        for (uint32_t node = 0; node < self->network->nodes; node++) {
            drop(self, (member){node, node >= from && node < to});
        }
        if (self->size[0] > 0 && self->size[1] > 0) {
            keep_sets(self);
        } else {
            low = self->r + 1;
        }
    }
}

static void narrow(pair_search *self)
{
    const graph *network = self->network;
    const uint32_t half = network->nodes / 2;
    g_autofree uint32_t *in_degree = g_new0(uint32_t, network->nodes);
    for (uint32_t link = 0; link < network->first_link[network->nodes]; link++) {
        in_degree[network->listener[link]]++;
    }
    uint32_t deafest = 0;
    for (uint32_t node = 0; node < network->nodes; node++) {
        deafest = in_degree[node] < in_degree[deafest] ? node : deafest;
    }
    /* One of two sets has at most half the nodes, and each of those hears the rest outside it. */
    robustness *bounds = &self->bounds;
    *bounds = (robustness){MAX(in_degree[deafest] + 1, half) - half, in_degree[deafest] + 2};
    try_split(self, deafest, deafest + 1);
    try_split(self, 0, half);
    self->steps = 0;
    for (bool goes_on = true; goes_on && bounds->low < bounds->high;) {
        goes_on = decide(self, bounds->high - 1, STRENGTH_MAX_STEPS / 2);
    }
    for (bool goes_on = true; goes_on && bounds->low < bounds->high;) {
        goes_on = decide(self, bounds->low, STRENGTH_MAX_STEPS);
    }
}

robustness graph_robustness(const graph *network, bool *in_first, bool *in_second)
{
    const uint32_t nodes = network->nodes;
    if (nodes < SETS || strength_is_too_large(network)) {
        return nodes < SETS ? (robustness){1, 1} : (robustness){STRENGTH_UNKNOWN, STRENGTH_UNKNOWN};
    }
    const size_t members = (size_t)SETS * nodes;
    g_autofree bool *has = memset(g_new(bool, members), true, members * sizeof(bool));
    g_autofree uint32_t *outside = g_new0(uint32_t, members);
    g_autofree member *trail = g_new(member, members);
    g_autofree choice *choices = g_new(choice, nodes);
    pair_search self = {network,
                        .has = {has, has + nodes},
                        .outside = {outside, outside + nodes},
                        .size = {nodes, nodes},
                        .trail = trail,
                        .choices = choices};
    self.best[0] = in_first;
    self.best[1] = in_second;
    narrow(&self);
    return self.bounds;
}
