/* A worker process: it does the jobs that arrive on its socket, and reports on them. */
#ifndef PCO_STUDY_RUNNER_H
#define PCO_STUDY_RUNNER_H

#include "study/study.h"

/* `started` is in memory that the parent shares, and counts the runs begun. After a crash it tells
 * which run that was. */
_Noreturn void worker_serve(const pco_study *study, int socket, volatile uint64_t *started);

/* Both return false if the other end has gone. */
bool socket_send(int socket, const void *data, size_t size);
bool socket_receive(int socket, void *data, size_t size);

#endif
