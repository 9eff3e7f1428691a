/* The largest strongly connected part of a graph, by Tarjan's method. The walk takes an absent node
 * for finished from the start.
 *
 * A depth-first walk numbers the nodes as it first sees them, and notes for each the least number
 * that it can reach. A node that reaches nothing earlier than itself is the first of a part, and
 * the rest of that part are the nodes seen since that belong to no part yet. The walk goes back
 * through `parent` and not by recursion, as a path may be a million nodes long. */
#include "network/parts.h"

#define FINISHED UINT32_MAX

typedef struct {
    uint32_t order;    /* from 1, as nodes are first seen; FINISHED once its part is known */
    uint32_t earliest; /* the least order that it is known to reach */
    uint32_t next_link;
    uint32_t parent;
} visit;

typedef struct {
    const graph *network;
    visit *visits;
    uint32_t *open; /* the nodes seen, in order, whose part is not known yet */
    uint32_t open_count;
    uint32_t largest;
} walk;

/* The order is the place in `open`, so that a part's size is a difference of two orders. */
static uint32_t enter(walk *at, uint32_t reached, uint32_t from)
{
    at->open[at->open_count++] = reached;
    at->visits[reached] =
        (visit){at->open_count, at->open_count, at->network->first_link[reached], from};
    return reached;
}

static void leave(walk *at, const visit *here)
{
    if (here->earliest < here->order) {
        at->visits[here->parent].earliest = MIN(at->visits[here->parent].earliest, here->earliest);
        return;
    }
    const uint32_t before = here->order - 1;
    at->largest = MAX(at->largest, at->open_count - before);
    while (at->open_count > before) {
        at->visits[at->open[--at->open_count]].order = FINISHED;
    }
}

static void explore(walk *at, uint32_t root)
{
    for (uint32_t node = enter(at, root, FINISHED); node != FINISHED;) {
        visit *here = &at->visits[node];
        if (here->next_link == at->network->first_link[node + 1]) {
            leave(at, here);
            node = here->parent;
            continue;
        }
        const uint32_t listener = at->network->listener[here->next_link++];
        if (at->visits[listener].order == 0) {
            node = enter(at, listener, node);
        } else {
            here->earliest = MIN(here->earliest, at->visits[listener].order);
        }
    }
}

uint32_t graph_largest_part(const graph *network, const bool *is_absent)
{
    g_autofree visit *visits = g_new0(visit, network->nodes);
    for (uint32_t node = 0; is_absent != NULL && node < network->nodes; node++) {
        visits[node].order = is_absent[node] ? FINISHED : 0;
    }
    g_autofree uint32_t *open = g_new(uint32_t, network->nodes);
    walk at = {.network = network, .visits = visits, .open = open};
    for (uint32_t node = 0; node < network->nodes; node++) {
        if (visits[node].order == 0) {
            explore(&at, node);
        }
    }
    return at.largest;
}
