/* A scenario's inputs in a store. A file counts by its contents, never by its path, so that a
 * study can be resumed from any folder. */
#ifndef PCO_STUDY_INPUTS_H
#define PCO_STUDY_INPUTS_H

#include "scenario/scenario.h"
#include "study/database.h"

/* In `command_settings`, the name under which a node's role stands. */
#define INPUTS_ROLE "function"
#define INPUTS_ATTACKER "attacker"

/* Whether pco_scenario_set has set the attribute. */
bool inputs_is_set(const pco_scenario *scenario, const char *name);

/* What must stay the same behind a value of an axis: a file's hash, or a variant's settings.
 * NULL if the value says it all. Free it with g_free. */
char *inputs_define(const pco_scenario *scenario, const char *axis, const GPtrArray *settings);

/* Fills `inputs`, `files` and the tables of command 1, once every cell has read its files. */
pco_status inputs_record(const pco_scenario *scenario, const char *command, const char *engine,
                         database *db, pco_error *error);

/* The version, and the digest of the code that decides results. */
void inputs_record_build(database *db);

/* Likewise for a plug-in that is in no file. */
void inputs_record_code(database *db, const char *name, const char *text);

void inputs_record_plugins(const pco_registry *registry, database *db);

#endif
