/* Fresh cases. They lean to the edge of the claim: the least degree, the most attackers. */
#include "search/falsify/case.h"

#include <string.h>

static void assign_groups(search_case *self, uint32_t nodes, const case_layout *layout, rng *random)
{
    uint32_t node = 0;
    for (uint32_t group = 0; group < layout->groups; group++) {
        const uint32_t later = layout->groups - group - 1;
        uint32_t size = (nodes - node) / (later + 1);
        if (layout->is_uneven && later > 0 && size > 0) {
            size = 1 + rng_below(random, nodes - node - later);
        }
        memset(&self->group[node], (int)group, size);
        node += size;
    }
}

void case_lay_out(search_case *self, const case_layout *layout, rng *random)
{
    const uint32_t hubs = layout->has_hubs ? layout->attackers : 0;
    const uint32_t others = layout->nodes - hubs;
    const uint32_t degree = layout->degree > hubs ? layout->degree - hubs : 1;
    assign_groups(self, others, layout, random);
    self->kind = layout->kind;
    self->net = family_draw(layout->kind, others, degree, self->group, random);
    self->attackers = 0;
    memset(&self->group[others], 0, hubs);
    for (uint32_t node = others; node < layout->nodes; node++) {
        small_graph_add_node(&self->net, set_below(node), set_below(node));
        self->attackers |= set_of(node);
    }
    while (set_size(self->attackers) < layout->attackers) {
        self->attackers |= set_of(set_pick(case_legitimate(self), random));
    }
}

static uint32_t draw_degree(uint32_t least, uint32_t nodes, rng *random)
{
    const uint32_t extra =
        rng_one_in(random, 3) ? rng_low(random, nodes - least) : rng_low(random, 3);
    return MIN(least + extra, nodes - 1);
}

static case_layout draw_layout(const claim *about, uint32_t style, rng *random)
{
    const search_options *stated = &about->stated;
    case_layout layout = {0};
    layout.kind = rng_one_in(random, 3) ? FAMILY_CLUSTERS : (family)rng_below(random, FAMILY_COUNT);
    layout.nodes = stated->min_nodes + rng_low(random, stated->max_nodes - stated->min_nodes + 1);
    layout.groups = 2 + rng_low(random, MOST_GROUPS - 1);
    layout.is_uneven = rng_one_in(random, 3);
    layout.has_hubs = rng_one_in(random, 2);
    const bool is_attacked = about->style_count > 0 && rng_one_in(random, 2) &&
                             claim_degree_for(about, layout.nodes, 1, style) < layout.nodes;
    const uint32_t least = claim_degree_for(about, layout.nodes, is_attacked ? 1 : 0, style);
    layout.degree = draw_degree(least, layout.nodes, random);
    if (is_attacked) {
        const uint32_t most = claim_most_attackers(about, layout.nodes, layout.degree, style);
        layout.attackers = rng_one_in(random, 3) ? 1 + rng_below(random, most) : most;
    }
    return layout;
}

typedef enum { START_IN_GROUPS, START_IN_LOOSE_GROUPS, START_AS_WAVE, START_ANYHOW } start_kind;

static void draw_phases(search_case *self, uint32_t groups, int32_t widest, rng *random)
{
    const start_kind kind =
        rng_one_in(random, 2) ? START_IN_GROUPS : (start_kind)rng_below(random, START_ANYHOW + 1);
    const int64_t arc = widest - (int32_t)rng_low(random, (uint32_t)widest);
    int64_t centre[MOST_GROUPS] = {0};
    for (uint32_t group = 1; group < groups; group++) {
        centre[group] = group + 1 == groups ? arc : rng_between(random, 0, arc);
    }
    const int64_t looseness = kind == START_IN_LOOSE_GROUPS ? arc >> rng_between(random, 2, 8) : 0;
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        int64_t offset = centre[self->group[node]] + rng_between(random, -looseness, looseness);
        if (kind == START_AS_WAVE) {
            offset = arc * node / (self->net.nodes - 1);
        } else if (kind == START_ANYHOW) {
            offset = rng_between(random, 0, arc);
        }
        self->offset[node] = (int32_t)CLAMP(offset, 0, arc);
    }
    self->origin = rng_one_in(random, 2) ? 0 : (int32_t)rng_below(random, MILLION);
}

search_case case_draw(const claim *about, rng *random)
{
    search_case self = {0};
    self.style = rng_below(random, MAX(about->style_count, 1));
    const case_layout layout = draw_layout(about, self.style, random);
    case_lay_out(&self, &layout, random);
    draw_phases(&self, layout.groups, case_widest(about), random);
    self.coupling =
        rng_one_in(random, 5) ? MILLION : LEAST_COUPLING * (int32_t)rng_between(random, 2, 99);
    /* Only an attacker with the network's own period keeps its place in every round. */
    self.interval =
        rng_one_in(random, 3)
            ? MILLION
            : LEAST_INTERVAL + INTERVAL_STEP * (int32_t)rng_low(random, MILLION / INTERVAL_STEP);
    self.start = (int32_t)rng_below(random, MILLION);
    case_mend(&self, about, random);
    return self;
}
