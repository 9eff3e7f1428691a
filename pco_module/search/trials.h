/* A trial is one run of a scenario under an attack. */
#ifndef PCO_SEARCH_TRIALS_H
#define PCO_SEARCH_TRIALS_H

#include "search/attack.h"

typedef struct {
    const pco_scenario *scenario;
    const attack *attack; /* or NULL for the scenario as it is */
    uint64_t run;
    void *user;

    bool is_done;
    bool is_unsuitable; /* every number of the result is then NaN or 0 */
    pco_result result;
    double period_shift; /* how far period_ratio is from the rule's own period, or NaN */

    /* Of a script: the logarithm of the arc, summed over the run. Many scripts do no harm at all by
     * the goal, and this shows which of them at least kept the nodes apart for longer. */
    double disturbance;
} trial;

GArray *trials_new(void);

/* Adds the runs from `first` up to `end`, not included. */
void trials_add(GArray *trials, const pco_scenario *scenario, const attack *under, uint64_t first,
                uint64_t end, void *user);

typedef enum {
    TRIALS_FREE = 1,           /* the budget neither limits nor counts them */
    TRIALS_OF_SCRIPTS = 2,     /* they run on the budget's engine, and get their `disturbance` */
    TRIALS_UNTIL_UNSYNCED = 4, /* they end with the first whose verdict is not-synchronized */
} trial_flags;

/* Runs the trials in order, as far as the budget goes. If an attacker's own code fails, its kind
 * gets the failure, its trials are removed, and the others go on. */
pco_status trials_run(search_budget *budget, GArray *trials, uint32_t flags, pco_error *error);

/* What the space's goal measures. A run that lacks it counts as worse than any number. */
double trial_harm(const trial *done, const attack_space *space);

#endif
