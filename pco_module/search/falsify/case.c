/* Keeping a case within its claim, and the small changes by which the search varies a case. */
#include "search/falsify/case.h"

#include "scenario/placement.h"

enum { STEP_SCALES = 8, MOST_CHANGES = 4, MOST_ATTEMPTS = 8 };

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

static bool has_values_in_range(const search_case *self, const claim *about)
{
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        if (self->node[node].offset < 0 || self->node[node].offset > case_widest(about)) {
            return false;
        }
    }
    return self->coupling >= LEAST_COUPLING && self->coupling <= MILLION;
}

uint32_t case_list_attackers(const search_case *self, uint32_t *nodes)
{
    uint32_t count = 0;
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        if (self->node[node].attacks) {
            nodes[count++] = node;
        }
    }
    return count;
}

/* On the user's network, attackers that crowd a node go to random places that have room. */
static void spread_attackers(search_case *self, const pco_plan *given, rng *random)
{
    const uint32_t nodes = self->net.nodes;
    g_autofree uint32_t *placed = g_new(uint32_t, nodes);
    uint32_t count = case_list_attackers(self, placed);
    if (placement_is_allowed(given, placed, count)) {
        return;
    }
    g_autofree uint32_t *order = g_new(uint32_t, nodes);
    rng_shuffle(random, order, nodes);
    for (uint32_t place = 0, front = 0; place < nodes; place++) {
        const uint32_t node = order[place];
        if (self->node[node].attacks) {
            self->node[node].attacks = false;
            order[place] = order[front];
            order[front++] = node;
        }
    }
    for (count = placement_take(given, order, count, placed); count > 0; count--) {
        self->node[placed[count - 1]].attacks = true;
    }
}

/* On a network of the search's own, which has no plan yet, they turn legitimate. Each that does may
 * hear too many itself. */
static void thin_attackers(search_case *self, uint32_t limit)
{
    for (uint32_t before = UINT32_MAX; limit < before && case_attackers(self) < before;) {
        before = case_attackers(self);
        for (uint32_t to = 0; to < self->net.nodes; to++) {
            for (uint32_t from = 0, heard = 0; !self->node[to].attacks && from < self->net.nodes;
                 from++) {
                bool *attacks = &self->node[from].attacks;
                *attacks = *attacks && (!small_graph_has(&self->net, from, to) || ++heard <= limit);
            }
        }
    }
}

bool case_mend(search_case *self, const claim *about, rng *random)
{
    const uint32_t nodes = self->net.nodes;
    if (nodes < about->min_nodes || !has_values_in_range(self, about)) {
        return false;
    }
    if (about->given != NULL) {
        spread_attackers(self, about->given, random);
        return case_attackers(self) <=
               claim_most_attackers(about, nodes, about->given->info.degree, self->style);
    }
    const uint32_t degree = claim_degree_for(about, nodes, case_attackers(self), self->style);
    if (degree >= nodes) {
        return false;
    }
    small_graph_fill(&self->net, degree, random);
    thin_attackers(self, about->sample->local_attackers);
    uint32_t legitimate[SMALL_GRAPH_MAX_NODES] = {0};
    uint32_t count = 0;
    for (uint32_t node = 0; node < nodes; node++) {
        legitimate[count] = node;
        count += self->node[node].attacks ? 0 : 1;
    }
    small_graph_connect(&self->net, legitimate, count, random);
    return true;
}

/* What each change is given. */
typedef struct {
    search_case *self;
    const claim *about;
    rng *random;
    uint32_t one; /* two nodes, drawn afresh for it */
    uint32_t other;
} change;

static void nudge(const change *at, int32_t *value, int32_t least, int32_t most)
{
    const int64_t moved = *value + rng_step(at->random, most - least, STEP_SCALES);
    *value = (int32_t)CLAMP(moved, least, most);
}

/* Jumps to the far end of the range, or takes a small step. */
static void move_share(const change *at, int32_t *share)
{
    if (rng_one_in(at->random, 2)) {
        *share = *share > MILLION / 2 ? 0 : MILLION;
    } else {
        nudge(at, share, 0, MILLION);
    }
}

static void move_phase(const change *at)
{
    nudge(at, &at->self->node[at->one].offset, 0, case_widest(at->about));
}

static void move_group(const change *at)
{
    case_node *nodes = at->self->node;
    const int32_t widest = case_widest(at->about);
    const int32_t step = (int32_t)rng_step(at->random, widest, STEP_SCALES);
    for (uint32_t node = 0; node < at->self->net.nodes; node++) {
        if (nodes[node].group == nodes[at->one].group) {
            nodes[node].offset = CLAMP(nodes[node].offset + step, 0, widest);
        }
    }
}

