/* Fresh cases. They lean to the edge of the claim: the least degree, the most attackers, and the
 * ends of each range. */
#include "search/falsify/case.h"

enum { USUAL_MOST_NODES = 64, RUN_NUMBERS = 1000000 };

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

/* Counts each node's hops from `root`, and returns the most. One that is not reached gets 0. */
static int32_t count_hops(const graph *network, uint32_t root, int32_t *hops)
{
    g_autofree uint32_t *queue = g_new(uint32_t, network->nodes);
    uint32_t end = 0;
    queue[end++] = root;
    for (uint32_t next = 0; next < end; next++) {
        const uint32_t from = queue[next];
        for (uint32_t link = network->first_link[from]; link < network->first_link[from + 1];
             link++) {
            const uint32_t to = network->listener[link];
            if (hops[to] == 0 && to != root) {
                hops[to] = hops[from] + 1;
                queue[end++] = to;
            }
        }
    }
    return hops[queue[end - 1]];
}

typedef enum { BY_GROUP, AS_SLOPE, AT_RANDOM, ONE_APART, ALL_ALIKE, PATTERNS } pattern;

/* A share for each node. A slope runs along the network: by the nodes' numbers, or on the user's
 * network by their hops from one of them. */
static int32_t *draw_shares(const search_case *self, const claim *about, pattern kind, rng *random)
{
    const uint32_t nodes = self->net.nodes;
    const uint32_t root = rng_below(random, nodes);
    const bool is_reversed = rng_one_in(random, 2);
    const bool goes_by_hops = kind == AS_SLOPE && about->given != NULL && rng_one_in(random, 2);
    int32_t *shares = g_new0(int32_t, nodes);
    const int64_t longest =
        goes_by_hops ? count_hops(about->given->network, root, shares) : (int64_t)nodes - 1;
    int32_t of_group[MOST_GROUPS] = {0, MILLION};
    for (uint32_t group = 2; group < MOST_GROUPS; group++) {
        of_group[group] = (int32_t)rng_below(random, MILLION);
    }
    for (uint32_t node = 0; node < nodes; node++) {
        const int64_t place = goes_by_hops ? shares[node] : (int64_t)node;
        const int32_t choices[PATTERNS] = {
            [BY_GROUP] = of_group[self->node[node].group],
            [AS_SLOPE] = (int32_t)(MILLION * place / MAX(longest, 1)),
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
    g_autofree int32_t *shares = draw_shares(self, about, kind, random);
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
        g_autofree int32_t *ranks = draw_shares(self, about, kind, random);
        for (uint32_t node = 0; node < self->net.nodes; node++) {
            self->node[node].rank = ranks[node];
        }
        self->delay = draw_share(random);
        self->draws_delays = rng_one_in(random, 5);
    }
    if (claim_frees(about, FREE_DRIFTS)) {
        const pattern kind = (pattern)rng_below(random, PATTERNS);
        g_autofree int32_t *drifts = draw_shares(self, about, kind, random);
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
    self->run = claim_frees(about, FREE_RUN) ? rng_below(random, RUN_NUMBERS) : 0;
    self->coupling =
        rng_one_in(random, 5) ? MILLION : LEAST_COUPLING * (int32_t)rng_between(random, 2, 99);
    /* Only an attacker with the network's own period keeps its place in every round. */
    self->interval =
        rng_one_in(random, 3)
            ? MILLION
            : LEAST_INTERVAL + INTERVAL_STEP * (int32_t)rng_low(random, MILLION / INTERVAL_STEP);
    self->start = (int32_t)rng_below(random, MILLION);
    return self;
}

search_case *case_draw(const claim *about, rng *random)
{
    const uint32_t style = rng_below(random, MAX(about->style_count, 1));
    const case_layout layout = draw_layout(about, style, random);
    search_case *self = case_draw_on(&layout, about, random);
    self->style = style;
    case_mend(self, about, random);
    return self;
}
