/* Numbered tasks on worker processes, with their results in order. So the outcome of a batch does
 * not depend on the number of workers. */
#ifndef PCO_JOBS_BATCH_H
#define PCO_JOBS_BATCH_H

#include <glib.h>
#include <pco/error.h>

typedef struct {
    uint64_t count;
    uint32_t workers; /* 0 for one a core */
    void *work;       /* for the three functions */

    /* Runs in a worker, which sees the caller's memory as it was when the batch began. It appends
     * its result to `output`, which starts empty. It may keep a cache in `work`, but it may also be
     * run again, or in vain. */
    pco_status (*task)(void *work, uint64_t index, GByteArray *output, pco_error *error);

    /* Runs in the caller, for task 0, 1, 2... `output` is aligned for any type. `failure` is NULL
     * unless the task failed, crashed or was stuck; then `size` is 0. Returns false for enough. */
    bool (*take)(void *work, uint64_t index, const void *output, size_t size,
                 const pco_error *failure);

    /* Runs in the caller, first of all and then at least every 50 ms. Returns false to stop. May be
     * NULL. */
    bool (*tick)(void *work);
} job_batch;

/* Gives PCO_OK once all is taken or `take` has had enough, PCO_STOPPED if `tick` asked for that,
 * and PCO_FAILED if no worker can be started. No worker outlives the call. */
pco_status batch_run(const job_batch *batch, pco_error *error);

#endif
