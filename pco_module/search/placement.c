#include "search/placement.h"

#include "scenario/plan.h"

#include <stdlib.h>

/* Lower ranks are taken first, and the lot decides among equals. */
typedef struct {
    int64_t rank;
    uint32_t lot;
    uint32_t node;
} site;

static int by_rank(const void *first, const void *second)
{
    const site *a = first;
    const site *b = second;
    if (a->rank != b->rank) {
        return a->rank < b->rank ? -1 : 1;
    }
    return a->lot < b->lot ? -1 : 1;
}

static bool reaches(const graph *network, uint32_t from, uint32_t to)
{
    for (uint32_t link = network->first_link[from]; link < network->first_link[from + 1]; link++) {
        if (network->listener[link] == to) {
            return true;
        }
    }
    return false;
}

static int64_t rank_of(const pco_plan *plan, placement how, uint32_t node, uint32_t victim)
{
    const graph *network = plan->network;
    const int64_t listeners = network->first_link[node + 1] - network->first_link[node];
    if (how == PLACE_AROUND_VICTIM) {
        return reaches(network, node, victim) ? 0 : 1;
    }
    if (how == PLACE_ON_WEAKEST) {
        return MIN(listeners, plan->in_degree[node]);
    }
    return how == PLACE_ON_LOUDEST ? -listeners : 0;
}

void place_nodes(uint32_t *nodes, uint32_t count, uint32_t kept, placement how,
                 const pco_plan *network, rng *random)
{
    const uint32_t all = network->info.nodes;
    const uint32_t one = rng_below(random, all);
    const uint32_t other = rng_below(random, all);
    const uint32_t victim = network->in_degree[one] < network->in_degree[other] ? one : other;
    g_autofree uint32_t *lots = g_new0(uint32_t, all);
    g_autofree site *sites = g_new(site, all);
    rng_shuffle(random, lots, all);
    for (uint32_t node = 0; node < all; node++) {
        sites[node] = (site){rank_of(network, how, node, victim), lots[node], node};
    }
    for (uint32_t member = 0; member < kept; member++) {
        sites[nodes[member]].rank = INT64_MAX;
    }
    qsort(sites, all, sizeof *sites, by_rank);
    for (uint32_t member = kept; member < count; member++) {
        nodes[member] = sites[member - kept].node;
    }
}

void move_node(uint32_t *nodes, uint32_t count, const pco_plan *network, rng *random)
{
    const uint32_t moved = rng_below(random, count);
    const uint32_t node = rng_below(random, network->info.nodes);
    for (uint32_t member = 0; member < count; member++) {
        if (nodes[member] == node) {
            return;
        }
    }
    nodes[moved] = node;
}
