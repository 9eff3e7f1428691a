/* Writing a network as a SimGrid platform. */
#ifndef PCO_FORMATS_PLATFORM_H
#define PCO_FORMATS_PLATFORM_H

#include "network/topology.h"

#include <stdio.h>

/* One flat zone with a route for each link. Reading it back gives the same graph, to the last bit
 * of each latency. `comment` may be NULL. The caller checks the stream for errors. */
void platform_write(FILE *file, const graph *network, const char *comment);

#endif
