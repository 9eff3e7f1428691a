/* Forecasts: the phase that a node would have if 1, 2, 3... pulses reached it on the next tick.
 *
 * A forecast runs the node's own rule on a copy of its state, one pulse at a time, so it is right
 * for any rule. Pulses are identical, and therefore one forecast of a node serves all the attackers
 * that ask about the same tick. It stops at the number of pulses that was asked for, or earlier if
 * the rule declares with PCO_FINAL that more would change nothing. Copying the node's pulse record
 * would cost more than the rest, so the copy writes to the real record, which is then restored.
 *
 * pco_group_gain counts the imagined pulses that would reach each watched node, looks that count up
 * in the node's forecast, and compares the arc of those phases with the arc without an attack. */
#include "sim/group.h"

#define FORECAST_ANY_COUNT UINT32_MAX

typedef struct {
    pco_ticks for_tick;
    uint32_t covers;   /* it holds for up to this many pulses, or for FORECAST_ANY_COUNT */
    uint32_t harmless; /* up to this many leave the phase at `before` */
    uint32_t pulses;   /* more pulses than this give the same phase as this many */
    uint32_t room;
    pco_ticks before;
    pco_ticks *after; /* after[n - 1] is the phase after n pulses, for n above `harmless` */
} forecast;

/* The ticks at which a node reaches pi and 2 pi, cached with the values that they came from. */
typedef struct {
    pco_ticks own_top;
    local_clock clocks[2]; /* the crystal, and the node's steered clock */
    pco_ticks half;
    pco_ticks top;
} crossings;

struct forecaster {
    simulator *run;
    forecast *of_node;
    crossings *known_crossings; /* for each node */

    /* Scratch space for the forecast that is being made. */
    void *state;
    void *settled_state;
    pco_ticks *overwritten; /* the entries of the node's record that it must put back */
    uint32_t overwritten_room;

    /* Scratch space for a gain: the pulses that reach each node, and two lists of phases. */
    uint32_t *pulses;
    pco_ticks *before;
    pco_ticks *after;
};

forecaster *forecaster_new(simulator *run)
{
    const uint32_t nodes = run->plan->info.nodes;
    size_t state_room = sizeof(pco_ticks);
    for (uint32_t i = 0; i < run->plan->profile_count; i++) {
        state_room = MAX(state_room, rule_state_room(run->profiles[i].rule));
    }
    forecaster *forecasts = g_new(forecaster, 1);
    *forecasts = (forecaster){.run = run,
                              .of_node = g_new0(forecast, nodes),
                              .known_crossings = g_new0(crossings, nodes),
                              .state = g_malloc(state_room),
                              .settled_state = g_malloc(state_room),
                              .pulses = g_new0(uint32_t, nodes),
                              .before = g_new(pco_ticks, nodes),
                              .after = g_new(pco_ticks, nodes)};
    return forecasts;
}

void forecaster_free(forecaster *forecasts)
{
    for (uint32_t node = 0; node < forecasts->run->plan->info.nodes; node++) {
        g_free(forecasts->of_node[node].after);
    }
    g_free(forecasts->of_node);
    g_free(forecasts->known_crossings);
    g_free(forecasts->state);
    g_free(forecasts->settled_state);
    g_free(forecasts->overwritten);
    g_free(forecasts->pulses);
    g_free(forecasts->before);
    g_free(forecasts->after);
    g_free(forecasts);
}

/* Puts back the entries that the last `count` pulses took, newest first. */
static inline void unrecord(pco_record *record, const pco_ticks *overwritten, uint32_t count)
{
    while (count > 0) {
        record->next = (record->next == 0 ? record->capacity : record->next) - 1;
        record->times[record->next] = overwritten[--count];
    }
}

static inline void note_harm(forecast *known, uint32_t count, pco_ticks phase)
{
    if (G_UNLIKELY(known->room < count)) {
        known->room = 2 * count;
        known->after = g_renew(pco_ticks, known->after, known->room);
    }
    known->after[count - 1] = phase;
    known->pulses = count;
}

