/* A network of chosen hosts: who hears whom, in seconds and metres. */
#ifndef PCO_NETWORK_GRAPH_H
#define PCO_NETWORK_GRAPH_H

#include <glib.h>
#include <math.h>
#include <pco/error.h>

enum { GRAPH_MAX_NODES = 1 << 24, GRAPH_MAX_LINKS = 1 << 28 };

typedef struct {
    double x, y, z; /* NaN for a host without a position */
} position;

#define NO_POSITION ((position){(double)NAN, (double)NAN, (double)NAN})

static inline double squared_distance(const position *a, const position *b)
{
    const double x = a->x - b->x;
    const double y = a->y - b->y;
    const double z = a->z - b->z;
    return x * x + y * y + z * z;
}

/* The links of node i are first_link[i] to first_link[i + 1] - 1, in rising order of listener.
 * There is no link from a node to itself, and none twice. graph_free frees each array with g_free;
 * the strings belong to the topology. */
typedef struct {
    uint32_t nodes;
    const char **names;
    position *positions; /* NULL when no node has one */
    uint32_t *first_link;
    uint32_t *listener;
    double *latency;    /* NULL when all are 0 */
    double *loss;       /* NULL when no link has its own; NaN where the scenario's applies */
    const char **delay; /* likewise, with NULL; written as for the attribute `delay` */
} graph;

/* An error that names the limit, if there are more links than a graph may have. */
pco_status graph_check_link_count(uint64_t links, const char *advice, pco_error *error);

void graph_free(graph *network);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(graph, graph_free)

#endif
