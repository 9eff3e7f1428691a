/* Doing stored runs again, where a store alone cannot show that it may be added to. */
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

/* Version 1.0.0 did not record its code. If `db` is of that version and `other` is not, this makes
 * it a store of this build, with the attributes that are new in `other` at their defaults, and
 * returns true. Then recheck_store must confirm that before anything is committed. */
bool recheck_upgrade(database *db, database *other, const pco_registry *registry);

/* Sums the error over time anew in each cell that has lost rows. With `is_upgraded`, it also does
 * a sample of all runs. Refuses the store if a result is not the stored one. */
pco_status recheck_store(database *db, bool is_upgraded, const recheck_options *options,
                         pco_error *error);

#endif
