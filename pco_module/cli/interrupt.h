/* Ctrl-C and other signals, and plug-ins that crash or hang. */
#ifndef PCO_CLI_INTERRUPT_H
#define PCO_CLI_INTERRUPT_H

#include <glib.h>
#include <pco/output.h>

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

/* As pco_output_open and pco_output_commit, but an interrupt leaves no file. Committing takes the
 * output from a g_autoptr, and accepts one that is NULL. */
pco_status cli_output_open(const char *path, pco_output **output, pco_error *error);
pco_status cli_output_commit(pco_output **output, pco_error *error);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_output, pco_output_discard)

#endif
