#include "search/falsify/simplify.h"

#include <string.h>

enum {
    EXTRA_DEGREES = 3,
    LAYOUTS = FAMILY_COUNT * EXTRA_DEGREES, /* at each size */
    FRESH_DRAWS = 512,
    TRIMS = 8,
    PLACES = 6,            /* decimal places of a millionth */
    ROUNDINGS = 2 * PLACES /* down and up to each */
};

static uint32_t places_of(int32_t millionths)
{
    uint32_t places = 0;
    for (int32_t unit = MILLION; millionths % unit != 0; unit /= 10) {
        places++;
    }
    return places;
}

static int32_t rounded(int32_t millionths, uint32_t rounding)
{
    int32_t unit = MILLION;
    for (uint32_t place = 0; place < rounding / 2; place++) {
        unit /= 10;
    }
    return (millionths + (rounding % 2 == 0 ? 0 : unit - 1)) / unit * unit;
}

enum { COSTS = 8 };

static void list_costs(const search_case *self, const claim *about, uint32_t costs[COSTS])
{
    uint32_t phases = 0;
    uint32_t places = about->fixes_coupling ? 0 : places_of(self->coupling);
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        bool is_new = !set_has(self->attackers, node);
        for (uint32_t earlier = 0; earlier < node; earlier++) {
            is_new &=
                set_has(self->attackers, earlier) || self->offset[earlier] != self->offset[node];
        }
        phases += is_new ? 1 : 0;
        places += is_new ? places_of(self->origin + self->offset[node]) : 0;
    }
    const attack_style *style = &about->styles[self->style];
    const bool is_attacked = self->attackers != 0;
    places += is_attacked && style->interval != NULL ? places_of(self->interval) : 0;
    places += is_attacked && style->start != NULL ? places_of(self->start) : 0;
    const uint32_t listed[COSTS] = {set_size(self->attackers),
                                    self->net.nodes,
                                    self->net.is_directed,
                                    small_graph_links(&self->net),
                                    is_attacked ? self->style : 0,
                                    phases,
                                    self->origin != 0,
                                    places};
    memcpy(costs, listed, sizeof listed);
}

bool case_is_plainer(const search_case *self, const search_case *other, const claim *about)
{
    uint32_t mine[COSTS];
    uint32_t theirs[COSTS];
    list_costs(self, about, mine);
    list_costs(other, about, theirs);
    for (uint32_t cost = 0; cost < COSTS; cost++) {
        if (mine[cost] != theirs[cost]) {
            return mine[cost] < theirs[cost];
        }
    }
    return false;
}

/* The same groups at the same phases, on a new graph. Thresholds step with N and d, so the sizes
 * that break a claim lie apart, and taking away one node at a time would not get from one to the
 * next. */
static bool lay_out_anew(search_case *self, const claim *about, uint32_t index, uint32_t attackers,
                         rng *random)
{
    const search_case before = *self;
    case_layout layout = {.kind = (family)(index % FAMILY_COUNT),
                          .nodes = about->stated.min_nodes + index / LAYOUTS,
                          .attackers = attackers,
                          .has_hubs = true};
    int32_t offset[MOST_GROUPS] = {0};
    for (uint32_t group = 0; group < MOST_GROUPS; group++) {
        node_set members = 0;
        for (uint32_t node = 0; node < before.net.nodes; node++) {
            members |= before.group[node] == group ? set_of(node) : 0;
        }
        members &= ~before.attackers;
        if (members != 0) {
            offset[layout.groups++] = before.offset[set_pick(members, random)];
        }
    }
    layout.degree = claim_degree_for(about, layout.nodes, attackers, self->style) +
                    index / FAMILY_COUNT % EXTRA_DEGREES;
    if (layout.nodes > about->stated.max_nodes || layout.degree >= layout.nodes) {
        return false;
    }
    case_lay_out(self, &layout, random);
    for (uint32_t node = 0; node < layout.nodes; node++) {
        self->offset[node] = offset[self->group[node]];
    }
    return true;
}

static bool rebuild_unattacked(search_case *self, const claim *about, uint32_t index, rng *random)
{
    return lay_out_anew(self, about, index, 0, random);
}

static bool rebuild_attacked(search_case *self, const claim *about, uint32_t index, rng *random)
{
    const uint32_t count = set_size(self->attackers);
    const uint32_t fewer = index % 2 == 0 ? count / 2 : count;
    return fewer > 0 && lay_out_anew(self, about, index / 2, fewer, random);
}

