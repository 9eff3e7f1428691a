/* Doing stored runs again. A run's scenario is rebuilt from the command that added its cell. */
#ifndef PCO_STUDY_REPLAY_H
#define PCO_STUDY_REPLAY_H

#include "study/database.h"

#include <pco/scenario.h>

/* Refuses a registry that does not hold the store's plug-ins. `user` is how messages speak of what
 * has that registry. */
pco_status replay_check_plugins(database *db, const pco_registry *registry, const char *user,
                                pco_error *error);

/* `cell` is its id in the tables. */
pco_status replay_scenario(database *db, int64_t cell, uint64_t run, const pco_registry *registry,
                           pco_scenario **scenario, pco_error *error);

typedef struct {
    const pco_registry *registry; /* or NULL */
    uint32_t workers;             /* 0 for one a core */
    bool (*goes_on)(void *user);  /* or NULL */
    void *user;
} recheck_options;

/* The error over time is stored as sums over a cell's runs, and no run can be taken out of a sum.
 * So where a user has deleted rows, this runs the rest of the cell again and sums them anew. It
 * refuses the store if a result is not the stored one. */
pco_status recheck_store(database *db, const recheck_options *options, pco_error *error);

#endif
