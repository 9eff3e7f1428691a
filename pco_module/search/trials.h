/* Runs of scenarios on the worker pool. Even the plans are made there, so no code of a plug-in runs
 * in the caller. */
#ifndef PCO_SEARCH_TRIALS_H
#define PCO_SEARCH_TRIALS_H

#include <glib.h>
#include <pco/result.h>
#include <pco/scenario.h>

typedef struct {
    uint32_t jobs;
    uint64_t runs;            /* so far */
    uint64_t limit;           /* on those; 0 for none */
    bool (*tick)(void *user); /* as for a job_batch */
    void *user;
    pco_error objection; /* of the last run that did not suit its rule */
    bool lacks_workers;  /* the last batch failed through no fault of a run */
} trial_runner;

typedef struct {
    const pco_scenario *scenario;
    uint64_t run;
    void *user;

    bool is_done;
    bool is_unsuitable; /* then every number of the result is NaN or 0 */
    pco_result result;
} trial;

GArray *trials_new(void);

/* Adds the runs from `first` up to `end`, not included. */
void trials_add(GArray *trials, const pco_scenario *scenario, uint64_t first, uint64_t end,
                void *user);

/* Stops at the first run that fails, which is then the first that is not done. At the limit it
 * gives PCO_STOPPED. */
pco_status trials_run(trial_runner *runner, GArray *trials, pco_error *error);

/* NULL if all are done. */
const trial *trials_first_undone(const GArray *trials);

#endif
