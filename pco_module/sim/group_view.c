/* What a group of attackers sees of the nodes that it watches, and what it predicts. */
#include "sim/group.h"

#include <string.h>

uint32_t pco_group_watched_count(const pco_group *group)
{
    return group != NULL ? group->watched.count : 0;
}

pco_ticks pco_group_watched_phase(const pco_group *group, uint32_t watched)
{
    if (watched >= pco_group_watched_count(group)) {
        return 0;
    }
    return sim_node_phase(group->run, group->watched.nodes[watched]);
}

const pco_record *pco_group_watched_record(const pco_group *group, uint32_t watched)
{
    if (watched >= pco_group_watched_count(group)) {
        return NULL;
    }
    return &group->run->nodes[group->watched.nodes[watched]].node.view.record;
}

static inline bool is_same_clock(const local_clock *one, const local_clock *other)
{
    return one->start == other->start && one->drift_ppb == other->drift_ppb;
}

/* Converting a node's time to ticks takes divisions, so the result is kept until the node moves. */
static inline const crossings *crossings_of(const simulator *run, uint32_t node, crossings *known)
{
    const oscillator *core = &run->nodes[node].node;
    const pco_ticks top = oscillator_next_top(core);
    if (known->own_top != top || !is_same_clock(&known->clocks[0], &run->clocks[node]) ||
        !is_same_clock(&known->clocks[1], &core->clock)) {
        *known = (crossings){top,
                             {run->clocks[node], core->clock},
                             sim_node_reaches(run, node, top - PCO_HALF_PERIOD),
                             sim_node_reaches(run, node, top)};
    }
    return known;
}

pco_ticks pco_group_next_crossing(const pco_group *group)
{
    if (group == NULL) {
        return PCO_NEVER;
    }
    const simulator *run = group->run;
    const pco_ticks now = run->now;
    const sim_node *nodes = run->nodes;
    const pco_ticks *deadlines = run->deadlines;
    const node_list watched = group->watched;
    pco_ticks first = PCO_NEVER;
    for (uint32_t i = 0; i < watched.count; i++) {
        pco_ticks top = deadlines[watched.nodes[i]];
        pco_ticks half = top - PCO_HALF_PERIOD;
        if (G_UNLIKELY(!nodes[watched.nodes[i]].is_plain)) {
            const crossings *known =
                crossings_of(run, watched.nodes[i], &group->known_crossings[i]);
            top = known->top;
            half = known->half;
        }
        first = MIN(first, half > now ? half : top);
    }
    return first;
}

void pco_group_imagine(pco_group *group, uint32_t member)
{
    if (!group_has_member(group, member)) {
        return;
    }
    group_member_at(group, member)->imagined++;
    group->imagined++;
}

static void forget_times(pco_group *group)
{
    for (uint32_t member = 0; member < group->members->len; member++) {
        group->imagined_at[member] = PCO_NEVER;
    }
}

static pco_ticks *imagined_times(pco_group *group)
{
    if (group->imagined_at == NULL) {
        group->imagined_at = g_new(pco_ticks, group->members->len);
        forget_times(group);
    }
    return group->imagined_at;
}

void pco_group_imagine_at(pco_group *group, uint32_t member, pco_ticks time)
{
    if (!group_has_member(group, member)) {
        return;
    }
    const bool attacks =
        group->run->nodes[group_member_at(group, member)->node].role == NODE_ATTACKING;
    imagined_times(group)[member] = attacks ? time : PCO_NEVER;
}

static lookahead *copies_of(pco_group *group)
{
    if (group->copies == NULL) {
        g_autofree uint32_t *nodes = g_new(uint32_t, group->members->len);
        for (uint32_t member = 0; member < group->members->len; member++) {
            nodes[member] = group_member_at(group, member)->node;
        }
        group->copies =
            lookahead_new(group->run, &group->watched, &(node_list){nodes, group->members->len});
    }
    return group->copies;
}

const pco_outlook *pco_group_look_ahead(pco_group *group)
{
    if (pco_group_watched_count(group) == 0) {
        return NULL;
    }
    return lookahead_all(copies_of(group), imagined_times(group));
}

pco_ticks pco_group_delay_of(pco_group *group, uint32_t watched)
{
    if (watched >= pco_group_watched_count(group)) {
        return 0;
    }
    return lookahead_one(copies_of(group), imagined_times(group), watched);
}

void pco_group_forget(pco_group *group)
{
    if (group == NULL) {
        return;
    }
    if (group->imagined_at != NULL) {
        forget_times(group);
    }
    for (uint32_t i = 0; group->imagined > 0; i++) {
        attacker_node *member = group_member_at(group, i);
        group->imagined -= member->imagined;
        member->imagined = 0;
    }
}

static uint32_t count_ready(const pco_group *group)
{
    uint32_t ready = 0;
    for (uint32_t member = 0; member < group->members->len; member++) {
        ready += pco_group_is_ready(group, member);
    }
    return ready;
}

/* Whether so many pulses would move no watched node. Against a rule that resists attack this is the
 * usual answer, so the rules' promises are tried first, and forecasts only after them. */
static bool is_harmless(pco_group *group, uint32_t pulses)
{
    if (pulses > group->ignored) {
        group->ignored = MAX(pulses, group->members->len);
        group->ignored_until =
            forecaster_ignored_until(group->forecasts, group->watched, group->ignored);
    }
    if (group->run->now + 1 < group->ignored_until) {
        return true;
    }
    if (pulses > group->foreseen) {
        /* Covering one more pulse means making the forecast again. The attacker will probably try
         * all its ready members next, so cover them now. */
        const uint32_t ready = count_ready(group);
        group->foreseen = MAX(MAX(pulses, ready), 2 * group->foreseen);
        group->harmless = forecaster_cover(group->forecasts, group->watched, group->foreseen);
    }
    return pulses <= group->harmless;
}

static void count_imagined_pulses(pco_group *group)
{
    uint32_t *pulses = group->pulses;
    memset(pulses, 0, group->watched.count * sizeof *pulses);
    for (uint32_t i = 0; i < group->members->len; i++) {
        const attacker_node member = *group_member_at(group, i);
        for (uint32_t link = 0; member.imagined > 0 && link < member.reaches.count; link++) {
            pulses[member.reaches.nodes[link]] += member.imagined;
        }
    }
}

__attribute__((noinline)) static pco_ticks gain_of(pco_group *group, uint32_t member)
{
    count_imagined_pulses(group);
    const node_list *sees =
        member == PCO_ALL_MEMBERS ? NULL : &group_member_at(group, member)->sees;
    const uint32_t count = sees == NULL ? group->watched.count : sees->count;
    pco_ticks *before = group->before;
    pco_ticks *after = group->after;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t place = sees == NULL ? i : sees->nodes[i];
        const uint32_t pulses = group->pulses[place];
        const forecast *known = &group->forecasts->of_node[group->watched.nodes[place]];
        before[i] = forecast_phase(known, 0);
        after[i] = forecast_phase(known, pulses);
    }
    if (sees == NULL && group->arc_before < 0) {
        group->arc_before = arc_containing(before, count).length;
    }
    return arc_containing(after, count).length -
           (sees == NULL ? group->arc_before : arc_containing(before, count).length);
}

pco_ticks pco_group_gain(pco_group *group, uint32_t member)
{
    const bool is_none = !group_has_member(group, member == PCO_ALL_MEMBERS ? 0 : member) ||
                         is_harmless(group, group->imagined);
    return is_none ? 0 : gain_of(group, member);
}
