/* A line of progress on a terminal, during long work. */
#ifndef PCO_CLI_PROGRESS_H
#define PCO_CLI_PROGRESS_H

#include "interrupt.h"
#include "message.h"

typedef struct cli_progress cli_progress;

/* Defers interrupts. The line appears after half a second, if standard error is a terminal,
 * and freeing erases it. Use it from one thread at a time. */
cli_progress *cli_progress_new(const char *label);
void cli_progress_free(cli_progress *progress);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cli_progress, cli_progress_free)

/* Words to show after the time left, such as "300 of 900 runs". */
void cli_progress_detail(cli_progress *progress, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A pco_progress_callback. Returns false once interrupted. The time left is reckoned from the
 * first call on, so resumed work may start above 0. */
bool cli_progress_update(double share_done, void *progress);

#endif
