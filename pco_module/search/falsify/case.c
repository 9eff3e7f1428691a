#include "search/falsify/case.h"

#include <string.h>

size_t case_size(const claim *about)
{
    return sizeof(search_case) + about->max_nodes * sizeof(case_node);
}

search_case *case_copy(const search_case *self, const claim *about)
{
    return g_memdup2(self, case_size(about));
}

uint32_t case_attackers(const search_case *self)
{
    uint32_t count = 0;
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        count += self->node[node].attacks ? 1 : 0;
    }
    return count;
}

int32_t case_widest(const claim *about)
{
    /* Each end of the arc is rounded to a tick. */
    return (int32_t)((about->arc - 2) * MILLION / PCO_PERIOD);
}

static uint32_t needed_degree(const search_case *self, const claim *about)
{
    return claim_degree_for(about, self->net.nodes, case_attackers(self), self->style);
}

static bool has_values_in_range(const search_case *self, const claim *about)
{
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        if (self->node[node].offset < 0 || self->node[node].offset > case_widest(about)) {
            return false;
        }
    }
    return self->coupling >= LEAST_COUPLING && self->coupling <= MILLION;
}

bool case_mend(search_case *self, const claim *about, rng *random)
{
    const uint32_t nodes = self->net.nodes;
    if (nodes < about->min_nodes || !has_values_in_range(self, about)) {
        return false;
    }
    if (about->given != NULL) {
        return case_attackers(self) <=
               claim_most_attackers(about, nodes, about->given->info.degree, self->style);
    }
    const uint32_t degree = needed_degree(self, about);
    if (degree >= nodes) {
        return false;
    }
    bool is_legitimate[SMALL_GRAPH_MAX_NODES];
    for (uint32_t node = 0; node < nodes; node++) {
        is_legitimate[node] = !self->node[node].attacks;
    }
    small_graph_fill(&self->net, degree, random);
    small_graph_connect(&self->net, is_legitimate, random);
    return true;
}

void case_remove_node(search_case *self, uint32_t node)
{
    small_graph_remove_node(&self->net, node);
    memmove(&self->node[node], &self->node[node + 1],
            (self->net.nodes - node) * sizeof *self->node);
}

/* Links between groups go first: they are the ones that pull the network together. */
void case_trim(search_case *self, const claim *about, rng *random)
{
    const uint32_t nodes = self->net.nodes;
    const uint32_t degree = needed_degree(self, about);
    uint32_t order[SMALL_GRAPH_MAX_NODES] = {0};
    rng_shuffle(random, order, nodes);
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t pair = 0; pair < nodes * nodes; pair++) {
            const uint32_t from = order[pair % nodes];
            const uint32_t to = order[(pair % nodes + pair / nodes) % nodes];
            if ((pass > 0 || self->node[from].group != self->node[to].group) &&
                small_graph_is_spare(&self->net, from, to, degree)) {
                small_graph_set(&self->net, from, to, false);
            }
        }
    }
}
