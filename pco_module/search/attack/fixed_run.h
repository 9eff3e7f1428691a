/* One run of a user's scenario, with every draw pinned and no attacker, for attacks to be tried on.
 */
#ifndef PCO_SEARCH_ATTACK_FIXED_RUN_H
#define PCO_SEARCH_ATTACK_FIXED_RUN_H

#include "search/attack/script.h"
#include "search/crew.h"
#include "search/find.h"

typedef struct {
    pco_result result;
    double openness; /* rises with how wide the arc was, and for how long, on a scale of ratios */
} damage;

/* Threads may share it. */
typedef struct {
    crew *team;
    const pco_registry *registry;
    pco_plan *given;    /* with the scenario's own attackers */
    attack_script *own; /* where those stand */
    pco_plan *honest;
    deployment *actors;
    pco_topology *network;
    pco_result unharmed;
} fixed_run;

/* Makes the run without attackers, outside the budget. Clear the fixed run even after a failure. */
pco_status fixed_run_init(fixed_run *self, const pco_scenario *scenario, crew *team,
                          pco_error *error);
void fixed_run_clear(fixed_run *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(fixed_run, fixed_run_clear)

/* Refuses a number of attackers that leaves no two legitimate nodes. */
pco_status fixed_run_admit(const fixed_run *self, uint32_t attackers, pco_error *error);

/* These two are for a crew's tasks. Recording replaces the times of an attack by those of the
 * attacker of that name, or with NULL from the scenario's own. */
pco_status fixed_run_record(const fixed_run *self, const char *attack, attack_script *script,
                            pco_error *error);
pco_status fixed_run_play(const fixed_run *self, const attack_script *script, damage *done,
                          pco_error *error);

/* Spells the attack out. Unless the crew was stopped, it checks that the files give `expected`. */
pco_status fixed_run_spell_out(const fixed_run *self, const attack_script *script,
                               const pco_result *expected, const char *comment, pco_scenario **find,
                               pco_error *error);

#endif
