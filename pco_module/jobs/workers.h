/* The worker processes of one machine, and what passes between them and the process that hands out
 * tasks. Both ends run the same program. A worker that dies fails one task, and is replaced. */
#ifndef PCO_JOBS_WORKERS_H
#define PCO_JOBS_WORKERS_H

#include <glib.h>
#include <pco/error.h>
#include <stddef.h>

/* A range of numbered tasks. */
typedef struct {
    uint64_t first;
    uint64_t count;
} job;

/* Runs in a worker. `output` is empty at the start of each job, and holds what its earlier tasks
 * have put there. A task that fails must leave it as it was. */
typedef pco_status (*job_task)(void *work, uint64_t index, GByteArray *output, pco_error *error);

/* Each job gets one report. It may leave tasks undone, which are then handed out again. */
typedef struct {
    job asked;
    uint64_t done;   /* tasks, from the first on */
    double seconds;  /* that those took */
    uint64_t failed; /* the task that `failure` is about, unless its status is PCO_OK */
    pco_error failure;
    size_t size;
    _Alignas(max_align_t) uint8_t output[];
} job_report;

/* How long a job should take: long enough that its two messages cost little, and short enough that
 * little work is lost when a worker dies. */
#define JOB_SECONDS 0.02

typedef struct worker_set worker_set;

/* `count` is at least 1. Each starts when it gets its first job, and ends with the set or with this
 * process. */
worker_set *workers_new(uint32_t count, job_task task, void *work);
void workers_free(worker_set *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(worker_set, workers_free)

/* Queues the job for the worker that has fewest. */
pco_status workers_give(worker_set *set, job given, pco_error *error);

/* Adds to `reports` those that are ready, or that arrive first within that time. */
pco_status workers_wait(worker_set *set, int milliseconds, GPtrArray *reports, pco_error *error);

#endif