static void join_group(const change *at)
{
    case_node *nodes = at->self->node;
    nodes[at->one].offset = nodes[at->other].offset;
    nodes[at->one].group = nodes[at->other].group;
}

static void turn_circle(const change *at)
{
    nudge(at, &at->self->origin, 0, MILLION - 1);
}

static void move_coupling(const change *at)
{
    nudge(at, &at->self->coupling, LEAST_COUPLING, MILLION);
}

static void trade_link(const change *at)
{
    small_graph *net = &at->self->net;
    small_graph_set(net, at->one, rng_below(at->random, net->nodes), false);
    small_graph_set(net, at->one, at->other, true);
}

static void move_attacker(const change *at)
{
    case_node *nodes = at->self->node;
    if (case_attackers(at->self) > 0 && rng_one_in(at->random, 2)) {
        uint32_t node = at->other;
        while (!nodes[node].attacks) {
            node = (node + 1) % at->self->net.nodes;
        }
        nodes[node].attacks = false;
    }
    nodes[at->one].attacks = true;
}

static void change_attack(const change *at)
{
    search_case *self = at->self;
    if (rng_one_in(at->random, 3)) {
        self->style = rng_below(at->random, at->about->style_count);
    } else {
        const tunable_set *times = &at->about->styles[self->style].kind.tunables;
        nudge(at, &self->times.shares[rng_below(at->random, MAX(times->count, 1))], 0, MILLION);
    }
}

/* Gives a node another node's rank, or the one just above or below it. */
static void move_rank(const change *at)
{
    case_node *nodes = at->self->node;
    nodes[at->one].rank = nodes[at->other].rank + (int32_t)rng_between(at->random, -1, 1);
}

static void move_common_delay(const change *at)
{
    move_share(at, &at->self->delay);
}

/* On the user's network it picks a link that exists, as most pairs may have none. */
static void move_link_delay(const change *at)
{
    search_case *self = at->self;
    const uint32_t places = MIN(2 * self->own_delay_count + 1, MOST_OWN_DELAYS);
    const uint32_t place = rng_below(at->random, places);
    link_delay *link = &self->own_delays[MIN(place, self->own_delay_count)];
    if (place >= self->own_delay_count) {
        self->own_delay_count++;
        *link = (link_delay){at->one, at->other, (int32_t)rng_below(at->random, MILLION)};
        const graph *network = at->about->given != NULL ? at->about->given->network : NULL;
        const uint32_t *first = network != NULL ? &network->first_link[at->one] : NULL;
        if (first != NULL && first[1] > first[0]) {
            link->to = network->listener[first[0] + at->other % (first[1] - first[0])];
        }
    }
    move_share(at, &link->delay);
}

static void move_drift(const change *at)
{
    move_share(at, &at->self->node[at->one].drift);
}

static void move_in_range(const change *at)
{
    move_share(at, &at->self->in_range[rng_below(at->random, at->about->range_count)]);
}

static void next_run(const change *at)
{
    at->self->run += 1 + rng_below(at->random, MILLION / 1000);
}

static const struct {
    freedom needs;
    void (*apply)(const change *at);
} CHANGES[] = {
    {FREE_PHASES, move_phase},       {FREE_PHASES, move_group},
    {FREE_PHASES, join_group},       {FREE_PHASES, turn_circle},
    {FREE_COUPLING, move_coupling},  {FREE_NETWORK, trade_link},
    {FREE_ATTACKERS, move_attacker}, {FREE_ATTACKERS, change_attack},
    {FREE_DELAYS, move_rank},        {FREE_DELAYS, move_common_delay},
    {FREE_DELAYS, move_link_delay},  {FREE_DRIFTS, move_drift},
    {FREE_RANGES, move_in_range},    {FREE_RUN, next_run},
};

static void change_once(search_case *self, const claim *about, rng *random)
{
    uint32_t kind = 0;
    do {
        kind = rng_below(random, PCO_COUNT(CHANGES));
    } while (!claim_frees(about, CHANGES[kind].needs));
    change at = {self, about, random, rng_below(random, self->net.nodes), 0};
    at.other = rng_below(random, self->net.nodes);
    CHANGES[kind].apply(&at);
}

search_case *case_vary(const search_case *parent, const claim *about, rng *random)
{
    for (uint32_t attempt = 0; about->freedoms != 0 && attempt < MOST_ATTEMPTS; attempt++) {
        g_autofree search_case *child = case_copy(parent, about);
        child->is_cold = false;
        for (uint32_t left = 1 + rng_low(random, MOST_CHANGES); left > 0; left--) {
            change_once(child, about, random);
        }
        if (case_mend(child, about, random)) {
            return g_steal_pointer(&child);
        }
    }
    return case_draw(about, random);
}
