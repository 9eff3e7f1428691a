/* SimGrid throws when a pair of hosts has no route, and C has no catch. */
#ifndef PCO_ENGINES_SIMGRID_MODULE_CATCH_H
#define PCO_ENGINES_SIMGRID_MODULE_CATCH_H

#include <pco/api.h>

PCO_BEGIN_DECLS

/* Calls the function, and drops any exception but a lack of memory. */
void call_and_catch(void (*function)(void *data), void *data);

PCO_END_DECLS

#endif
