/* Positions that are longitudes (x) and latitudes (y). */
#ifndef PCO_FORMATS_DEGREES_H
#define PCO_FORMATS_DEGREES_H

#include "network/topology.h"

/* Whether the hosts lie as fixes of latitude and longitude do, in either order: given to many
 * places, and close together but far from the origin. */
bool degrees_are_likely(const pco_topology *topology);

/* Puts hosts and tracks on a sphere, in metres east, north and up from their middle. */
pco_status degrees_to_metres(pco_topology *topology, pco_error *error);

#endif
