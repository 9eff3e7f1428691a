/* A network of chosen hosts: who hears whom, in seconds and metres. */
#ifndef PCO_NETWORK_GRAPH_H
#define PCO_NETWORK_GRAPH_H

#include "network/position.h"

enum { GRAPH_MAX_NODES = 1 << 24, GRAPH_MAX_LINKS = 1 << 28 };

/* The log-distance model of how a signal weakens. Powers are in dBm, and losses in dB. */
typedef struct {
    double tx_power;
    double reference_loss; /* at 1 m, and at any shorter distance */
    double exponent;       /* above 0 */
    double sensitivity;
    double shadowing; /* the deviation of a normal draw for each pair, which stops at 4 of them */
} path_loss;

/* No pair that is further apart is heard, whatever it drew. */
double path_loss_horizon(const path_loss *model);

/* The links of node i are first_link[i] to first_link[i + 1] - 1, in rising order of listener.
 * There is no link from a node to itself, and none twice. graph_free frees each array with g_free;
 * the strings belong to the topology. */
typedef struct {
    uint32_t nodes;
    const char **names;
    position *positions; /* NULL when no node has one */
    uint32_t *first_link;
    uint32_t *listener;
    double *latency;        /* NULL when all are 0 */
    double *loss;           /* NULL when no link has its own; NaN where the scenario's applies */
    const char **delay;     /* likewise, with NULL; written as for the attribute `delay` */
    double *power;          /* in dBm, without fading; NULL with no path loss */
    uint32_t one_way_links; /* those with no link back */
    movement *movement; /* NULL when all stay put; else positions and links are those at time 0 */

    /* What decides who is heard at a distance. */
    bool is_on_earth; /* the positions lie on a sphere, and distances go along it */
    double reach;     /* squared, in a straight line; infinite with no range */
    bool has_path_loss;
    path_loss path_loss;
    random_key shadowing_key;
} graph;

/* The distance between two nodes that are `chord` metres apart in a straight line. */
double graph_arc_length(const graph *network, double chord);

/* Whether the range and the path loss let `to` hear `from` at this squared_distance. With path
 * loss, it also gives the power; `power` may be NULL. */
bool graph_reaches(const graph *network, uint32_t from, uint32_t to, double squared, double *power);

/* The index of the link from `from` to `to`, or GRAPH_NO_LINK. */
#define GRAPH_NO_LINK UINT32_MAX
uint32_t graph_find_link(const graph *network, uint32_t from, uint32_t to);

/* An error if this process cannot take so many more bytes. GLib would abort it instead. */
pco_status graph_check_memory(uint64_t bytes, const char *advice, pco_error *error);

/* An error if there are more links than a graph may have, or too little memory for them and for a
 * run on these nodes. */
pco_status graph_check_size(uint32_t nodes, uint64_t links, uint32_t bytes_a_link,
                            const char *advice, pco_error *error);

void graph_free(graph *network);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(graph, graph_free)

#endif
