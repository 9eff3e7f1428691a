/* A scenario's inputs in a store. A file counts by its contents, never by its path, so that a
 * study can be resumed from any folder. */
#ifndef PCO_STUDY_INPUTS_H
#define PCO_STUDY_INPUTS_H

#include "study/study.h"

/* In `command_settings`, the name under which a node's role stands. */
#define INPUTS_ROLE "function"
#define INPUTS_ATTACKER "attacker"

/* What must stay the same behind a value of an axis: a file's hash, or a variant's settings.
 * NULL if the value says it all. Free it with g_free. */
char *inputs_define(const pco_scenario *scenario, const char *axis, const GPtrArray *settings);

/* Fills the design's `inputs`, `files` and tables of command 1, once each cell has read its files.
 */
pco_status inputs_record(const pco_study *study, pco_error *error);

void inputs_record_plugins(const pco_registry *registry, database *db);

#endif
