/* Predicts what an attack would do over the next periods, by a small simulation within the run.
 *
 * It copies the nodes that a group watches, and the nodes that those hear. A "rollout" runs the
 * copies forward from the present, with their own rules and timers. No pulse is lost in it, and
 * each takes the middle of the network's delays. The first rollout of an instant has no attack, and
 * gives the "unharmed" firings against which an attack is measured.
 *
 * lookahead_all rolls out all copies under the attack, so they also disturb each other.
 * lookahead_one is far cheaper: it rolls out one copy, which hears the attack and the pulses that
 * the others sent in the unharmed rollout. */
#ifndef PCO_SIM_LOOKAHEAD_H
#define PCO_SIM_LOOKAHEAD_H

#include "sim/state.h"

typedef struct lookahead lookahead;

lookahead *lookahead_new(const simulator *run, const node_list *watched, const node_list *members);
void lookahead_free(lookahead *self);

/* `sends` gives the tick of each member's one pulse, or PCO_NEVER. */
const pco_outlook *lookahead_all(lookahead *self, const pco_ticks *sends);
pco_ticks lookahead_one(lookahead *self, const pco_ticks *sends, uint32_t watched);

#endif
