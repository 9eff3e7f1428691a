/* The format of a store, and the ways to open one. Each leaves a transaction open, or a failure
 * in the database. */
#ifndef PCO_STUDY_SCHEMA_H
#define PCO_STUDY_SCHEMA_H

#include "study/database.h"

/* It sees the store as it is now. */
database *schema_open_reader(const char *path);

/* Makes the file if need be, and keeps other writers out until it is closed. With a NULL path
 * the store is temporary. A new store has no tables yet. */
database *schema_open_writer(const char *path);

bool schema_is_blank(database *db);
void schema_create_tables(database *db);

/* Once the table `varied` is filled. */
void schema_create_views(database *db);

/* Between these two, outside a transaction, readers never hold up the writer. Afterwards the store
 * is one file again, unless a reader still has it open. */
void schema_begin_sharing(database *db);
void schema_end_sharing(database *db);

#endif
