/* The worker processes of one machine. A worker that dies fails one task, and is replaced. */
#ifndef PCO_JOBS_WORKERS_H
#define PCO_JOBS_WORKERS_H

#include "jobs/job.h"

typedef struct workers workers;

/* `count` is at least 1. Each starts when it gets its first job, and ends with the set or with this
 * process. */
workers *workers_new(uint32_t count, job_task task, void *work);
void workers_free(workers *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(workers, workers_free)

/* Queues the job for the worker that has fewest. */
pco_status workers_give(workers *set, job given, pco_error *error);

/* Adds to `reports` those that are ready, or that arrive first within that time. */
pco_status workers_wait(workers *set, int milliseconds, GPtrArray *reports, pco_error *error);

#endif
