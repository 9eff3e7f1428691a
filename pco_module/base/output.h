/* What every writer of pco goes through, and so what decides whether a file may be replaced.
 * base/folder.h adds the rule for a folder. Each refusal is PCO_BAD_INPUT. */
#ifndef PCO_BASE_OUTPUT_H
#define PCO_BASE_OUTPUT_H

#include <glib.h>
#include <pco/output.h>

/* Outputs that take their places together, or not at all. Freeing the set discards the rest. */
typedef GPtrArray output_set;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(output_set, g_ptr_array_unref)

output_set *output_set_new(void);

/* As pco_output_open_as. The set owns the stream. */
pco_status output_set_open(output_set *set, const char *path, pco_file_kind kind, FILE **stream,
                           pco_error *error);

/* Adds a whole file, which keeps no descriptor open. */
pco_status output_set_write(output_set *set, const char *path, GBytes *bytes, pco_error *error);

/* Makes the commit remove this file. */
void output_set_remove(output_set *set, const char *path);

pco_status output_set_commit(output_set *set, pco_error *error);

/* The name that `path` has once symbolic links are followed. Free it with g_free. */
char *file_target(const char *path);

/* PCO_FILE_OTHER for all that pco does not know as its own. */
pco_file_kind file_kind_of(const char *path);

/* Refuses any SQLite database, and the names of its journal and its log. */
pco_status file_spare_stores(const char *path, pco_error *error);

/* Refuses a file that is neither empty nor of that kind. */
pco_status file_spare_other_kinds(const char *path, pco_file_kind kind, pco_error *error);

/* Refuses a path at which a store would destroy something, and otherwise notes it as an output. */
pco_status file_claim_store(const char *path, pco_error *error);

/* The one record of the files that this process has read and written, by identity and not by
 * spelling. It is kept only while pco_output_guard is on. */

void file_use_note_input(const char *path);

/* Refuses a path that is an input. */
pco_status file_use_spare_inputs(const char *path, pco_error *error);

/* Refuses a path that is an input or an earlier output. The second then notes it as an output. */
pco_status file_use_spare(const char *path, pco_error *error);
pco_status file_use_claim_output(const char *path, pco_error *error);

#endif
