/* The steps that make a plan from a scenario, in their order. */
#ifndef PCO_SCENARIO_BUILDER_H
#define PCO_SCENARIO_BUILDER_H

#include "scenario/basis.h"
#include "scenario/plan.h"

#define NO_NODE UINT32_MAX

/* Takes the radio and the path loss from the run-wide values, once those are read. */
pco_status radio_read(pco_plan *plan, pco_error *error);

/* The first of these sets the flag in `is_attacker` of each node that attacks. There is room in it
 * for every host, as the number of nodes is not yet known. */
pco_status builder_choose_nodes(pco_plan *plan, bool *is_attacker, pco_error *error);
pco_status builder_make_profiles(pco_plan *plan, const bool *is_attacker, pco_error *error);

/* Does all that depends on the links, and calls the next two. `cache` may be NULL. */
pco_status plan_connect(pco_plan *plan, network_cache *cache, pco_error *error);

/* Works out compensation=auto, and where in the period a node's listening window lies. */
pco_status radio_fit_to_links(pco_plan *plan, pco_error *error);

/* Sets the rule's period, the judge and both tolerances. `loses` says whether any link loses
 * pulses. Every command takes the terms of the verdict from the plan. */
void verdict_choose_terms(pco_plan *plan, bool loses);

void builder_warn(const pco_plan *plan);

#endif
