/* The steps of the local search: small changes to a case. */
#include "search/falsify/case.h"

enum { STEP_SCALES = 8, MOST_CHANGES = 4, MOST_ATTEMPTS = 8 };

typedef void (*change)(search_case *self, const claim *about, rng *random);

static int32_t nudge(int32_t value, int32_t least, int32_t most, rng *random)
{
    const int64_t moved = value + rng_step(random, most - least, STEP_SCALES);
    return (int32_t)CLAMP(moved, least, most);
}

static uint32_t any_node(const search_case *self, rng *random)
{
    return rng_below(random, self->net.nodes);
}

static void move_phase(search_case *self, const claim *about, rng *random)
{
    const uint32_t node = any_node(self, random);
    self->offset[node] = nudge(self->offset[node], 0, case_widest(about), random);
}

static void move_group(search_case *self, const claim *about, rng *random)
{
    const uint8_t group = self->group[any_node(self, random)];
    const int32_t widest = case_widest(about);
    const int32_t step = (int32_t)rng_step(random, widest, STEP_SCALES);
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        if (self->group[node] == group) {
            self->offset[node] = CLAMP(self->offset[node] + step, 0, widest);
        }
    }
}

static void join_group(search_case *self, const claim *about, rng *random)
{
    (void)about;
    const uint32_t node = any_node(self, random);
    const uint32_t leader = any_node(self, random);
    self->offset[node] = self->offset[leader];
    self->group[node] = self->group[leader];
}

static void turn_circle(search_case *self, const claim *about, rng *random)
{
    (void)about;
    self->origin = nudge(self->origin, 0, MILLION - 1, random);
}

static void move_coupling(search_case *self, const claim *about, rng *random)
{
    (void)about;
    self->coupling = nudge(self->coupling, LEAST_COUPLING, MILLION, random);
}

static void trade_link(search_case *self, const claim *about, rng *random)
{
    (void)about;
    const uint32_t node = any_node(self, random);
    const uint32_t gained = any_node(self, random);
    if (self->net.listeners[node] != 0) {
        small_graph_cut(&self->net, node, set_pick(self->net.listeners[node], random));
    }
    small_graph_link(&self->net, node, gained);
}

/* Links a node to all of its group, which frees it from links to the others. */
static void tighten_group(search_case *self, const claim *about, rng *random)
{
    const uint32_t node = any_node(self, random);
    for (uint32_t other = 0; other < self->net.nodes; other++) {
        if (self->group[other] == self->group[node]) {
            small_graph_link(&self->net, node, other);
            small_graph_link(&self->net, other, node);
        }
    }
    case_trim(self, about, random);
}

static void drop_node(search_case *self, const claim *about, rng *random)
{
    if (self->net.nodes > about->stated.min_nodes) {
        case_remove_node(self, any_node(self, random));
    }
}

static void clone_node(search_case *self, const claim *about, rng *random)
{
    const uint32_t model = any_node(self, random);
    const uint32_t twin = self->net.nodes;
    if (twin < about->stated.max_nodes) {
        small_graph_add_node(&self->net, self->net.senders[model] | set_of(model),
                             self->net.listeners[model] | set_of(model));
        self->group[twin] = self->group[model];
        self->offset[twin] = self->offset[model];
        self->attackers |= set_has(self->attackers, model) ? set_of(twin) : 0;
    }
}

static void move_attacker(search_case *self, const claim *about, rng *random)
{
    const uint32_t node = any_node(self, random);
    if (self->attackers != 0 && rng_one_in(random, 2)) {
        self->attackers &= ~set_of(set_pick(self->attackers, random));
    }
    self->attackers |= about->style_count > 0 ? set_of(node) : 0;
}

static void change_attack(search_case *self, const claim *about, rng *random)
{
    const uint32_t part = rng_below(random, 3);
    if (part == 0) {
        self->style = rng_below(random, MAX(about->style_count, 1));
    } else if (part == 1) {
        self->interval = nudge(self->interval, LEAST_INTERVAL, MOST_INTERVAL, random);
        self->interval -= self->interval % INTERVAL_STEP;
    } else {
        self->start = nudge(self->start, 0, MILLION, random);
    }
}

search_case case_vary(const search_case *parent, const claim *about, rng *random)
{
    static const change CHANGES[] = {move_phase,    move_group, join_group,    turn_circle,
                                     move_coupling, trade_link, case_trim,     tighten_group,
                                     drop_node,     clone_node, move_attacker, change_attack};
    for (uint32_t attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        search_case child = *parent;
        for (uint32_t left = 1 + rng_low(random, MOST_CHANGES); left > 0; left--) {
            CHANGES[rng_below(random, PCO_COUNT(CHANGES))](&child, about, random);
        }
        if (case_mend(&child, about, random)) {
            return child;
        }
    }
    return case_draw(about, random);
}
