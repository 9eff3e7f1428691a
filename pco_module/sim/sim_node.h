/* One node in a run. This starts and stops its oscillator, gives it the time of its crystal, and
 * passes on what it does to the engine, the measures and the trace.
 *
 * Most nodes of most runs are "plain": they are legitimate throughout, have a perfect clock and no
 * radio, and their oscillator is plain too (see node/oscillator.h). Their deadline follows from
 * their phase alone, so they take shorter paths through the same steps. */
#ifndef PCO_SIM_SIM_NODE_H
#define PCO_SIM_SIM_NODE_H

#include "sim/state.h"

/* The observer to which every oscillator of the run reports its steps. */
node_observer sim_node_observer(simulator *run);

/* Before a run: leaves the node down, with its start as its first deadline. */
void sim_node_reset(simulator *run, uint32_t node);

/* The node's deadline has come: it changes its role, runs its rule's timer, fires or sends. */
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

/* Tells the meter that a node has moved. Returns true if the move cannot change a measure. */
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

/* simulator_hear for a node that is not plain. */
void sim_node_hear(simulator *run, uint32_t node, uint32_t pulses, bool is_legitimate);

/* Finishes a pulse to a plain node whose rule asked for more than a new phase. */
void sim_node_react(simulator *run, uint32_t node, const pco_reaction *reaction);

/* simulator_hear for one pulse, which is the innermost step of a run. Returns true only if the
 * node's deadline is no earlier, and simulator_is_quiet is as it was. An inlined simulator_hear
 * would cost 3 to 5% of a run more, as it keeps its sums across the call of the rule. */
G_ALWAYS_INLINE static inline bool simulator_hear_one(simulator *run, uint32_t node,
                                                      bool is_legitimate)
{
    sim_node *self = &run->nodes[node];
    if (G_UNLIKELY(!self->is_plain)) {
        sim_node_hear(run, node, 1, is_legitimate);
        return false;
    }
    run->result.deliveries++;
    sim_node_touch(run, node);
    oscillator_advance_in_time(&self->node, run->now);
    const pco_reaction reaction = oscillator_ask(&self->node, true);
    if (G_UNLIKELY(!reaction_is_routine(&reaction))) {
        sim_node_react(run, node, &reaction);
        return false;
    }
    const pco_ticks before = self->node.view.phase;
    const pco_ticks lead = reaction.phase - self->node.view.now;
    if (oscillator_take_routine(&self->node, reaction.phase, true)) {
        run->result.alarms++;
    }
    if (reaction.phase == before) {
        return true;
    }
    run->deadlines[node] = PCO_PERIOD - lead;
    return sim_node_publish(run, self, node, pco_wrap(lead)) && reaction.phase < before;
}

/* radio.c: all of these but radio_finish may be called only if the run has `radios`. */

/* The node starts, stops or turns attacker: a frame that waits is dropped. */
void radio_change_role(simulator *run, uint32_t node, node_role role);

/* radio_request is for a new pulse, and radio_wake for the deadline of a frame that waits. Each
 * returns whether a frame goes on the air now. */
bool radio_request(simulator *run, uint32_t node);
bool radio_wake(simulator *run, uint32_t node);

/* Moves the window in which a sleeping node listens, after its phase has changed. */
void radio_follow_oscillator(simulator *run, uint32_t node);

/* Fills in the result's duty cycle and current, after the measures. */
void radio_finish(simulator *run);

/* Adds an event to the trace, and fills in its time and node. */
void node_trace(simulator *run, uint32_t node, pco_event event);

/* Adds an event that moves no phase, such as a send or a collision. */
void node_trace_radio(simulator *run, uint32_t node, pco_source source);

void node_trace_step(simulator *run, uint32_t node, const node_step *step);

/* Hands the events to the observers. Returns false if one of them asks to stop. */
bool node_trace_flush(simulator *run);

#endif
