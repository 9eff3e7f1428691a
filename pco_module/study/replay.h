/* A run's scenario, rebuilt from the command that added its cell. */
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

#endif
