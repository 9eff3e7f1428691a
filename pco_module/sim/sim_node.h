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

/* simulator_hear for a node that is not plain. */
void sim_node_hear(simulator *run, uint32_t node, uint32_t pulses, bool is_legitimate);

static inline void sim_node_touch(simulator *run, uint32_t node)
{
    if (G_UNLIKELY(run->lists_touches) && !run->nodes[node].is_touched) {
        run->nodes[node].is_touched = true;
        run->touched.nodes[run->touched.count++] = node;
    }
}

/* Tells the meter where a node is that it knows already. */
static inline void sim_node_publish(simulator *run, sim_node *self, uint32_t node, pco_ticks offset)
{
    if (G_UNLIKELY(!phase_table_slide(&run->measures.phases, node, offset)) &&
        offset != self->offset) {
        phase_table_note(&run->measures.phases, node, offset);
    }
    self->offset = offset;
}

/* After the steps of a plain node. Returns its new deadline. */
G_ALWAYS_INLINE static inline pco_ticks sim_node_finish_plain(simulator *run, sim_node *self,
                                                              uint32_t node, node_outcome outcome)
{
    if (G_UNLIKELY(outcome.alarms != 0)) {
        run->result.alarms += outcome.alarms;
    }
    const pco_ticks lead = self->node.view.phase - self->node.view.now;
    sim_node_publish(run, self, node, pco_wrap(lead));
    return run->deadlines[node] = PCO_PERIOD - lead;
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

/* `pulses` arrive together. Only an attacker can tell whether their senders are legitimate.
 * Returns the node's new deadline. */
G_ALWAYS_INLINE static inline pco_ticks simulator_hear(simulator *run, uint32_t node,
                                                       uint32_t pulses, bool is_legitimate)
{
    sim_node *self = &run->nodes[node];
    if (G_UNLIKELY(!self->is_plain)) {
        sim_node_hear(run, node, pulses, is_legitimate);
        return run->deadlines[node];
    }
    run->result.deliveries += pulses;
    sim_node_touch(run, node);
    return sim_node_finish_plain(
        run, self, node, oscillator_hear_as(&self->node, run->now, pulses, &run->observer, true));
}

#endif
