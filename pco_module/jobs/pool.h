/* Spreads numbered tasks over the workers of this machine and of a cluster's other ranks. Reports
 * come as they are ready; jobs/batch.h puts them in order. */
#ifndef PCO_JOBS_POOL_H
#define PCO_JOBS_POOL_H

#include "jobs/cluster.h"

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

#endif
