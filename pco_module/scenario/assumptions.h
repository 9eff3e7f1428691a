/* What the paper's proofs assume of every network: a close start, and no fault but the attackers.
 */
#ifndef PCO_SCENARIO_ASSUMPTIONS_H
#define PCO_SCENARIO_ASSUMPTIONS_H

#include "scenario/cast.h"

/* Appends a sentence for each assumption that the plan breaks. `cast` is of the plan's run. */
void assumptions_check(const pco_plan *plan, const node_cast *cast, GPtrArray *reasons);

#endif
