/* What passes between pco and the person who waits for it: messages, a line of progress, and
 * Ctrl-C. */
#ifndef PCO_CLI_TERMINAL_H
#define PCO_CLI_TERMINAL_H

#include "base/folder.h"

/* "pco: warning: ..." and "pco: ...", on standard error. Both add the newline. */
void cli_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_note(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Defers interrupts, and starts a new line of progress, which borrows `label`. It appears after
 * half a second, if standard error is a terminal. Messages erase it; other text must do so first.
 */
void cli_progress_start(const char *label);
void cli_progress_erase(void);

/* Words to show after the time left, such as "300 of 900 runs". */
void cli_progress_detail(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* A pco_progress_callback, for one thread at a time. Returns false once interrupted. The time left
 * is reckoned from the first call on, so resumed work may start above 0. */
bool cli_progress_update(double share_done, void *unused);

/* SIGINT, SIGTERM and SIGHUP end the program at once, until this is called. From then on they
 * only make cli_interrupted true: the command cleans up and returns PCO_STOPPED, and the program
 * then dies of that signal. A second Ctrl-C ends it at once, and a plug-in that is stuck within a
 * second. */
void cli_defer_interrupts(void);
bool cli_interrupted(void);

/* If a signal was deferred, the program now dies of it. */
void cli_honour_interrupt(void);

/* From now on a plug-in's fault ends the program with status 1, and a message that names it. */
void cli_guard_plugins(void);

/* Commits the outputs, together with the folder's files if it has a path, unless interrupted. */
pco_status cli_commit(output_set *outputs, output_folder folder, const file_set *files,
                      pco_error *error);

#endif
