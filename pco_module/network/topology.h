/* A topology: hosts, and a way to link any choice of them into a graph. */
#ifndef PCO_NETWORK_TOPOLOGY_H
#define PCO_NETWORK_TOPOLOGY_H

#include "network/graph.h"

#include <pco/topology.h>

enum { TOPOLOGY_MAX_NAME_BYTES = 1024 };

/* In metres. Up to here, a double resolves a micrometre with room to spare. */
#define TOPOLOGY_MAX_COORDINATE 1e9

typedef struct {
    uint32_t from;
    uint32_t to;
    double latency;
    double loss;       /* NaN where the scenario's applies */
    const char *delay; /* NULL likewise */
} topology_link;

typedef struct {
    const uint32_t *hosts; /* in node order; NULL for every host */
    uint32_t host_count;
    double range;   /* metres; NaN for none */
    double latency; /* seconds, added to every link */
    double speed;   /* metres a second: adds distance / speed to every link; NaN for none */
    uint64_t seed;  /* with `run`, the key of a random generator */
    uint64_t run;
} graph_request;

/* Finds the links among chosen hosts, for a platform with too many pairs to list when it is read.
 * `hosts` is never NULL. It calls `add` with places in `hosts`, at most once for each ordered pair,
 * and stops at the first status that is not PCO_OK. It sets its own limit on `host_count`. */
typedef pco_status (*route_sink)(void *sink, uint32_t from, uint32_t to, double latency,
                                 pco_error *error);
typedef pco_status (*route_finder)(void *data, const uint32_t *hosts, uint32_t host_count,
                                   route_sink add, void *sink, pco_error *error);

pco_topology *topology_ref(pco_topology *topology);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_topology, pco_topology_free)

/* Only the links that were added count, even if there are none. */
void topology_use_listed_links(pco_topology *topology);
void topology_use_routes(pco_topology *topology, route_finder finder, void *data,
                         GDestroyNotify free_data);

/* Something that a reader left out or does not model, for the user to see. */
void topology_warn(pco_topology *topology, const char *format, ...) G_GNUC_PRINTF(2, 3);
const char *topology_warning(const pco_topology *topology, uint32_t index);

uint32_t topology_host_count(const pco_topology *topology);
const char *topology_host_name(const pco_topology *topology, uint32_t host);
bool topology_find_host(const pco_topology *topology, const char *name, uint32_t *host);

/* NaN for a host that was never placed, as a generator's hosts are not until they are built. */
position topology_host_position(const pco_topology *topology, uint32_t host);

/* A link that was added, or NULL. Adding one twice, or from a host to itself, is an error. */
const topology_link *topology_find_link(const pco_topology *topology, uint32_t from, uint32_t to);

/* A link's loss, as a fraction or a percentage. */
pco_status topology_parse_loss(const char *text, double *loss, pco_error *error);

/* Whether the graph depends on seed and run. */
bool topology_is_random(const pco_topology *topology);

/* The topology must outlive the graph. Threads may build from one topology at the same time. */
pco_status topology_build(const pco_topology *topology, const graph_request *request,
                          graph **network, pco_error *error);

#endif
