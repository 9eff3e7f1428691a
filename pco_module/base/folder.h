/* A folder that a command fills. There it replaces only what the same command wrote and nobody has
 * changed, which it knows from a hidden record of names and checksums. */
#ifndef PCO_BASE_FOLDER_H
#define PCO_BASE_FOLDER_H

#include "base/files.h"
#include "base/output.h"

typedef struct {
    const char *path;
    const char *command;
} output_folder;

/* For use before the work: gives the refusal that saving these files would give, and leaves nothing
 * behind. `names` has spaces between them, and each may have a `*`. They are within `inner`, which
 * is a folder in the folder, or "". */
pco_status folder_check(output_folder folder, const char *inner, const char *names,
                        pco_error *error);

/* Writes each file under its name, which may have folders in it, and removes the unchanged files
 * that the command wrote earlier and does not write now. All of that is committed together with
 * `outputs`, which may be NULL, so a failure leaves the earlier files whole. */
pco_status folder_save(output_folder folder, const file_set *files, output_set *outputs,
                       pco_error *error);

/* Whether the command has written there before. */
bool folder_has_record(output_folder folder);

/* Makes the folder, and those above it, unless it is there. */
pco_status folder_make(const char *path, pco_error *error);

#endif
