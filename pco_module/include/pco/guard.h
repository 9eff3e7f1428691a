/* For a program that hosts plug-ins: which callback crashed or hung, and how to fork. */
#ifndef PCO_GUARD_H
#define PCO_GUARD_H

#include "error.h"

PCO_BEGIN_DECLS

/* It runs in a signal handler. The process dies of the fault if it returns. */
typedef void (*pco_fault_callback)(const pco_error *note);

/* From now on, when a plug-in's callback crashes, calls exit, or computes or sleeps for 5 s, `note`
 * gets a message that names both, and `on_fault` is called unless it is NULL.
 *
 * This takes over the signals of a crash, SIGVTALRM and its timer, for the whole process, and that
 * signal interrupts any sleep once a second. A forked child calls it again, for instance with a
 * note in memory that it shares with its parent. */
PCO_API void pco_guard_plugins(pco_error *note, pco_fault_callback on_fault);

/* Whether this thread is in a plug-in's callback; if so `note` says which. A signal handler may
 * call it. */
PCO_API bool pco_guard_describe(pco_error *note);

typedef int (*pco_fork_function)(void);

/* From now on the library starts its workers and SimGrid with this in place of fork; NULL brings
 * fork back. It is for a host such as Python, whose locks must be mended in a child that calls back
 * into it. */
PCO_API void pco_set_fork(pco_fork_function function);

PCO_END_DECLS

#endif
