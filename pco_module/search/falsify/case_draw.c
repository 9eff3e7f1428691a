/* Random cases. If a claim is false, it most likely fails at the edge of its conditions. So the
 * draws favour the least degree, the most attackers and the ends of each range. They also favour
 * groups of nodes that start together and are well linked within, as those hold each other back. */
#include "search/falsify/case.h"

enum { USUAL_MOST_NODES = 64 };

const char *family_name(family kind)
{
    static const char *const NAMES[] = {"clusters", "ring", "random", "directed", "given"};
    return NAMES[kind];
}

static void link_clusters(small_graph *net, const case_node *nodes)
{
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (uint32_t to = 0; to < net->nodes; to++) {
            if (nodes[from].group == nodes[to].group) {
                small_graph_set(net, from, to, true);
            }
        }
    }
}

static void link_ring(small_graph *net, uint32_t steps)
{
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (uint32_t step = 1; step <= steps; step++) {
            small_graph_set(net, from, (from + step) % net->nodes, true);
        }
    }
}

static void link_at_random(small_graph *net, uint32_t degree, rng *random)
{
    for (uint32_t left = rng_below(random, net->nodes * degree); left > 0; left--) {
        const uint32_t from = rng_below(random, net->nodes);
        small_graph_set(net, from, rng_below(random, net->nodes), true);
    }
}

/* A graph with at least that degree, which must be less than `nodes`, and few links to spare. Nodes
 * with close numbers lie close together. The clusters are the groups of `members`. */
static small_graph family_draw(family kind, uint32_t nodes, uint32_t degree,
                               const case_node *members, rng *random)
{
    small_graph net = {.nodes = nodes, .is_directed = kind == FAMILY_DIRECTED};
    if (net.is_directed) {
        kind = (family)rng_below(random, FAMILY_DIRECTED);
    }
    if (kind == FAMILY_CLUSTERS) {
        link_clusters(&net, members);
    } else if (kind == FAMILY_RING) {
        link_ring(&net, net.is_directed ? degree : degree / 2);
    } else {
        link_at_random(&net, degree, random);
    }
    small_graph_fill(&net, degree, random);
    return net;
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
        const uint32_t degree = layout->degree > hubs ? layout->degree - hubs : 1;
        self->net = family_draw(layout->kind, others, degree, self->node, random);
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

uint32_t case_most_drawn_nodes(const claim *about)
{
    const uint32_t most = MAX(USUAL_MOST_NODES, 2 * about->min_nodes);
    return MIN(about->max_nodes, most);
}

static uint32_t draw_degree(uint32_t least, uint32_t nodes, rng *random)
{
    const uint32_t extra =
        rng_one_in(random, 3) ? rng_low(random, nodes - least) : rng_low(random, 3);
    return MIN(least + extra, nodes - 1);
}

static void draw_network(case_layout *layout, const claim *about, uint32_t style, bool is_attacked,
                         rng *random)
{
    layout->kind =
        rng_one_in(random, 3) ? FAMILY_CLUSTERS : (family)rng_below(random, FAMILY_COUNT);
    layout->nodes += rng_low(random, case_most_drawn_nodes(about) - about->min_nodes + 1);
    layout->has_hubs = rng_one_in(random, 2);
    is_attacked = is_attacked && claim_degree_for(about, layout->nodes, 1, style) < layout->nodes;
    const uint32_t least = claim_degree_for(about, layout->nodes, is_attacked ? 1 : 0, style);
    layout->degree = draw_degree(least, layout->nodes, random);
}

static case_layout draw_layout(const claim *about, uint32_t style, rng *random)
{
    case_layout layout = {.kind = FAMILY_GIVEN, .nodes = about->min_nodes};
    layout.groups = 2 + rng_low(random, MOST_GROUPS - 1);
    const bool is_uneven = rng_one_in(random, 3);
    for (uint32_t group = 0; is_uneven && group < layout.groups; group++) {
        layout.weights[group] = (uint8_t)rng_between(random, 1, UINT8_MAX);
    }
    const bool is_attacked = claim_frees(about, FREE_ATTACKERS) && rng_one_in(random, 2);
    if (about->given != NULL) {
        layout.degree = about->given->info.degree;
    } else {
        draw_network(&layout, about, style, is_attacked, random);
    }
    const uint32_t most =
        is_attacked ? claim_most_attackers(about, layout.nodes, layout.degree, style) : 0;
    layout.attackers = most > 0 && rng_one_in(random, 3) ? 1 + rng_below(random, most) : most;
    return layout;
}

static int32_t draw_share(rng *random)
{
    const uint32_t kind = rng_below(random, 3);
    return (int32_t)(kind < 2 ? kind * MILLION : rng_below(random, MILLION));
}

typedef enum { BY_GROUP, AS_SLOPE, AT_RANDOM, ONE_APART, ALL_ALIKE, PATTERNS } pattern;

/* A share for each node, in one of the patterns. A slope rises with the nodes' numbers. */
static int32_t *draw_shares(const search_case *self, pattern kind, rng *random)
{
    const uint32_t nodes = self->net.nodes;
    const uint32_t root = rng_below(random, nodes);
    const bool is_reversed = rng_one_in(random, 2);
    int32_t *shares = g_new(int32_t, nodes);
    int32_t of_group[MOST_GROUPS] = {0, MILLION};
    for (uint32_t group = 2; group < MOST_GROUPS; group++) {
        of_group[group] = (int32_t)rng_below(random, MILLION);
    }
    for (uint32_t node = 0; node < nodes; node++) {
        const int32_t choices[PATTERNS] = {
            [BY_GROUP] = of_group[self->node[node].group],
            [AS_SLOPE] = (int32_t)((int64_t)MILLION * node / MAX(nodes - 1, 1)),
            [AT_RANDOM] = kind == AT_RANDOM ? (int32_t)rng_below(random, MILLION) : 0,
            [ONE_APART] = node == root ? MILLION : 0};
        shares[node] = is_reversed ? MILLION - choices[kind] : choices[kind];
    }
    return shares;
}

static void draw_phases(search_case *self, const claim *about, rng *random)
{
    const pattern kind = rng_one_in(random, 2) ? BY_GROUP : (pattern)rng_low(random, PATTERNS);
    const int32_t widest = case_widest(about);
    const int64_t arc = widest - (int32_t)rng_low(random, (uint32_t)widest);
    const int64_t looseness = rng_one_in(random, 6) ? arc >> rng_between(random, 2, 8) : 0;
    g_autofree int32_t *shares = draw_shares(self, kind, random);
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        const int64_t offset =
            arc * shares[node] / MILLION + rng_between(random, -looseness, looseness);
        self->node[node].offset = (int32_t)CLAMP(offset, 0, arc);
    }
    self->origin = rng_one_in(random, 2) ? 0 : (int32_t)rng_below(random, MILLION);
}

