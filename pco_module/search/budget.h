/* What a search may spend, and the one way to spend it: batches of runs on worker processes. No run
 * is made in the caller, so a plug-in that crashes or sticks becomes a failure with a message. */
#ifndef PCO_SEARCH_BUDGET_H
#define PCO_SEARCH_BUDGET_H

#include "base/handles.h"
#include "jobs/workers.h"

typedef struct {
    uint32_t jobs; /* 0 for one a core */
    pco_engine engine;
    uint64_t run_limit; /* 0 for none, as for the next */
    double time_limit;  /* seconds */
    pco_progress_callback progress;
    void *user;

    /* A comparison must give every rule the same rounds, so no limit cuts its batches short; it
     * asks between rounds. It also keeps time back for the runs that judge the rules afterwards. */
    bool finishes_batches;
    double reserved_runs;
    double share_of_rounds; /* where a number of rounds is the limit */

    /* Where several searches follow each other, the progress covers them all. */
    uint32_t searches_before;
    uint32_t searches_after;

    int64_t started; /* microseconds */
    uint64_t runs;   /* that count against the limit */
    uint64_t free_runs;
    double share_shown;
    bool was_stopped;    /* by the progress callback */
    bool lacks_workers;  /* the last batch failed through no fault of a run */
    pco_error objection; /* of the latest run whose values did not suit its rule or attacker */
} search_budget;

typedef struct {
    job_task task;
    void *work;
    uint64_t count;
    bool is_free; /* the budget neither limits nor counts it */

    /* The batch ends with the first output for which this holds. It may be NULL. */
    bool (*is_hit)(const void *work, const void *output);
} search_batch;

/* By the limit that is nearest. It may pass 1. */
double budget_share_spent(const search_budget *self);

static inline bool budget_remains(const search_budget *self)
{
    return budget_share_spent(self) < 1;
}

/* Gives the outputs of the first tasks in order, up to the end of the budget, a hit or a failure.
 * That of a task which gave PCO_UNSUITABLE is NULL. Returns PCO_STOPPED only if the progress
 * callback asked for that. */
pco_status budget_run(search_budget *self, const search_batch *batch, GPtrArray **outputs,
                      pco_error *error);

/* Runs one free task. The caller frees its output with g_free. */
pco_status budget_run_one(search_budget *self, job_task task, void *work, void **output,
                          pco_error *error);

/* The failure of a search whose time was up before it had tested anything. */
pco_status budget_fail_unspent(const search_budget *self, pco_error *error);

static inline void output_append(GByteArray *output, const void *data, size_t size)
{
    g_byte_array_append(output, data, (guint)size);
}

#endif
