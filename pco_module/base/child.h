/* Work in a child process that reports through a socket. SimGrid needs this: it allows one engine
 * a process, aborts on what it dislikes, and logs to standard error. */
#ifndef PCO_BASE_CHILD_H
#define PCO_BASE_CHILD_H

#include <pco/error.h>
#include <stdio.h>
#include <sys/types.h>

/* Runs in the child. It may return, or call child_finish from any depth. */
typedef void (*child_work)(FILE *to_parent, void *context);

/* Runs in the parent. A status other than PCO_OK kills the child, and becomes the result. */
typedef pco_status (*child_reader)(FILE *from_child, void *context, pco_error *error);

/* A reader that meets an early end of the stream returns PCO_OK: child_run then reports how the
 * child died, as PCO_FAILED, with `name` and the gist of what the child wrote to standard error.
 * The child never outlives its parent, and runs none of the parent's exit or signal handlers. */
pco_status child_run(const char *name, child_work work, child_reader reader, void *context,
                     pco_error *error);

/* For a reader: as fread, but a signal does not cut it short. Returns whether all bytes came. */
bool child_read(FILE *from_child, void *data, size_t size);

/* Flushes the stream and ends the child, without SimGrid's slow teardown. */
_Noreturn void child_finish(FILE *to_parent);

/* As fork, and gives each process its end of a socket between the two. The child dies with its
 * parent, has none of the parent's handlers or unwritten output, blocks SIGINT, and writes decimal
 * points. */
pid_t child_fork(int *socket);

/* Waits for a child's end. Returns the status from waitpid, or -1 if the host program took it. */
int child_reap(pid_t pid, bool kill_first);

/* Fails with a message that starts with `name`, and says what child_reap's result means. */
pco_status child_describe_end(const char *name, int ending, pco_error *error);

#endif
