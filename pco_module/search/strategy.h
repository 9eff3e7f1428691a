/* A strategy of attack: an attacker, its values and its places. */
#ifndef PCO_SEARCH_STRATEGY_H
#define PCO_SEARCH_STRATEGY_H

#include "search/trials.h"
#include "search/tunables.h"

#include <pco/plan.h>

/* Worse than any number that a run gives. */
#define HARM_WITHOUT_VALUE 1e30

typedef struct {
    const pco_attacker *attacker;
    tunable_set tunables;
    char *failure; /* how its own code failed, after which it is left out */
} attacker_kind;

/* What the searches of one network share. */
typedef struct {
    const pco_plan *network;
    uint32_t count;    /* of attacking nodes, at least 1 */
    bool keeps_places; /* the scenario's own attackers are the ones; else places are searched */
    GArray *kinds;     /* of attacker_kind */

    /* What to make largest; NaN counts as HARM_WITHOUT_VALUE. */
    double (*harm)(const pco_result *result, const void *user);
    const void *user;

    /* A move of the period that is worth finding too, as a share of it; 0 for none. */
    double period_tolerance;
} strategy_space;

/* Fills in `kinds` with the attacker named `only`, or for NULL with each that needs no input.
 * `wishes` are ranges of the user's, which replace an attacker's own. */
pco_status strategy_space_add_attackers(strategy_space *space, const pco_scenario *scenario,
                                        const char *only, const pco_tunable *wishes,
                                        uint32_t wish_count, pco_error *error);
void strategy_space_clear(strategy_space *space);

static inline attacker_kind *strategy_kind(const strategy_space *space, uint32_t index)
{
    return &g_array_index(space->kinds, attacker_kind, index);
}

/* As against by the deployment. */
bool scenario_is_set_by_call(const pco_scenario *scenario, const char *name);

/* The user's `period-tolerance`, or else 1%. */
double strategy_period_tolerance(const pco_scenario *scenario, const pco_plan_info *info);

double strategy_harm(const strategy_space *space, const pco_result *result);

/* Its cycle_ratio. */
double period_of(const pco_result *result);

/* How far a mean cycle_ratio is from the unharmed one, as a share of that. Nodes that were kept
 * from firing count as 1. */
double period_move(double period, double unharmed_period);

typedef struct {
    uint32_t kind;
    tunable_point point;
    uint32_t nodes[]; /* in rising order */
} strategy;

size_t strategy_size(const strategy_space *space);

/* A copy of `scenario` under the attack, which is stealthy. `words`, unless it is NULL, gets a text
 * that tells strategies apart. */
pco_scenario *strategy_apply(const strategy_space *space, const strategy *attack,
                             const pco_scenario *scenario, GString *words);

/* Runs trials whose scenarios are under attack. If the code of an attacker fails, that attacker is
 * left out from then on, and its trials are removed. */
pco_status strategy_trials_run(strategy_space *space, trial_runner *runner, GArray *trials,
                               pco_error *error);

#endif
