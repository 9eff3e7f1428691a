/* The worker processes of one machine. A worker that dies fails one run, and is replaced. */
#ifndef PCO_STUDY_CREW_H
#define PCO_STUDY_CREW_H

#include "study/messages.h"
#include "study/study.h"

/* One to do and one that waits, so that a worker is never idle while the store is written. */
enum { JOBS_PER_WORKER = 2 };

typedef struct crew crew;

/* As many as the study asks for. */
uint32_t crew_size(const pco_study *study);

/* Workers start when they get their first job, and end with the crew or with this process. */
crew *crew_new(const pco_study *study, report_handler handler, void *user);
void crew_free(crew *team);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(crew, crew_free)

pco_status crew_give(crew *team, const job *work, pco_error *error);

/* Hands over the reports that are ready, or that arrive first within that time. */
pco_status crew_wait(crew *team, int milliseconds, pco_error *error);

#endif
