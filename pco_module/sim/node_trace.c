#include "sim/node_trace.h"

#include <string.h>

void node_trace(simulator *run, uint32_t node, pco_event event)
{
    event.time = run->now;
    event.node = node;
    event_buffer_add(&run->trace, &event);
}

void node_trace_radio(simulator *run, uint32_t node, pco_source source)
{
    if (event_buffer_wants(&run->trace, source)) {
        const pco_ticks phase =
            run->nodes[node].role == NODE_LEGITIMATE ? sim_node_phase(run, node) : PCO_NO_PHASE;
        node_trace(run, node, (pco_event){.source = source, .phase_before = phase, .phase = phase});
    }
}

static void trace_alarm(simulator *run, uint32_t node, pco_ticks phase, const char *reason)
{
    node_trace(
        run, node,
        (pco_event){
            .source = PCO_SOURCE_ALARM, .phase_before = phase, .phase = phase, .reason = reason});
}

void node_trace_step(simulator *run, uint32_t node, const node_step *step)
{
    const pco_reaction *reaction = &step->reaction;
    const pco_event event = {.phase_before = step->phase_before,
                             .phase = reaction->phase,
                             .reason = reaction->reason,
                             .is_top = step->kind == STEP_TOP};
    pco_event firing = event;
    if (step->kind == STEP_PULSE) {
        pco_event answer = event;
        answer.source = (reaction->actions & PCO_IGNORE) != 0 ? PCO_SOURCE_IGNORE : PCO_SOURCE_JUMP;
        answer.tally_count = step->tally_count;
        memcpy(answer.tallies, step->tallies, step->tally_count * sizeof *step->tallies);
        node_trace(run, node, answer);
        firing.phase_before = reaction->phase;
    }
    if (step->is_detected) {
        trace_alarm(run, node, reaction->phase, "more pulses than the in-degree in half a period");
    }
    const bool sends = (reaction->actions & PCO_SEND) != 0;
    if (sends || firing.phase != firing.phase_before) {
        firing.source = sends ? PCO_SOURCE_FIRE : PCO_SOURCE_MOVE;
        node_trace(run, node, firing);
    }
    if ((reaction->actions & PCO_ALARM) != 0) {
        trace_alarm(run, node, reaction->phase, reaction->reason);
    }
}
