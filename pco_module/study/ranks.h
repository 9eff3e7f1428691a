/* The other ranks of a cluster. Each passes jobs from rank 0 to a crew of its own. */
#ifndef PCO_STUDY_RANKS_H
#define PCO_STUDY_RANKS_H

#include "study/messages.h"
#include "study/study.h"

/* A cluster cannot be waited on, so it is asked this often. */
enum { RANKS_POLL_MILLISECONDS = 4 };

/* 1 without a cluster. */
uint32_t ranks_count(const pco_study *study);

/* All that a rank other than 0 does. Rank 0 reports its failures for it. */
void ranks_serve(pco_study *study);

/* The rest is for rank 0. */

/* Waits for every rank, checks that its study is the same, and notes its number of workers. */
pco_status ranks_gather(const pco_study *study, uint32_t *workers, pco_error *error);

/* Sets `report` to the next that has arrived, which the caller frees with g_free, or to NULL. */
pco_status ranks_receive(const pco_study *study, uint32_t *rank, run_report **report,
                         pco_error *error);

/* Returns once no message is under way. */
void ranks_dismiss(const pco_study *study);

#endif
