/* Looking at graphs, for unit tests and fuzz targets alike. */
#ifndef PCO_TESTS_NETWORKS_H
#define PCO_TESTS_NETWORKS_H

#include "network/topology.h"

/* Every host, with no range and no added latency. */
extern const graph_request EVERY_HOST;

/* All that a graph holds, exactly, as in "a(0,1,0) b | a>b 0.001 loss=0.5 delay=1ms, b>a 0". */
char *graph_as_text(const graph *network);

/* What platform_write gives. */
char *graph_as_platform(const graph *network, const char *comment);

/* NULL if the graph comes back the same from each format that is written, else what came back. */
char *round_trip_difference(const graph *network);

#endif
