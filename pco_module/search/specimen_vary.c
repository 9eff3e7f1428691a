/* The steps of the local search: small changes to a specimen. */
#include "search/specimen.h"

enum { STEP_SCALES = 8, MOST_CHANGES = 4, MOST_ATTEMPTS = 8 };

typedef void (*change)(specimen *self, const claim *about, dice *luck);

static int32_t nudge(int32_t value, int32_t least, int32_t most, dice *luck)
{
    const int64_t moved = value + dice_step(luck, most - least, STEP_SCALES);
    return (int32_t)CLAMP(moved, least, most);
}

static uint32_t any_node(const specimen *self, dice *luck)
{
    return dice_below(luck, self->net.nodes);
}

static void move_phase(specimen *self, const claim *about, dice *luck)
{
    const uint32_t node = any_node(self, luck);
    self->offset[node] = nudge(self->offset[node], 0, specimen_widest(about), luck);
}

static void move_group(specimen *self, const claim *about, dice *luck)
{
    const uint8_t group = self->group[any_node(self, luck)];
    const int32_t widest = specimen_widest(about);
    const int32_t step = (int32_t)dice_step(luck, widest, STEP_SCALES);
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        if (self->group[node] == group) {
            self->offset[node] = CLAMP(self->offset[node] + step, 0, widest);
        }
    }
}

static void join_group(specimen *self, const claim *about, dice *luck)
{
    (void)about;
    const uint32_t node = any_node(self, luck);
    const uint32_t leader = any_node(self, luck);
    self->offset[node] = self->offset[leader];
    self->group[node] = self->group[leader];
}

static void turn_circle(specimen *self, const claim *about, dice *luck)
{
    (void)about;
    self->origin = nudge(self->origin, 0, GRAINS - 1, luck);
}

static void move_coupling(specimen *self, const claim *about, dice *luck)
{
    (void)about;
    self->coupling = nudge(self->coupling, LEAST_COUPLING, GRAINS, luck);
}

static void trade_link(specimen *self, const claim *about, dice *luck)
{
    (void)about;
    const uint32_t node = any_node(self, luck);
    const uint32_t gained = any_node(self, luck);
    if (self->net.listeners[node] != 0) {
        wiring_cut(&self->net, node, set_pick(self->net.listeners[node], luck));
    }
    wiring_link(&self->net, node, gained);
}

/* Links a node to all of its group, which frees it from links to the others. */
static void tighten_group(specimen *self, const claim *about, dice *luck)
{
    const uint32_t node = any_node(self, luck);
    for (uint32_t other = 0; other < self->net.nodes; other++) {
        if (self->group[other] == self->group[node]) {
            wiring_link(&self->net, node, other);
            wiring_link(&self->net, other, node);
        }
    }
    specimen_trim(self, about, luck);
}

static void drop_node(specimen *self, const claim *about, dice *luck)
{
    if (self->net.nodes > about->stated.min_nodes) {
        specimen_remove_node(self, any_node(self, luck));
    }
}

static void clone_node(specimen *self, const claim *about, dice *luck)
{
    const uint32_t model = any_node(self, luck);
    const uint32_t twin = self->net.nodes;
    if (twin < about->stated.max_nodes) {
        wiring_add_node(&self->net, self->net.senders[model] | set_of(model),
                        self->net.listeners[model] | set_of(model));
        self->group[twin] = self->group[model];
        self->offset[twin] = self->offset[model];
        self->attackers |= set_has(self->attackers, model) ? set_of(twin) : 0;
    }
}

static void move_attacker(specimen *self, const claim *about, dice *luck)
{
    const uint32_t node = any_node(self, luck);
    if (self->attackers != 0 && dice_one_in(luck, 2)) {
        self->attackers &= ~set_of(set_pick(self->attackers, luck));
    }
    self->attackers |= about->style_count > 0 ? set_of(node) : 0;
}

static void change_attack(specimen *self, const claim *about, dice *luck)
{
    const uint32_t part = dice_below(luck, 3);
    if (part == 0) {
        self->style = dice_below(luck, MAX(about->style_count, 1));
    } else if (part == 1) {
        self->interval = nudge(self->interval, LEAST_INTERVAL, MOST_INTERVAL, luck);
        self->interval -= self->interval % INTERVAL_STEP;
    } else {
        self->start = nudge(self->start, 0, GRAINS, luck);
    }
}

specimen specimen_vary(const specimen *parent, const claim *about, dice *luck)
{
    static const change CHANGES[] = {move_phase,    move_group, join_group,    turn_circle,
                                     move_coupling, trade_link, specimen_trim, tighten_group,
                                     drop_node,     clone_node, move_attacker, change_attack};
    for (uint32_t attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        specimen child = *parent;
        for (uint32_t left = 1 + dice_low(luck, MOST_CHANGES); left > 0; left--) {
            CHANGES[dice_below(luck, PCO_COUNT(CHANGES))](&child, about, luck);
        }
        if (specimen_mend(&child, about, luck)) {
            return child;
        }
    }
    return specimen_draw(about, luck);
}
