/* Errors, and lines for standard error. */
#ifndef PCO_CLI_MESSAGE_H
#define PCO_CLI_MESSAGE_H

#include "base/error.h"

#include <glib.h>

/* Fills in `error`, and returns `status`. The arguments may point into `error`. */
pco_status cli_fail(pco_error *error, pco_status status, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* "pco: warning: ..." and "pco: ...". Both add the newline. */
void cli_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_note(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Shows a line that the next replaces, on a terminal; and makes room for other text. */
void cli_progress_show(const char *line);
void cli_progress_erase(void);

/* `text` as valid UTF-8, with its control characters spelt out, so that a name from a file cannot
 * drive the terminal. Free it with g_free. */
char *cli_printable(const char *text);

/* `word` as a shell needs it. Free it with g_free. */
char *cli_quote(const char *word);

#endif
