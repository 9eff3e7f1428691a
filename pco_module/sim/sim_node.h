/* The steps of one node within an instant: start or stop, timer, firing, pulses, settle. */
#ifndef PCO_SIM_SIM_NODE_H
#define PCO_SIM_SIM_NODE_H

#include "sim/simulator.h"

/* The node is down, and its first deadline is its start. */
void sim_node_reset(simulator *run, uint32_t node);

/* Takes the steps that come before the pulses. */
void simulator_wake(simulator *run, uint32_t node);

void sim_node_settle(simulator *run, uint32_t node);

/* Works out the node's deadline during simulator_close, and lists it for the engine. */
void sim_node_reschedule(simulator *run, uint32_t node);

/* The rare parts of simulator_hear. */
void sim_node_hear_in_full(simulator *run, uint32_t node, uint32_t pulses, bool is_legitimate);
void sim_node_take_reaction(simulator *run, uint32_t node, const pco_reaction *reaction);

static inline void sim_node_touch(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    if (run->lists_touches && !self->is_touched) {
        self->is_touched = true;
        run->touched.nodes[run->touched.count++] = node;
    }
}

/* Of a legitimate node that is not due. */
static inline pco_ticks sim_node_phase(const simulator *run, uint32_t node)
{
    const pco_view *view = &run->nodes[node].node.view;
    return view->phase + clock_read(&run->clocks[node], run->now) - view->now;
}

/* Tells the meter if the phase moved. */
static inline void sim_node_publish(simulator *run, uint32_t node, pco_ticks offset)
{
    sim_node *self = &run->nodes[node];
    if (offset != self->offset) {
        self->offset = offset;
        phase_table_note(&run->measures.phases, node, offset);
    }
}

static inline const pco_ticks *record_entry(const pco_record *record, uint32_t age)
{
    return &record->times[record->next - age + (record->next < age ? record->capacity : 0)];
}

/* Hints that a node will hear a pulse: the first some way ahead, and the second nearer to it.
 * GCC drops a call that only prefetches, unless it is inlined first. */
G_ALWAYS_INLINE static inline void simulator_prefetch_node(const simulator *run, uint32_t node)
{
    __builtin_prefetch(&run->nodes[node].node.view);
    __builtin_prefetch(&run->nodes[node].offset);
    __builtin_prefetch(&run->deadlines[node]);
    __builtin_prefetch(&run->measures.phases.offsets[node]);
}

/* A rule's windows end somewhere between the newest pulse and the detector's. */
G_ALWAYS_INLINE static inline void simulator_prefetch_memory(const simulator *run, uint32_t node)
{
    const oscillator *core = &run->nodes[node].node;
    const pco_record *record = &core->view.record;
    const uint32_t in_degree = record->capacity / 2;
    __builtin_prefetch(core->state);
    __builtin_prefetch(&record->times[record->next]);
    __builtin_prefetch(record_entry(record, in_degree / 8));
    __builtin_prefetch(record_entry(record, in_degree - in_degree / 4));
    __builtin_prefetch(record_entry(record, in_degree));
}

/* `pulses` arrive together. Only an attacker can tell whether their senders are legitimate.
 * Returns the node's new deadline.
 *
 * This is the innermost loop of a run: sim_node_hear_in_full, less what a plain node never needs.
 */
G_ALWAYS_INLINE static inline pco_ticks simulator_hear(simulator *run, uint32_t node,
                                                       uint32_t pulses, bool is_legitimate)
{
    sim_node *self = &run->nodes[node];
    oscillator *core = &self->node;
    pco_ticks *deadline = &run->deadlines[node];
    const pco_ticks now = run->now;
    const bool detected = oscillator_would_detect(core, now, pulses);
    if (G_UNLIKELY(!self->is_plain || (detected && pulses > 1))) {
        sim_node_hear_in_full(run, node, pulses, is_legitimate);
        return *deadline;
    }
    run->result.deliveries += pulses;
    run->result.alarms += detected;
    oscillator_advance(core, now);
    pco_ticks phase = 0;
    do {
        const pco_reaction reaction = core->rule->pulse(core->state, &core->view);
        if (G_UNLIKELY(!reaction_is_routine(&reaction))) {
            sim_node_take_reaction(run, node, &reaction);
            phase = core->view.phase;
            continue;
        }
        core->view.phase = phase = reaction.phase;
        if (pulses > 1 && (reaction.actions & PCO_FINAL) != 0) {
            oscillator_record_many(core, pulses);
            break;
        }
        oscillator_record(core);
    } while (--pulses > 0);
    sim_node_touch(run, node);
    const pco_ticks offset = pco_wrap(phase - now);
    if (G_LIKELY(phase_table_slide(&run->measures.phases, node, offset))) {
        self->offset = offset;
    } else {
        sim_node_publish(run, node, offset);
    }
    return *deadline = now + (PCO_PERIOD - phase);
}

#endif
