/* SimGrid platform files. */
#ifndef PCO_FORMATS_PLATFORM_H
#define PCO_FORMATS_PLATFORM_H

#include "network/topology.h"

#include <stdio.h>

/* `path` is for messages only. The second fills in an empty topology. */
pco_status platform_read(const char *path, GBytes *bytes, pco_topology **topology,
                         pco_error *error);
pco_status platform_fill(const char *path, GBytes *bytes, pco_topology *topology, pco_error *error);

/* One flat zone with a route for each link. Reading it back gives the same graph, to the last bit
 * of each latency. `comment` may be NULL. The caller checks the stream for errors. */
void platform_write(FILE *file, const graph *network, const char *comment);

#endif
