/* One node in a run: starts and stops its oscillator, gives it the time of its crystal, and passes
 * on what it does to the engine, the measures and the trace. */
#ifndef PCO_SIM_SIM_NODE_H
#define PCO_SIM_SIM_NODE_H

#include "sim/state.h"

/* What every oscillator of the run reports to. */
node_observer sim_node_observer(simulator *run);

/* The node is down, and its first deadline is its start. */
void sim_node_reset(simulator *run, uint32_t node);

/* Takes the steps that come before the pulses. */
void simulator_wake(simulator *run, uint32_t node);

void sim_node_settle(simulator *run, uint32_t node);

void sim_node_set_deadline(simulator *run, uint32_t node);

/* `pulses` arrive together. Only an attacker can tell whether their senders are legitimate. */
void simulator_hear(simulator *run, uint32_t node, uint32_t pulses, bool is_legitimate);

static inline void sim_node_touch(simulator *run, uint32_t node)
{
    if (G_UNLIKELY(run->lists_touches) && !run->nodes[node].is_touched) {
        run->nodes[node].is_touched = true;
        run->touched.nodes[run->touched.count++] = node;
    }
}

/* Tells the meter that a node has moved. Returns whether that left it nothing to do. */
G_ALWAYS_INLINE static inline bool sim_node_publish(simulator *run, sim_node *self, uint32_t node,
                                                    pco_ticks offset)
{
    self->offset = offset;
    if (meter_try_move(&run->measures, node, offset)) {
        return true;
    }
    meter_move(&run->measures, node, offset);
    return false;
}

/* Of a plain node. */
static inline pco_ticks sim_node_next_top(const sim_node *self)
{
    return self->node.view.now - self->node.view.phase + PCO_PERIOD;
}

static inline const pco_ticks *record_entry(const pco_record *record, uint32_t age)
{
    return &record->times[record->next - age + (record->next < age ? record->capacity : 0)];
}

/* Hints that a node will hear a pulse: the first some way ahead, and the second nearer to it.
 * GCC drops a call that only prefetches, unless it is inlined first. */
G_ALWAYS_INLINE static inline void simulator_prefetch_node(const simulator *run, uint32_t node)
{
    __builtin_prefetch(&run->nodes[node].offset);
    __builtin_prefetch(&run->nodes[node].node.rule);
    __builtin_prefetch(&run->deadlines[node]);
    __builtin_prefetch(&run->measures.phases.offsets[node]);
    if (G_UNLIKELY(run->medium.air != NULL)) {
        __builtin_prefetch(&run->medium.air[node].first_lost);
        __builtin_prefetch(&run->medium.air[node].lost);
        __builtin_prefetch(&run->nodes[node].node.overshoot);
        __builtin_prefetch(&run->clocks[node]);
        __builtin_prefetch(&run->extras[node]);
        __builtin_prefetch(&run->radios[node]);
    }
}

/* A rule's windows end somewhere between the newest pulse and the detector's. */
G_ALWAYS_INLINE static inline void simulator_prefetch_memory(const simulator *run, uint32_t node)
{
    const oscillator *core = &run->nodes[node].node;
    const pco_record *record = &core->view.record;
    const uint32_t in_degree = record->capacity / 2;
    if (G_UNLIKELY(run->medium.air != NULL)) {
        __builtin_prefetch(run->medium.air[node].lost);
    }
    __builtin_prefetch(core->state);
    __builtin_prefetch(&record->times[record->next]);
    __builtin_prefetch(record_entry(record, in_degree / 8));
    __builtin_prefetch(record_entry(record, in_degree - in_degree / 4));
    __builtin_prefetch(record_entry(record, in_degree));
}

/* A plain node's pulse was not routine. */
void sim_node_react(simulator *run, uint32_t node, const pco_reaction *reaction);

/* The most that a pulse can have done. */
typedef enum {
    HEARING_IDLE,  /* it left the deadline alone */
    HEARING_MOVED, /* it left simulator_is_quiet as it was */
    HEARING_EVENTFUL
} hearing;

/* simulator_hear for one pulse, which is the innermost step of a run. */
G_ALWAYS_INLINE static inline hearing simulator_hear_one(simulator *run, uint32_t node,
                                                         bool is_legitimate)
{
    sim_node *self = &run->nodes[node];
    if (G_UNLIKELY(!self->is_plain)) {
        simulator_hear(run, node, 1, is_legitimate);
        return HEARING_EVENTFUL;
    }
    run->result.deliveries++;
    sim_node_touch(run, node);
    oscillator_advance_in_time(&self->node, run->now);
    const pco_reaction reaction = oscillator_ask(&self->node, true);
    const bool moves = reaction.phase != self->node.view.phase;
    if (!oscillator_take_routine(&self->node, &reaction, true)) {
        sim_node_react(run, node, &reaction);
        return HEARING_EVENTFUL;
    }
    if (!moves) {
        return HEARING_IDLE;
    }
    const pco_ticks top = run->deadlines[node] = sim_node_next_top(self);
    return sim_node_publish(run, self, node, pco_wrap(-top)) ? HEARING_MOVED : HEARING_EVENTFUL;
}

#endif