/* Returns whether the forecast goes on. */
static inline bool note_pulse(forecast *known, uint32_t count, pco_ticks phase, uint32_t actions,
                              uint32_t wanted)
{
    const uint32_t covers = (actions & PCO_FINAL) != 0 ? FORECAST_ANY_COUNT : count;
    known->covers = covers;
    if (G_LIKELY(phase == known->before && (count == 1 || known->harmless == count - 1))) {
        known->harmless = covers;
    } else {
        known->harmless = count == 1 ? 0 : known->harmless;
        note_harm(known, count, phase);
    }
    return count < wanted && covers == count;
}

/* The phase once the instant has settled. The forecast goes on from `copy`, so another settles. */
static pco_ticks settled_phase(const forecaster *forecasts, const oscillator *copy)
{
    if (copy->rule->settle == NULL) {
        return pco_wrap(copy->view.phase);
    }
    oscillator settled;
    oscillator_copy(&settled, copy, forecasts->settled_state);
    oscillator_settle(&settled, NULL);
    return pco_wrap(settled.view.phase);
}

__attribute__((noinline)) static void make(const forecaster *forecasts, uint32_t node,
                                           uint32_t wanted)
{
    const simulator *run = forecasts->run;
    forecast *known = &forecasts->of_node[node];
    const pco_ticks crystal = sim_node_clock(run, node, known->for_tick);
    oscillator copy;
    oscillator_copy(&copy, &run->nodes[node].node, forecasts->state);
    oscillator_wake(&copy, crystal, NULL);
    known->before = run->deadlines[node] == known->for_tick ? settled_phase(forecasts, &copy)
                                                            : pco_wrap(copy.view.phase);
    pco_record *record = &copy.view.record;
    uint32_t recorded = 0;
    for (uint32_t count = 1, goes_on = true; goes_on; count++) {
        forecasts->overwritten[recorded] = record->times[record->next];
        const node_outcome outcome = oscillator_hear(&copy, crystal, 1, NULL);
        recorded += outcome.heard;
        goes_on =
            note_pulse(known, count, settled_phase(forecasts, &copy), outcome.actions, wanted);
    }
    unrecord(record, forecasts->overwritten, recorded);
}

/* A faster `make` for a plain oscillator that is not due. A routine reaction changes so few fields
 * that the oscillator itself is run, and restored. Returns false if a reaction was not routine. */
G_ALWAYS_INLINE static inline bool make_plain(const forecaster *forecasts, oscillator *core,
                                              pco_ticks crystal, forecast *known, uint32_t wanted)
{
    const pco_ticks now = core->view.now;
    const pco_ticks phase = core->view.phase;
    void *state = core->state;
    oscillator_move_state(core, forecasts->state);
    oscillator_advance_in_time(core, crystal);
    known->before = core->view.phase;
    pco_record *record = &core->view.record;
    pco_reaction reaction = oscillator_ask(core, true);
    uint32_t recorded = 0;
    while (reaction_is_routine(&reaction) &&
           note_pulse(known, recorded + 1, reaction.phase, reaction.actions, wanted)) {
        forecasts->overwritten[recorded++] = record->times[record->next];
        oscillator_take_routine(core, reaction.phase, true);
        reaction = oscillator_ask(core, true);
    }
    unrecord(record, forecasts->overwritten, recorded);
    core->view.now = now;
    core->view.phase = phase;
    core->state = state;
    return reaction_is_routine(&reaction);
}

G_ALWAYS_INLINE static inline uint32_t cover(forecaster *forecasts, node_list nodes,
                                             uint32_t pulses)
{
    simulator *run = forecasts->run;
    const pco_ticks tick = run->now + 1;
    forecast *of_node = forecasts->of_node;
    uint32_t harmless = pulses;
    for (const uint32_t *node = nodes.nodes; node < nodes.nodes + nodes.count; node++) {
        forecast *known = &of_node[*node];
        if (known->for_tick != tick || (pulses > 1 && known->covers < pulses)) {
            sim_node *self = &run->nodes[*node];
            known->for_tick = tick;
            if (G_UNLIKELY(!self->has_plain_steps || run->deadlines[*node] == tick ||
                           !make_plain(forecasts, &self->node, sim_node_clock(run, *node, tick),
                                       known, pulses))) {
                make(forecasts, *node, pulses);
            }
        }
        harmless = MIN(harmless, known->harmless);
    }
    return harmless;
}

/* Makes the forecasts of these legitimate nodes cover `pulses`, which is at least 1. Returns how
 * many pulses, up to that number, would move none of the nodes. */
