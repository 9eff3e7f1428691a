/* Turns what the nodes do into events. The events of an instant are held back until it closes, and
 * then go to the observers in node order, so that the trace is the same on every engine. */
#include "base/sort.h"
#include "sim/sim_node.h"
#include <string.h>

static bool is_observed(const simulator *run, pco_source source)
{
    return (run->trace.sources & PCO_SOURCE_BIT(source)) != 0;
}

void node_trace(simulator *run, uint32_t node, pco_event event)
{
    if (is_observed(run, event.source)) {
        GArray *events = run->trace.events;
        event.time = run->now;
        event.node = node;
        run->trace.is_sorted &=
            events->len == 0 || g_array_index(events, pco_event, events->len - 1).node <= node;
        g_array_append_val(events, event);
    }
}

void node_trace_radio(simulator *run, uint32_t node, pco_source source)
{
    if (is_observed(run, source)) {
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

static int by_node(const void *left, const void *right)
{
    return nodes_rising(&((const pco_event *)left)->node, &((const pco_event *)right)->node);
}

bool node_trace_flush(simulator *run)
{
    event_buffer *buffer = &run->trace;
    if (!buffer->is_sorted) {
        /* GLib's sort is stable, which keeps each node's own order. */
        g_array_sort(buffer->events, by_node);
    }
    bool goes_on = true;
    for (uint32_t i = 0; i < buffer->events->len && goes_on; i++) {
        goes_on =
            observers_tell(&run->measures.watchers, &g_array_index(buffer->events, pco_event, i));
    }
    buffer->is_sorted = true;
    g_array_set_size(buffer->events, 0);
    return goes_on;
}
