/* A scenario's inputs in a store. A file counts by its contents, never by its path, so that a
 * study can be resumed from any folder. */
#ifndef PCO_STUDY_INPUTS_H
#define PCO_STUDY_INPUTS_H

#include "study/study.h"

/* In `varied_values`, the definition of a value that is a file is this and then its hash. */
#define INPUTS_FILE_MARK "sha256:"

/* In `command_settings`, the name under which a node's role stands. */
#define INPUTS_ROLE "function"
#define INPUTS_ATTACKER "attacker"

bool inputs_is_text(const pco_scenario *scenario, const char *name);

/* Whether pco_scenario_set has set the attribute. */
bool inputs_is_set(const pco_scenario *scenario, const char *name);

/* A value from the deployment, as the caller would have to write it. Free it with g_free. */
char *inputs_locate(const pco_scenario *scenario, const char *name, const char *value);

/* What must stay the same behind a level's value: a file's hash, or a variant's settings.
 * NULL if the value says it all. Free it with g_free. */
char *inputs_define(const pco_study *study, const study_axis *axis, const study_level *level);

/* Fills `inputs`, `files` and the tables of command 1, once every cell has read its files. */
pco_status inputs_record(const pco_study *study, database *db, pco_error *error);

pco_status inputs_record_plugins(const pco_registry *registry, database *db, pco_error *error);

/* Both refuse with the name of what differs. `other` is how to speak of where `given` is from. */
pco_status inputs_compare(database *stored, database *given, const char *other, pco_error *error);
pco_status inputs_compare_plugins(database *stored, database *given, const char *other,
                                  pco_error *error);

#endif
