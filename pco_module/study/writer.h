/* The writing side of a running study: which runs are still to do, and storing those that end. */
#ifndef PCO_STUDY_WRITER_H
#define PCO_STUDY_WRITER_H

#include "jobs/job.h"
#include "study/study.h"

typedef struct writer writer;

/* A task's number holds its cell, and the place of its run among those of the study's shard. */
static inline uint32_t task_cell(uint64_t task)
{
    return (uint32_t)(task >> 32);
}

static inline uint64_t task_run(const pco_study *study, uint64_t task)
{
    return study->shard + (task & UINT32_MAX) * study->shard_count;
}

/* Makes, resumes or extends the store, or refuses and leaves it as it was. */
pco_status writer_open(const pco_study *study, const char *path, writer **out, pco_error *error);

/* Stores what is left, and gives up the database. */
database *writer_close(writer *out);

const pco_study_progress *writer_progress(const writer *out);

/* Calls the study's callback for a writer, and gives its answer. */
bool writer_tells_progress(void *out);

/* Runs of one cell that the store lacks; none when all have been handed out. */
job writer_next_job(writer *out, uint64_t most);

void writer_add(writer *out, const job_report *report);

pco_status writer_commit_if_due(writer *out, pco_error *error);

/* PCO_FAILED if any run failed. */
pco_status writer_failures(const writer *out, pco_error *error);

#endif
