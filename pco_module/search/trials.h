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
} trial;

GArray *trials_new(void);

/* Adds the runs from `first` up to `end`, not included. */
void trials_add(GArray *trials, const pco_scenario *scenario, const attack *under, uint64_t first,
                uint64_t end, void *user);

/* Runs the trials in order, as far as the budget goes, unless they are free of it. If an attacker's
 * own code fails, its kind gets the failure, its trials are removed, and the others go on. */
pco_status trials_run(search_budget *budget, GArray *trials, bool is_free, pco_error *error);

/* What the space's goal measures. A run that lacks it counts as worse than any number. */
double trial_harm(const trial *done, const attack_space *space);

#endif
