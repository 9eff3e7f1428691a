/* Asks SimGrid, in a child process, for the latencies among some hosts of a platform. */
#ifndef PCO_FORMATS_SIMGRID_QUERY_H
#define PCO_FORMATS_SIMGRID_QUERY_H

#include <pco/error.h>

typedef struct {
    const char *name;
    const char *twin;      /* its latency to this host goes on the diagonal; may be NULL */
    uint32_t vivaldi_zone; /* equal, and not 0, for hosts that coordinates alone join */
} queried_host;

/* Gives count * count latencies, row by row, with NaN where there is no route. The caller frees
 * them. A platform that SimGrid rejects is PCO_BAD_INPUT. */
pco_status simgrid_query_latencies(const char *platform_text, const queried_host *hosts,
                                   uint32_t count, double **latencies, pco_error *error);

#endif
