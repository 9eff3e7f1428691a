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
    return self->coupling >= LEAST_COUPLING && self->coupling <= MILLION &&
           self->interval >= LEAST_INTERVAL && self->interval <= MOST_INTERVAL && self->start >= 0;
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

/* Nodes with close numbers share a group. */
static void assign_groups(search_case *self, uint32_t nodes, const case_layout *layout)
{
    uint32_t total = 0;
    for (uint32_t group = 0; group < layout->groups; group++) {
        total += MAX(layout->weights[group], 1U);
    }
    for (uint32_t group = 0, sum = 0, node = 0; group < layout->groups; group++) {
        sum += MAX(layout->weights[group], 1U);
        for (; node < nodes * sum / total; node++) {
            self->node[node].group = (uint8_t)group;
        }
    }
}

void case_lay_out(search_case *self, const case_layout *layout, rng *random)
{
    const uint32_t hubs = layout->has_hubs ? layout->attackers : 0;
    const uint32_t others = layout->nodes - hubs;
    for (uint32_t node = 0; node < layout->nodes; node++) {
        self->node[node].group = 0;
        self->node[node].attacks = node >= others;
    }
    assign_groups(self, others, layout);
    self->kind = layout->kind;
    if (layout->kind != FAMILY_GIVEN) {
        uint8_t groups[SMALL_GRAPH_MAX_NODES];
        for (uint32_t node = 0; node < others; node++) {
            groups[node] = self->node[node].group;
        }
        const uint32_t degree = layout->degree > hubs ? layout->degree - hubs : 1;
        self->net = family_draw(layout->kind, others, degree, groups, random);
    }
    self->net.nodes = layout->nodes;
    for (uint32_t hub = others; hub < layout->nodes; hub++) {
        for (uint32_t node = 0; node < hub; node++) {
            small_graph_set(&self->net, hub, node, true);
            small_graph_set(&self->net, node, hub, true);
        }
    }
    for (uint32_t placed = hubs; placed < layout->attackers;) {
        case_node *node = &self->node[rng_below(random, layout->nodes)];
        placed += node->attacks ? 0 : 1;
        node->attacks = true;
    }
}