/* A theorem's worst case has slow links one way and fast ones back, and clocks at both ends of
 * their range. */
static void draw_channel(search_case *self, const claim *about, rng *random)
{
    if (claim_frees(about, FREE_DELAYS)) {
        const pattern kind = (pattern)rng_below(random, PATTERNS);
        g_autofree int32_t *ranks = draw_shares(self, kind, random);
        for (uint32_t node = 0; node < self->net.nodes; node++) {
            self->node[node].rank = ranks[node];
        }
        self->delay = draw_share(random);
        self->draws_delays = rng_one_in(random, 5);
    }
    if (claim_frees(about, FREE_DRIFTS)) {
        const pattern kind = (pattern)rng_below(random, PATTERNS);
        g_autofree int32_t *drifts = draw_shares(self, kind, random);
        const bool keeps_to_ends = !rng_one_in(random, 3);
        for (uint32_t node = 0; node < self->net.nodes; node++) {
            const int32_t end = drifts[node] > MILLION / 2 ? MILLION : 0;
            self->node[node].drift = keeps_to_ends ? end : drifts[node];
        }
    }
}

search_case *case_draw_on(const case_layout *layout, const claim *about, rng *random)
{
    search_case *self = g_malloc0(case_size(about));
    case_lay_out(self, layout, random);
    if (claim_frees(about, FREE_PHASES)) {
        draw_phases(self, about, random);
    }
    draw_channel(self, about, random);
    for (uint32_t range = 0; range < about->range_count; range++) {
        self->in_range[range] = draw_share(random);
    }
    self->run = claim_frees(about, FREE_RUN) ? rng_below(random, MILLION) : 0;
    self->coupling =
        rng_one_in(random, 5) ? MILLION : LEAST_COUPLING * (int32_t)rng_between(random, 2, 99);
    return self;
}

/* Only a gap of exactly T keeps an attacker at the same phase of every round. */
static void draw_times(search_case *self, const tunable_set *times, rng *random)
{
    for (uint32_t index = 0; index < times->count; index++) {
        uint32_t share = rng_below(random, MILLION);
        if (tunable_is_listed(&times->items[index])) {
            share = rng_one_in(random, 3) ? GAP_OF_PERIOD : rng_low(random, MILLION);
        }
        self->times.shares[index] = (int32_t)share;
    }
}

search_case *case_draw(const claim *about, rng *random)
{
    const uint32_t style = rng_below(random, MAX(about->style_count, 1));
    const case_layout layout = draw_layout(about, style, random);
    search_case *self = case_draw_on(&layout, about, random);
    self->style = style;
    draw_times(self, &about->styles[style].kind.tunables, random);
    case_mend(self, about, random);
    return self;
}

search_case *case_draw_plain(const claim *about, rng *random)
{
    claim quiet = *about;
    quiet.freedoms &= ~(uint32_t)FREE_ATTACKERS;
    search_case *self = case_draw(&quiet, random);
    self->is_cold = true;
    for (uint32_t node = 0; claim_frees(about, FREE_PHASES) && node < self->net.nodes; node++) {
        self->node[node].offset = (int32_t)rng_between(random, 0, MAX(case_widest(about), 0));
    }
    return self;
}