__attribute__((noinline)) static uint32_t forecaster_cover(forecaster *forecasts, node_list nodes,
                                                           uint32_t pulses)
{
    if (pulses > forecasts->overwritten_room) {
        forecasts->overwritten_room = pulses;
        forecasts->overwritten = g_renew(pco_ticks, forecasts->overwritten, pulses);
    }
    return pulses == 1 ? cover(forecasts, nodes, 1) : cover(forecasts, nodes, pulses);
}

/* The tick before which the rules of these legitimate nodes promise to ignore `pulses`, as long as
 * no node takes a step. Without such a promise, the result is the next tick or earlier. */
static pco_ticks forecaster_ignored_until(const forecaster *forecasts, node_list nodes,
                                          uint32_t pulses)
{
    const simulator *run = forecasts->run;
    pco_ticks until = PCO_NEVER;
    for (uint32_t i = 0; i < nodes.count && until > run->now + 1; i++) {
        const sim_node *self = &run->nodes[nodes.nodes[i]];
        const oscillator *core = &self->node;
        if (!self->has_plain_steps || core->rule->ignores_until == NULL) {
            return run->now;
        }
        const pco_ticks promised = core->rule->ignores_until(core->state, &core->view, pulses);
        const pco_ticks tick = clock_reaches(&run->clocks[nodes.nodes[i]], promised);
        until = MIN(until, MIN(tick, run->deadlines[nodes.nodes[i]]));
    }
    return until;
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

void pco_group_imagine(pco_group *group, uint32_t member)
{
    if (!group_has_member(group, member)) {
        return;
    }
    group_member_at(group, member)->imagined++;
    group->imagined++;
}

/* Sets the entries of `pulses` for these nodes. The other entries mean nothing. */
static void count_imagined_pulses(const pco_group *group, node_list nodes)
{
    uint32_t *pulses = group->forecasts->pulses;
    const graph *network = group->run->plan->network;
#pragma GCC unroll 4
    for (const uint32_t *node = nodes.nodes; node < nodes.nodes + nodes.count; node++) {
        pulses[*node] = 0;
    }
    for (uint32_t i = 0; i < group->members->len; i++) {
        const attacker_node *member = group_member_at(group, i);
        const uint32_t count = member->imagined;
        if (count > 0 && group_member_attacks(member)) {
            const uint32_t *first_link = &network->first_link[member->node];
            const uint32_t *end = network->listener + first_link[1];
#pragma GCC unroll 4
            for (const uint32_t *to = network->listener + first_link[0]; to < end; to++) {
                pulses[*to] += count;
            }
        }
    }
}

__attribute__((noinline)) static pco_ticks gain_of(pco_group *group, uint32_t member)
{
    const bool is_all = member == PCO_ALL_MEMBERS;
    const node_list seen = is_all ? group->watched : group_member_at(group, member)->sees;
    const forecaster *forecasts = group->forecasts;
    count_imagined_pulses(group, seen);
    for (uint32_t i = 0; i < seen.count; i++) {
        const forecast *known = &forecasts->of_node[seen.nodes[i]];
        const uint32_t pulses = forecasts->pulses[seen.nodes[i]];
        forecasts->before[i] = known->before;
        forecasts->after[i] = pulses <= known->harmless
                                  ? known->before
                                  : known->after[MIN(pulses, known->pulses) - 1];
    }
    if (is_all && group->arc_before < 0) {
        group->arc_before = arc_containing(forecasts->before, seen.count).length;
    }
    return arc_containing(forecasts->after, seen.count).length -
           (is_all ? group->arc_before : arc_containing(forecasts->before, seen.count).length);
}

pco_ticks pco_group_gain(pco_group *group, uint32_t member)
{
    const bool is_none = !group_has_member(group, member == PCO_ALL_MEMBERS ? 0 : member) ||
                         is_harmless(group, group->imagined);
    return is_none ? 0 : gain_of(group, member);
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
            const crossings *known = crossings_of(
                run, watched.nodes[i], &group->forecasts->known_crossings[watched.nodes[i]]);
            top = known->top;
            half = known->half;
        }
        first = MIN(first, half > now ? half : top);
    }
    return group_shown_time(group, first);
}
