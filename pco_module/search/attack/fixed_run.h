/* One run of a user's scenario, with every draw pinned and no attacker, for attacks to be tried on.
 */
#ifndef PCO_SEARCH_ATTACK_FIXED_RUN_H
#define PCO_SEARCH_ATTACK_FIXED_RUN_H

#include "scenario/export.h"
#include "search/attack/script.h"
#include "search/budget.h"

typedef struct {
    pco_result result;
    double openness; /* rises with how wide the arc was, and for how long, on a scale of ratios */
} damage;

typedef struct {
    search_budget *budget;
    const pco_scenario *given;
    attack_script *own; /* where its own attackers stand */
    pco_plan *honest;
    pco_scenario *pinned;
    pco_result unharmed;
} fixed_run;

/* Makes the run without attackers, outside the budget. Clear it even after a failure. */
pco_status fixed_run_init(fixed_run *self, const pco_scenario *scenario, search_budget *budget,
                          pco_error *error);
void fixed_run_clear(fixed_run *self);

/* Refuses a number of attackers that leaves no two legitimate nodes. */
pco_status fixed_run_admit(const fixed_run *self, uint32_t attackers, pco_error *error);

/* The run with the script's attackers. */
pco_status fixed_run_scenario(const fixed_run *self, const attack_script *script,
                              pco_scenario **scenario, pco_error *error);

/* Runs any scenario in a worker, outside the budget. */
pco_status fixed_run_measure(const fixed_run *self, const pco_scenario *scenario,
                             pco_result *result, pco_error *error);

/* These two are for a worker. Recording replaces the script's times by those at which its members
 * send in `attacked`. */
pco_status fixed_run_record(const fixed_run *self, const pco_scenario *attacked,
                            attack_script *script, pco_error *error);
pco_status fixed_run_play(const fixed_run *self, const attack_script *script, damage *done,
                          pco_error *error);

#endif
