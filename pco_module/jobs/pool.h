/* Spreads numbered tasks over the workers of this machine and of a cluster's other ranks. */
#ifndef PCO_JOBS_POOL_H
#define PCO_JOBS_POOL_H

#include "jobs/cluster.h"

/* A pool's reports come as they are ready. */
typedef struct {
    const job_cluster *cluster;    /* or NULL; the other ranks are in cluster_serve */
    const uint32_t *worker_counts; /* for each rank */
    uint64_t count;                /* of tasks, at most */
    void *work;
    job_task task;

    /* The next tasks, at most `most` of them. None means that all have been handed out. */
    job (*next)(void *work, uint64_t most);

    /* May keep the report, by setting `*report` to NULL. */
    void (*take)(void *work, job_report **report);

    /* First of all, after reports, and at least every 50 ms. Anything but PCO_OK ends the work,
     * and becomes its status. */
    pco_status (*tick)(void *work, pco_error *error);
} job_pool;

/* No worker of this machine outlives the call. */
pco_status pool_run(const job_pool *pool, pco_error *error);

/* A batch is a pool on this machine whose results come in order. So its outcome does not depend on
 * the number of workers. */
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
