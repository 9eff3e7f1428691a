/* An output that is a folder of files. */
#ifndef PCO_BASE_FOLDER_H
#define PCO_BASE_FOLDER_H

#include "base/files.h"

/* Writes each file under its name, which may have folders in it, within `folder`. Folders are made
 * as needed. All files are written before any takes its place, so that a failed write leaves the
 * earlier set whole. */
pco_status file_set_save(const file_set *files, const char *folder, pco_error *error);

/* Likewise, and removes what an earlier call left there and this one does not write, unless it was
 * changed since. To know which files those are, it adds a hidden record of them to `files`. */
pco_status file_set_replace(file_set *files, const char *folder, pco_error *error);

#endif
