/* Turns what the nodes do into events. The events of an instant are held back until it closes, and
 * then go to the observers in node order, so that the trace is the same on every engine. */
#ifndef PCO_SIM_NODE_TRACE_H
#define PCO_SIM_NODE_TRACE_H

#include "sim/state.h"

/* Fills in the event's time and node. */
void node_trace(simulator *run, uint32_t node, pco_event event);

/* Adds an event that moves no phase, such as a send or a collision. */
void node_trace_radio(simulator *run, uint32_t node, pco_source source);

void node_trace_step(simulator *run, uint32_t node, const node_step *step);

/* Hands the events to the observers. Returns false if one of them asks to stop. */
bool node_trace_flush(simulator *run);

#endif
