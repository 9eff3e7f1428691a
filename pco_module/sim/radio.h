/* A node's radio: when its frames leave, when it sleeps, and the current that it draws. */
#ifndef PCO_SIM_RADIO_H
#define PCO_SIM_RADIO_H

#include "sim/state.h"

/* All but radio_finish are for runs that have `radios`. */

/* The node starts, stops or turns attacker: a frame that waits is dropped. */
void radio_change_role(simulator *run, uint32_t node, node_role role);

/* The node has a pulse to send. Each returns whether a frame goes on the air now. */
bool radio_request(simulator *run, uint32_t node);
bool radio_wake(simulator *run, uint32_t node);

/* After the steps of a node that may sleep. */
void radio_follow_oscillator(simulator *run, uint32_t node);

/* Fills in the result's duty cycle and current, after the measures. */
void radio_finish(simulator *run);

#endif
