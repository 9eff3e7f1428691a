/* The writing side of a running study: which runs are still to do, and storing those that end. */
#ifndef PCO_STUDY_LEDGER_H
#define PCO_STUDY_LEDGER_H

#include "study/messages.h"
#include "study/study.h"

typedef struct ledger ledger;

/* Makes, resumes or extends the store, or refuses and leaves it as it was. */
pco_status ledger_open(const pco_study *study, const char *path, ledger **book, pco_error *error);

/* Stores what is left, and gives up the database. */
database *ledger_close(ledger *book);

const pco_study_progress *ledger_progress(const ledger *book);

/* False when every run has been handed out. `workers` is how many share the work. */
bool ledger_next_job(ledger *book, uint32_t workers, job *work);

void ledger_enter(ledger *book, const run_report *report);

/* Commits, if that is due. */
pco_status ledger_keep_up(ledger *book, pco_error *error);

/* PCO_FAILED if any run failed. */
pco_status ledger_failures(const ledger *book, pco_error *error);

#endif
