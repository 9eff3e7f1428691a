/* A topology: hosts, and a way to link any choice of them into a graph. */
#ifndef PCO_NETWORK_TOPOLOGY_H
#define PCO_NETWORK_TOPOLOGY_H

#include "network/generator.h"
#include "network/graph.h"
#include "network/warnings.h"

#include <pco/topology.h>

enum { TOPOLOGY_MAX_NAME_BYTES = 1024 };

typedef struct {
    uint32_t from;
    uint32_t to;
    double latency;
    double loss;       /* from 0 to 1; NaN where the scenario's applies */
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
    uint32_t draw;              /* how many networks of this run were passed over */
    bool must_connect;          /* for the caller, which then tries one `draw` after another */
    const path_loss *path_loss; /* NULL when the range alone decides */
    bool links_all_candidates;  /* if nodes move, link every pair that may ever be heard: the caller
                                   asks graph_reaches */
} graph_request;

/* Finds the links among chosen hosts, for a platform with too many pairs to list when it is read.
 * `hosts` is never NULL. It calls `add` with places in `hosts`, at most once for each ordered pair,
 * and stops at the first status that is not PCO_OK. It sets its own limit on `host_count`. */
typedef pco_status (*route_sink)(void *sink, topology_link route, pco_error *error);
typedef pco_status (*route_finder)(void *data, const uint32_t *hosts, uint32_t host_count,
                                   route_sink add, void *sink, pco_error *error);

/* With LINKS_LISTED, only the links that were added count, even if there are none. */
typedef enum { LINKS_IN_RANGE, LINKS_LISTED, LINKS_ROUTED, LINKS_GENERATED } link_origin;

struct pco_topology {
    gatomicrefcount references;
    GStringChunk *strings;
    const char *description; /* such as "an edge list"; NULL if it was made in memory */
    warning_list *warnings;

    uint32_t host_count;
    generator_call generated; /* its kind is NULL if hosts are added one by one */
    char *numerals;           /* a generator's names; the next three are then empty */
    GPtrArray *names;
    GHashTable *host_of_name;
    GArray *positions;
    bool is_on_earth;  /* as for a graph */
    const char *doubt; /* about the positions: the error where a distance matters; or NULL */
    double range;      /* the file's own, for a request with no range or path loss; else NaN */

    GHashTable *tracks; /* from each host that moves to its array of waypoints */
    random_waypoint random_waypoint;

    link_origin origin;
    GArray *links;
    GHashTable *link_of_pair;
    route_finder finder;
    void *finder_data;
    GDestroyNotify free_finder_data;
};

/* `text` must name a generator. */
pco_status topology_generate(const char *text, pco_topology **topology, pco_error *error);

pco_topology *topology_ref(pco_topology *topology);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_topology, pco_topology_free)

void topology_use_routes(pco_topology *topology, route_finder finder, void *data,
                         GDestroyNotify free_data);

const char *topology_host_name(const pco_topology *topology, uint32_t host);
bool topology_find_host(const pco_topology *topology, const char *name, uint32_t *host);

/* NaN for a host that was never placed, as a generator's hosts are not until they are built. */
position topology_host_position(const pco_topology *topology, uint32_t host);

/* Gives each host a new name. It changes nothing unless all are valid and distinct. */
void topology_rename_hosts(pco_topology *topology, const char *const *names);

/* Replaces a host's position and its track, which may be NULL. A host with a track starts at its
 * first waypoint. The host may be a generator's. */
void topology_put_host(pco_topology *topology, uint32_t host, position point, GArray *track);

/* A link that was added, or NULL. It lasts until the next is added. */
topology_link *topology_find_link(const pco_topology *topology, uint32_t from, uint32_t to);

/* An error unless so many more links can be added. */
pco_status topology_check_listed(uint64_t links, pco_error *error);

/* Adding one twice, or from a host to itself, is an error. It copies the delay. */
pco_status topology_add_link(pco_topology *topology, const topology_link *link, pco_error *error);

/* Likewise, but one from a host to itself is left out, and of parallel links the fastest stays. */
pco_status topology_merge_link(pco_topology *topology, const topology_link *link, pco_error *error);

bool topology_moves(const pco_topology *topology);

/* Whether the graph depends on seed and run. */
bool topology_is_random(const pco_topology *topology);

/* A lower bound on the directed links of the graph, found without building it. */
double topology_least_links(const pco_topology *topology, const graph_request *request);

/* The topology must outlive the graph. Threads may build from one topology at the same time. */
pco_status topology_build(const pco_topology *topology, const graph_request *asked, graph **network,
                          pco_error *error);

/* Hash tables whose keys are ordered pairs of numbers. */
G_STATIC_ASSERT(sizeof(gpointer) == sizeof(uint64_t));

static inline gpointer pair_key(uint32_t from, uint32_t to)
{
    return GSIZE_TO_POINTER((uint64_t)from << 32U | to);
}

static inline guint pair_hash(gconstpointer key)
{
    return (guint)((GPOINTER_TO_SIZE(key) * UINT64_C(0x9E3779B97F4A7C15)) >> 32U);
}

static inline GHashTable *pair_table_new(void)
{
    return g_hash_table_new(pair_hash, NULL);
}

#endif
