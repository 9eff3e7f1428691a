/* What the paper's proofs assume of every network: a close start, and no fault but the attackers.
 */
#ifndef PCO_SCENARIO_ASSUMPTIONS_H
#define PCO_SCENARIO_ASSUMPTIONS_H

#include "scenario/node_draws.h"

/* Appends a sentence for each assumption that the plan breaks. `draws` is of the plan's run. */
void assumptions_check(const pco_plan *plan, const node_draws *draws, GPtrArray *reasons);

#endif
