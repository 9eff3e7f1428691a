/* The library starts processes for its workers and for SimGrid. */
#ifndef PCO_PROCESS_H
#define PCO_PROCESS_H

#include "api.h"

PCO_BEGIN_DECLS

typedef int (*pco_fork_function)(void);

/* From now on the library calls this in place of fork; NULL brings fork back. It is for a host such
 * as Python, whose locks must be mended in a child that calls back into it. */
PCO_API void pco_set_fork(pco_fork_function function);

PCO_END_DECLS

#endif
