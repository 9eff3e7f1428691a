/* Brings a store of an earlier format to the present one, so that nothing else need know of them.
 */
#ifndef PCO_STUDY_MIGRATION_H
#define PCO_STUDY_MIGRATION_H

#include "study/database.h"

/* `format` is the store's own. It must already have every table and column that it lacked whole. */
void migration_run(database *db, int64_t format);

#endif
