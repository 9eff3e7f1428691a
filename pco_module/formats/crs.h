/* What a file's x and y are, and how they become metres. */
#ifndef PCO_FORMATS_CRS_H
#define PCO_FORMATS_CRS_H

#include "formats/options.h"
#include "network/topology.h"

/* What a coordinate reference system measures in. It may be a code such as "epsg:4326", a URN, WKT,
 * a PROJ string, or JSON that holds one of them. Any that we do not know is COORDINATES_UNKNOWN. */
source_coordinates crs_recognize(const char *crs);

/* Whether the hosts lie as fixes of latitude and longitude do, in either order. */
bool degrees_are_likely(const pco_topology *topology);

/* Converts hosts and tracks. Degrees, of which x is the longitude, and Web Mercator end up on a
 * sphere, in metres east, north and up from the hosts' middle. */
pco_status coordinates_to_metres(pco_topology *topology, source_coordinates coordinates,
                                 pco_error *error);

#endif
