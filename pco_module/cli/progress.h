/* Long work: a line of progress on a terminal, and Ctrl-C. */
#ifndef PCO_CLI_PROGRESS_H
#define PCO_CLI_PROGRESS_H

#include <pco/output.h>

#include <glib.h>

/* SIGINT, SIGTERM and SIGHUP end the program at once, until this is called. From then on they
 * only make cli_interrupted true: the command cleans up and returns PCO_STOPPED, and the program
 * then dies of that signal. A second Ctrl-C ends it at once. */
void cli_defer_interrupts(void);
bool cli_interrupted(void);

/* If a signal was deferred, the program now dies of it. */
void cli_honour_interrupt(void);

/* As pco_output_open and pco_output_commit, but an interrupt leaves no file. Committing takes the
 * output from a g_autoptr, and accepts one that is NULL. */
pco_status cli_output_open(const char *path, pco_output **output, pco_error *error);
pco_status cli_output_commit(pco_output **output, pco_error *error);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_output, pco_output_discard)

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

/* Makes room for other text. The next update draws the line again. */
void cli_progress_erase(void);

#endif
