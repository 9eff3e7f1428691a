#include "sim/forecast.h"

void forecaster_init(forecaster *forecasts, simulator *run)
{
    size_t state_room = sizeof(pco_ticks);
    for (uint32_t i = 0; i < run->plan->profile_count; i++) {
        state_room = MAX(state_room, rule_state_room(run->profiles[i].rule));
    }
    *forecasts = (forecaster){.run = run,
                              .of_node = g_new0(forecast, run->plan->info.nodes),
                              .state = g_malloc(state_room),
                              .settled_state = g_malloc(state_room)};
}

void forecaster_clear(forecaster *forecasts)
{
    for (uint32_t node = 0; node < forecasts->run->plan->info.nodes; node++) {
        g_free(forecasts->of_node[node].after);
    }
    g_free(forecasts->of_node);
    g_free(forecasts->state);
    g_free(forecasts->settled_state);
    g_free(forecasts->overwritten);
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

uint32_t forecaster_cover(forecaster *forecasts, node_list nodes, uint32_t pulses)
{
    if (pulses > forecasts->overwritten_room) {
        forecasts->overwritten_room = pulses;
        forecasts->overwritten = g_renew(pco_ticks, forecasts->overwritten, pulses);
    }
    return pulses == 1 ? cover(forecasts, nodes, 1) : cover(forecasts, nodes, pulses);
}

pco_ticks forecaster_ignored_until(const forecaster *forecasts, node_list nodes, uint32_t pulses)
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
