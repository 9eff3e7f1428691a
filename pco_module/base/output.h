/* Beside the public functions for outputs, the one record of the files that this process has read
 * and written, by identity and not by spelling. It is kept only while pco_output_guard is on. */
#ifndef PCO_BASE_OUTPUT_H
#define PCO_BASE_OUTPUT_H

#include <pco/output.h>

void file_use_note_input(const char *path);

/* Refuses a path that is an input. */
pco_status file_use_spare_inputs(const char *path, pco_error *error);

/* Refuses a path that is an input or an earlier output, and otherwise notes it as an output. */
pco_status file_use_claim_output(const char *path, pco_error *error);

/* Whether it is an input or an output. */
bool file_use_knows(const char *path);

#endif
