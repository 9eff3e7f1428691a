/* Rules that count pulses fail where their thresholds are only just met, which happens at a few
 * exact pairs of size and degree. Random graphs seldom hit those, so this part of the search goes
 * through one kind of network systematically.
 *
 * The legitimate nodes form cliques. Each clique starts at one phase, and the cliques are joined by
 * as few links as the claim's degree allows. Each attacker is linked to every node. For each size
 * of network, a sweep tries these numbers of attackers:
 *
 *  - none;
 *  - the most that the claim admits at the least degree for that size;
 *  - one more than that, with the degree raised until the claim admits it.
 *
 * For each of those it goes through a grid of the cliques' phases and the attackers' time. The
 * sweeps differ in the number and sizes of the cliques, the degree, the attackers and the grid.
 * Nothing here knows a rule: the degree and the numbers of attackers come from the claim. */
#include "search/falsify/falsify.h"

#include <string.h>

/* The first unfinished sweep takes most turns. The later ones share the rest, so that their small
 * cases need not wait for its large ones. */
enum { LATER_SWEEP_ONE_IN = 4 };

const sweep SWEEP_TABLE[SWEEPS] = {
    {.groups = 2, .steps = 10},
    {.groups = 2, .steps = 10, .spare_degree = 1},
    {.groups = 2, .steps = 10, .spare_degree = 2},
    {.groups = 2, .steps = 10, .weights = {2, 3}},
    {.groups = 2, .steps = 10, .weights = {2, 1}},
    {.groups = 3, .steps = 10},
    {.groups = 4, .steps = 10},
    {.groups = 2, .steps = 10, .has_other_attackers = true},
    {.groups = 2, .steps = 20},
};

static uint32_t style_at(const structure *place)
{
    return place->attack > 0 ? (place->attack - 1) / 2 : 0;
}

/* Returns false if the claim or the sweep has no such network. */
static bool layout_at(const structure *place, const claim *about, case_layout *layout)
{
    const sweep *kind = &SWEEP_TABLE[place->sweep];
    const uint32_t nodes = place->nodes;
    const uint32_t style = style_at(place);
    *layout = (case_layout){
        .kind = FAMILY_CLUSTERS, .nodes = nodes, .groups = kind->groups, .has_hubs = true};
    memcpy(layout->weights, kind->weights, sizeof layout->weights);
    if (place->attack > 0) {
        layout->attackers =
            claim_most_attackers(about, nodes, claim_least_degree(about, nodes), style) +
            (place->attack - 1) % 2;
    }
    layout->degree = claim_degree_for(about, nodes, layout->attackers, style) + kind->spare_degree;
    const bool is_other = place->attack > 0 && !about->styles[style].keeps_schedule;
    return is_other == kind->has_other_attackers &&
           (place->attack > 0) == (layout->attackers > 0) && layout->degree < nodes &&
           layout->attackers + kind->groups <= nodes;
}

typedef struct {
    int32_t offsets[MOST_GROUPS];
    int32_t time; /* of the attack, as a share of its range */
    bool is_in_order;
    bool is_past_end;
} grid_point;

/* The point's number has a digit for the offset of each group but the first, and one for the
 * attack's time. If the claim's arc is under pi, the steps shrink with it. */
static grid_point point_at(const structure *place, const claim *about)
{
    const sweep *kind = &SWEEP_TABLE[place->sweep];
    const int32_t widest = case_widest(about);
    const int32_t steps = (int32_t)kind->steps;
    const int32_t step = MIN(MILLION, 2 * (widest + 1)) / steps;
    const uint32_t offsets = (uint32_t)((widest + 1) / step);
    const bool is_timed =
        place->attack > 0 && about->styles[style_at(place)].kind.tunables.count > 0;
    const uint32_t times = is_timed ? kind->steps : 1;
    grid_point point = {.time = (int32_t)(place->point % times) * MILLION / steps,
                        .is_in_order = true};
    uint32_t digits = place->point / times;
    for (uint32_t group = 1; group < kind->groups; group++, digits /= offsets) {
        point.offsets[group] = MIN(step * (int32_t)(digits % offsets + 1), widest);
        point.is_in_order &= point.offsets[group] > point.offsets[group - 1];
    }
    point.is_past_end = digits > 0;
    return point;
}

/* Moves on to the first place from here that has a case, if any is left. */
static void settle(structure *place, const claim *about)
{
    while (place->nodes <= about->max_nodes) {
        case_layout layout;
        if (place->attack > 2 * about->style_count) {
            *place = (structure){.sweep = place->sweep, .nodes = place->nodes + 1};
        } else if (!layout_at(place, about, &layout) || point_at(place, about).is_past_end) {
            place->attack++;
            place->point = 0;
        } else if (!point_at(place, about).is_in_order) {
            place->point++;
        } else {
            return;
        }
    }
}

structure_cursor structure_begin(const claim *about)
{
    structure_cursor cursor = {0};
    for (uint32_t index = 0; index < SWEEPS; index++) {
        cursor.next[index] = (structure){
            .sweep = index,
            .nodes = claim_frees(about, FREE_NETWORK) ? about->min_nodes : about->max_nodes + 1};
        settle(&cursor.next[index], about);
    }
    return cursor;
}

bool structure_take(structure_cursor *cursor, const claim *about, structure *place)
{
    structure *open[SWEEPS];
    uint32_t count = 0;
    for (structure *next = cursor->next; next < cursor->next + SWEEPS; next++) {
        open[count] = next;
        count += next->nodes <= about->max_nodes ? 1 : 0;
    }
    if (count == 0) {
        return false;
    }
    const uint64_t turn = ++cursor->turns;
    const bool is_later = count > 1 && turn % LATER_SWEEP_ONE_IN == 0;
    structure *next = open[is_later ? 1 + turn / LATER_SWEEP_ONE_IN % (count - 1) : 0];
    *place = *next;
    next->point++;
    settle(next, about);
    return true;
}

search_case *structure_case(const structure *place, const claim *about, rng *random)
{
    case_layout layout;
    layout_at(place, about, &layout);
    const grid_point point = point_at(place, about);
    search_case *self = case_draw_on(&layout, about, random);
    for (uint32_t node = 0; node < layout.nodes; node++) {
        self->node[node].offset = point.offsets[self->node[node].group];
    }
    self->origin = 0;
    self->style = style_at(place);
    /* On a schedule the grid sets the start, and the gap is T. Otherwise it shortens the gap. */
    const attack_style *style = &about->styles[self->style];
    for (uint32_t index = 0; index < style->kind.tunables.count; index++) {
        self->times.shares[index] =
            tunable_is_listed(&style->kind.tunables.items[index])
                ? GAP_OF_PERIOD - (style->keeps_schedule ? 0 : point.time / 2)
                : point.time;
    }
    case_mend(self, about, random);
    return self;
}
