/* Records a study's inputs in its store, and tells whether two stores have the same ones. A file
 * counts by its contents, never by its path, so that a study can be resumed from any folder. */
#ifndef PCO_STUDY_INPUTS_H
#define PCO_STUDY_INPUTS_H

#include "study/database.h"
#include "study/study.h"

#include <pco/registry.h>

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

/* Two stores that are to hold one study. */
typedef struct {
    database *stored;
    database *given;
    const char *other;            /* how messages speak of `given` */
    const pco_registry *registry; /* or NULL; tells the spellings of a value apart from others */
} store_pair;

/* Both refuse with the name of what differs. */
pco_status mismatch_find(const store_pair *pair, pco_error *error);
pco_status mismatch_find_plugin(const store_pair *pair, pco_error *error);

/* Adds the given store to the stored one, which may be blank, inside its transaction. Unless it is
 * NULL, `ids` gets the int64_t id that each given cell has there, in order of their own ids. A
 * study starts, resumes and extends its store in this same way, with its design as the source. */
pco_status combine_stores(const store_pair *pair, GArray *ids, pco_error *error);

#endif
