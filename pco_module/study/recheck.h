/* The error over time is stored as sums over a cell's runs, from which no run can be taken out
 * again. So once a user has deleted rows, the rest are run again before any is added. */
#ifndef PCO_STUDY_RECHECK_H
#define PCO_STUDY_RECHECK_H

#include "study/database.h"

#include <pco/registry.h>

typedef struct {
    const pco_registry *registry; /* or NULL */
    uint32_t workers;             /* 0 for one a core */
    bool (*goes_on)(void *user);  /* or NULL */
    void *user;
} recheck_options;

/* Sums the error over time anew in each cell that has lost rows. Refuses the store if a result is
 * not the stored one. */
pco_status recheck_store(database *db, const recheck_options *options, pco_error *error);

#endif
