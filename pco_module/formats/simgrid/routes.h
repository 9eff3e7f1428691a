/* Routes that SimGrid works out: through routers, zones, clusters and coordinates. */
#ifndef PCO_FORMATS_SIMGRID_ROUTES_H
#define PCO_FORMATS_SIMGRID_ROUTES_H

#include "formats/simgrid/outline.h"

/* Such platforms join nearly every pair, so the links grow as the square of this. */
enum { ROUTED_MAX_HOSTS = 4096 };

/* Gives the outline's topology its route finder. SimGrid is asked only when a graph is built. */
pco_status platform_use_simgrid_routes(platform_outline *outline, pco_error *error);

#endif
