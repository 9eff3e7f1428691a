/* Lines for standard error. */
#ifndef PCO_CLI_MESSAGE_H
#define PCO_CLI_MESSAGE_H

#include "base/error.h"

#include <glib.h>

/* "pco: warning: ..." and "pco: ...". Both add the newline. */
void cli_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_note(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* On a terminal, shows a line in place of the last one. Erase it before printing other text. */
void cli_progress_show(const char *line);
void cli_progress_erase(void);

#endif
