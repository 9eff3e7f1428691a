/* Where attackers may be under `local-attackers`, by the links at time 0. */
#ifndef PCO_SCENARIO_PLACEMENT_H
#define PCO_SCENARIO_PLACEMENT_H

#include "scenario/plan.h"

/* These three speak of the nodes that they are given, and ignore the plan's own attackers. */

/* Whether no other node hears more of these than local-attackers allows. */
bool placement_is_allowed(const pco_plan *plan, const uint32_t *nodes, uint32_t count);

/* Takes nodes from `order` (all the plan's nodes), in turn, passing over those that would break the
 * limit, until it has `count`. Returns how many it got. */
uint32_t placement_take(const pco_plan *plan, const uint32_t *order, uint32_t count,
                        uint32_t *nodes);

/* Some allowed placement of `count`, the same for every call; if none is found, PCO_BAD_INPUT with
 * a message that says how many could be placed. */
pco_status placement_find(const pco_plan *plan, uint32_t count, uint32_t *nodes, pco_error *error);

/* An error unless the plan's named attackers keep the limit, and leave room for its random ones. */
pco_status placement_check(const pco_plan *plan, pco_error *error);

/* The random attackers of a run, for a plan that passed that check. */
void placement_draw(const pco_plan *plan, uint64_t run, uint32_t *nodes);

#endif
