/* Fresh specimens. They lean to the edge of the claim: the least degree, the most attackers. */
#include "search/specimen.h"

#include <string.h>

static void assign_groups(specimen *self, uint32_t nodes, const specimen_layout *layout, dice *luck)
{
    uint32_t node = 0;
    for (uint32_t group = 0; group < layout->groups; group++) {
        const uint32_t later = layout->groups - group - 1;
        uint32_t size = (nodes - node) / (later + 1);
        if (layout->is_uneven && later > 0 && size > 0) {
            size = 1 + dice_below(luck, nodes - node - later);
        }
        memset(&self->group[node], (int)group, size);
        node += size;
    }
}

void specimen_lay_out(specimen *self, const specimen_layout *layout, dice *luck)
{
    const uint32_t hubs = layout->has_hubs ? layout->attackers : 0;
    const uint32_t others = layout->nodes - hubs;
    const uint32_t degree = layout->degree > hubs ? layout->degree - hubs : 1;
    assign_groups(self, others, layout, luck);
    self->kind = layout->kind;
    self->net = family_draw(layout->kind, others, degree, self->group, luck);
    self->attackers = 0;
    memset(&self->group[others], 0, hubs);
    for (uint32_t node = others; node < layout->nodes; node++) {
        wiring_add_node(&self->net, set_below(node), set_below(node));
        self->attackers |= set_of(node);
    }
    while (set_size(self->attackers) < layout->attackers) {
        self->attackers |= set_of(set_pick(specimen_legitimate(self), luck));
    }
}

static uint32_t draw_degree(uint32_t least, uint32_t nodes, dice *luck)
{
    const uint32_t extra = dice_one_in(luck, 3) ? dice_low(luck, nodes - least) : dice_low(luck, 3);
    return MIN(least + extra, nodes - 1);
}

static specimen_layout draw_layout(const claim *about, uint32_t style, dice *luck)
{
    const search_options *stated = &about->stated;
    specimen_layout layout = {0};
    layout.kind = dice_one_in(luck, 3) ? FAMILY_CLUSTERS : (family)dice_below(luck, FAMILY_COUNT);
    layout.nodes = stated->min_nodes + dice_low(luck, stated->max_nodes - stated->min_nodes + 1);
    layout.groups = 2 + dice_low(luck, MOST_GROUPS - 1);
    layout.is_uneven = dice_one_in(luck, 3);
    layout.has_hubs = dice_one_in(luck, 2);
    const bool is_attacked = about->style_count > 0 && dice_one_in(luck, 2) &&
                             claim_degree_for(about, layout.nodes, 1, style) < layout.nodes;
    const uint32_t least = claim_degree_for(about, layout.nodes, is_attacked ? 1 : 0, style);
    layout.degree = draw_degree(least, layout.nodes, luck);
    if (is_attacked) {
        const uint32_t most = claim_most_attackers(about, layout.nodes, layout.degree, style);
        layout.attackers = dice_one_in(luck, 3) ? 1 + dice_below(luck, most) : most;
    }
    return layout;
}

typedef enum { START_IN_GROUPS, START_IN_LOOSE_GROUPS, START_AS_WAVE, START_ANYHOW } start_kind;

static void draw_phases(specimen *self, uint32_t groups, int32_t widest, dice *luck)
{
    const start_kind kind =
        dice_one_in(luck, 2) ? START_IN_GROUPS : (start_kind)dice_below(luck, START_ANYHOW + 1);
    const int64_t arc = widest - (int32_t)dice_low(luck, (uint32_t)widest);
    int64_t centre[MOST_GROUPS] = {0};
    for (uint32_t group = 1; group < groups; group++) {
        centre[group] = group + 1 == groups ? arc : dice_between(luck, 0, arc);
    }
    const int64_t looseness = kind == START_IN_LOOSE_GROUPS ? arc >> dice_between(luck, 2, 8) : 0;
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        int64_t offset = centre[self->group[node]] + dice_between(luck, -looseness, looseness);
        if (kind == START_AS_WAVE) {
            offset = arc * node / (self->net.nodes - 1);
        } else if (kind == START_ANYHOW) {
            offset = dice_between(luck, 0, arc);
        }
        self->offset[node] = (int32_t)CLAMP(offset, 0, arc);
    }
    self->origin = dice_one_in(luck, 2) ? 0 : (int32_t)dice_below(luck, GRAINS);
}

specimen specimen_draw(const claim *about, dice *luck)
{
    specimen self = {0};
    self.style = dice_below(luck, MAX(about->style_count, 1));
    const specimen_layout layout = draw_layout(about, self.style, luck);
    specimen_lay_out(&self, &layout, luck);
    draw_phases(&self, layout.groups, specimen_widest(about), luck);
    self.coupling =
        dice_one_in(luck, 5) ? GRAINS : LEAST_COUPLING * (int32_t)dice_between(luck, 2, 99);
    /* Only an attacker with the network's own period keeps its place in every round. */
    self.interval =
        dice_one_in(luck, 3)
            ? GRAINS
            : LEAST_INTERVAL + INTERVAL_STEP * (int32_t)dice_low(luck, GRAINS / INTERVAL_STEP);
    self.start = (int32_t)dice_below(luck, GRAINS);
    specimen_mend(&self, about, luck);
    return self;
}
