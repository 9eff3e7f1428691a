/* SimGrid throws when a pair of hosts has no route, and C has no catch. */
#ifndef PCO_ENGINES_SIMGRID_MODULE_CATCH_H
#define PCO_ENGINES_SIMGRID_MODULE_CATCH_H

#include <pco/api.h>

PCO_BEGIN_DECLS

typedef const struct s4u_Host *route_end;

/* Returns NaN if `find` throws anything but a lack of memory. */
double latency_or_nan(double (*find)(route_end from, route_end to), route_end from, route_end to);

PCO_END_DECLS

#endif