static bool draw_unattacked(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)index;
    claim narrower = *about;
    narrower.style_count = 0;
    if (self->attackers == 0) {
        return false;
    }
    *self = case_draw(&narrower, random);
    return true;
}

static bool draw_smaller(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)index;
    claim narrower = *about;
    narrower.stated.max_nodes = self->net.nodes - 1;
    narrower.style_count = self->attackers != 0 ? about->style_count : 0;
    if (narrower.stated.max_nodes < about->stated.min_nodes) {
        return false;
    }
    *self = case_draw(&narrower, random);
    return true;
}

static bool drop_attacker(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)about, (void)random;
    self->attackers &= ~set_of(index);
    return true;
}

static bool drop_node(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)about, (void)random;
    const uint32_t node = SMALL_GRAPH_MAX_NODES - 1 - index;
    if (node >= self->net.nodes) {
        return false;
    }
    case_remove_node(self, node);
    return true;
}

static bool drop_spare_links(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)index;
    case_trim(self, about, random);
    return true;
}

static bool drop_link(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)random;
    const uint32_t from = index / SMALL_GRAPH_MAX_NODES;
    const uint32_t to = index % SMALL_GRAPH_MAX_NODES;
    if (!set_has(self->net.listeners[from], to) || (to < from && !self->net.is_directed)) {
        return false;
    }
    small_graph_cut(&self->net, from, to);
    return case_meets(self, about);
}

static bool change_style(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)random;
    self->style = index;
    return index < about->style_count;
}

static bool drop_origin(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)about, (void)random;
    self->start = (self->start + self->origin - rounded(self->origin, index) + MILLION) % MILLION;
    self->origin = rounded(self->origin, index) % MILLION;
    return true;
}

static void replace_offset(search_case *self, int32_t old, int32_t offset)
{
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        self->offset[node] = self->offset[node] == old ? offset : self->offset[node];
    }
}

/* A node, and those that start with it, take the nearest other phase below or above. */
static bool merge_phase(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)about, (void)random;
    const int32_t old = self->offset[index / 2];
    const int32_t sign = index % 2 == 0 ? -1 : 1;
    int32_t gap = MILLION;
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        const int32_t distance = (self->offset[node] - old) * sign;
        gap = distance > 0 && !set_has(self->attackers, node) ? MIN(gap, distance) : gap;
    }
    replace_offset(self, old, old + gap * sign);
    return index / 2 < self->net.nodes;
}

static bool round_phase(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)about, (void)random;
    const uint32_t node = index / ROUNDINGS;
    const int32_t old = self->offset[node];
    replace_offset(self, old, rounded(old, index % ROUNDINGS));
    bool is_first = node < self->net.nodes;
    for (uint32_t earlier = 0; earlier < node; earlier++) {
        is_first &= self->offset[earlier] != self->offset[node];
    }
    return is_first;
}

static bool round_setting(search_case *self, const claim *about, uint32_t index, rng *random)
{
    (void)about, (void)random;
    int32_t *const settings[] = {&self->coupling, &self->interval, &self->start};
    int32_t *setting = settings[index / ROUNDINGS];
    *setting = rounded(*setting, index % ROUNDINGS);
    return true;
}

const simplification *simplification_at(uint32_t index)
{
    static const simplification ALL[] = {
        {SMALL_GRAPH_MAX_NODES, false, drop_attacker},
        {SMALL_GRAPH_MAX_NODES * LAYOUTS, true, rebuild_unattacked},
        {FRESH_DRAWS, true, draw_unattacked},
        {FRESH_DRAWS, true, draw_smaller},
        {SMALL_GRAPH_MAX_NODES * LAYOUTS * 2, false, rebuild_attacked},
        {SMALL_GRAPH_MAX_NODES, false, drop_node},
        {TRIMS, false, drop_spare_links},
        {SMALL_GRAPH_MAX_NODES * SMALL_GRAPH_MAX_NODES, false, drop_link},
        {CLAIM_MAX_STYLES, false, change_style},
        {ROUNDINGS, false, drop_origin},
        {SMALL_GRAPH_MAX_NODES * 2, false, merge_phase},
        {SMALL_GRAPH_MAX_NODES * ROUNDINGS, false, round_phase},
        {3 * ROUNDINGS, false, round_setting},
    };
    return index < PCO_COUNT(ALL) ? &ALL[index] : NULL;
}
