/* The format of a store, and the ways to open one. Each leaves a transaction open, or a failure
 * in the database. */
#ifndef PCO_STUDY_SCHEMA_H
#define PCO_STUDY_SCHEMA_H

#include "study/database.h"

#define CELL_FACTS "period_seconds, uses_seconds, is_ideal, judges_spread, tolerance, attackers"

/* A private copy of the store as it is now, in the current format. So a slow reader never holds up
 * a study, and the file stays as it is. */
database *schema_open_reader(const char *path);

/* Makes the file if need be, and keeps other writers out until it is closed. With a NULL path
 * the store is temporary. A new store has no tables yet; an old one is migrated. */
database *schema_open_writer(const char *path);

bool schema_is_blank(database *db);

/* Gives a blank database its tables, and migrates a store of an earlier format. */
void schema_complete(database *db);

/* The part of that in migration.c, once the store has the tables and columns that it lacked. */
void migration_run(database *db, int64_t format);

/* Once the table `varied` is filled. */
void schema_create_views(database *db);

/* Ends the writer's transaction. */
void schema_commit(database *db);

#endif
