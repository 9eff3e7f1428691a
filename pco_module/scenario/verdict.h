/* The terms on which a plan's runs are judged. Every command takes them from the plan. */
#ifndef PCO_SCENARIO_VERDICT_H
#define PCO_SCENARIO_VERDICT_H

#include "scenario/plan.h"

/* Sets the rule's period, the judge and both tolerances, once the links and their delays are known.
 * `loses` says whether any link loses pulses. */
void verdict_choose_terms(pco_plan *plan, bool loses);

#endif
