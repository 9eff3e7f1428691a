/* An output file that appears whole or not at all. */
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

/* Writes go to a temporary file in the same folder. A path that names a device or a pipe is
 * written directly, and a symbolic link is followed. */
PCO_API pco_status pco_output_open(const char *path, pco_output **output, pco_error *error);
PCO_API FILE *pco_output_stream(const pco_output *output);

/* Both free the output. Committing reports any write that failed, and then leaves `path` as it
 * was. Discarding accepts NULL. */
PCO_API pco_status pco_output_commit(pco_output *output, pco_error *error);
PCO_API void pco_output_discard(pco_output *output);

PCO_END_DECLS

#endif
