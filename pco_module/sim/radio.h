/* A node's radio: when its frames leave, when it sleeps, and the current that it draws. */
#ifndef PCO_SIM_RADIO_H
#define PCO_SIM_RADIO_H

#include "sim/state.h"

/* All of these but radio_finish may be called only if the run has `radios`. */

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

#endif
