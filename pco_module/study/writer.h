/* The writing side of a running study: which runs are still to do, and storing those that end. */
#ifndef PCO_STUDY_WRITER_H
#define PCO_STUDY_WRITER_H

#include "study/messages.h"
#include "study/study.h"

typedef struct writer writer;

/* Makes, resumes or extends the store, or refuses and leaves it as it was. */
pco_status writer_open(const pco_study *study, const char *path, writer **out, pco_error *error);

/* Stores what is left, and gives up the database. */
database *writer_close(writer *out);

const pco_study_progress *writer_progress(const writer *out);

/* False when every run has been handed out. `workers` is how many share the work. */
bool writer_next_job(writer *out, uint32_t workers, job *work);

void writer_add(writer *out, const run_report *report);

/* Commits, if that is due. */
pco_status writer_commit_if_due(writer *out, pco_error *error);

/* PCO_FAILED if any run failed. */
pco_status writer_failures(const writer *out, pco_error *error);

#endif
