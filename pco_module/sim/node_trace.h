/* What a node does, as events of the open instant. */
#ifndef PCO_SIM_NODE_TRACE_H
#define PCO_SIM_NODE_TRACE_H

#include "sim/state.h"

/* Fills in the event's time and node. */
void node_trace(simulator *run, uint32_t node, pco_event event);

/* An event that moves no phase. */
void node_trace_radio(simulator *run, uint32_t node, pco_source source);

void node_trace_step(simulator *run, uint32_t node, const node_step *step);

/* Hands the events to the observers. Returns false if one of them asks to stop. */
bool node_trace_flush(simulator *run);

#endif
