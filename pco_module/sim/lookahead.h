/* Runs copies of a group's victims forward: the nodes that it watches, and those that they hear.
 * The copies take the same steps as the nodes. Every pulse arrives, after the middle delay. */
#ifndef PCO_SIM_LOOKAHEAD_H
#define PCO_SIM_LOOKAHEAD_H

#include "sim/state.h"

typedef struct lookahead lookahead;

lookahead *lookahead_new(const simulator *run, const node_list *watched, const node_list *members);
void lookahead_free(lookahead *self);

/* `sends` has a time for each member, or PCO_NEVER. */
const pco_outlook *lookahead_all(lookahead *self, const pco_ticks *sends);
pco_ticks lookahead_one(lookahead *self, const pco_ticks *sends, uint32_t watched);

#endif
