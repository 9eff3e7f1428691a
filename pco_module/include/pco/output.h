/* An output file that appears whole or not at all, and destroys nobody's work. */
#ifndef PCO_OUTPUT_H
#define PCO_OUTPUT_H

#include "error.h"

#include <stdio.h>

PCO_BEGIN_DECLS

typedef struct pco_output pco_output;

/* While the guard is on, the library remembers each file that it reads or writes, by identity and
 * not by name, and refuses an output that would replace one of them. It holds for the process, and
 * each call starts afresh. It is off at first. */
PCO_API void pco_output_guard(bool is_on);

/* What an output holds. A file that is there is replaced only if it is empty, or starts as pco
 * starts one of that kind. A store, or any other SQLite database, is never replaced. */
typedef enum pco_file_kind {
    PCO_FILE_OTHER, /* told at the commit, from what was written; all unknown contents are one kind
                     */
    PCO_FILE_NEW,   /* replaces only an empty file */
    PCO_FILE_TRACE,
    PCO_FILE_PAGE,
    PCO_FILE_PLATFORM,
    PCO_FILE_GRAPHML,
    PCO_FILE_PER_NODE
} pco_file_kind;

/* Writes go to a temporary file in the same folder. A path that names a device or a pipe is
 * written directly, and a symbolic link is followed. The second is for PCO_FILE_OTHER. */
PCO_API pco_status pco_output_open_as(const char *path, pco_file_kind kind, pco_output **output,
                                      pco_error *error);
PCO_API pco_status pco_output_open(const char *path, pco_output **output, pco_error *error);
PCO_API FILE *pco_output_stream(const pco_output *output);

/* Both free the output. Committing reports any write that failed, and refuses a file that was
 * written since the opening; it then leaves `path` as it was. Discarding accepts NULL. */
PCO_API pco_status pco_output_commit(pco_output *output, pco_error *error);
PCO_API void pco_output_discard(pco_output *output);

PCO_END_DECLS

#endif
