/* What a platform declares: its hosts, routers, zones and links, by name. */
#ifndef PCO_FORMATS_SIMGRID_OUTLINE_H
#define PCO_FORMATS_SIMGRID_OUTLINE_H

#include "formats/simgrid/schema.h"
#include "network/topology.h"

/* For all of a platform's clusters together. */
enum { CLUSTER_MAX_HOSTS = 1 << 18, MAX_CLUSTER_NAMES_MIB = 32 };

typedef enum { POINT_HOST = 1, POINT_ROUTER = 2, POINT_ZONE = 4 } point_kind;

typedef struct {
    point_kind kind;
    const xml_element *element; /* which declares it */
    const xml_element *zone;    /* the <zone> or <cluster> that holds it, or <platform> */
    uint32_t index;             /* among all points */
    uint32_t host;              /* in the topology */
    uint32_t number;            /* in its cluster's radical */
    bool referred_to;
    char name[];
} platform_point;

typedef struct {
    uint32_t line;
    double latency;
    double loss;       /* NaN for none */
    const char *delay; /* NULL for none; it lives as long as the topology */
    bool split;        /* a route must give its direction */
} platform_link;

/* What the links of a route add up to, but for their latency. */
typedef struct {
    double loss;                     /* NaN for none */
    const platform_link *delayed[2]; /* the first two that have a delay */
} route_faults;

void route_faults_add(route_faults *faults, const platform_link *link);
pco_status route_faults_apply(const route_faults *faults, topology_link *route, pco_error *error);

typedef struct {
    const xml_document *document;
    pco_topology *topology;
    const xml_element *root_zone;
    GPtrArray *points; /* in the order of the file */
    GHashTable *point_of_name;
    GHashTable *link_of_name;
    bool uses_implied_links; /* a route names a link that SimGrid makes for a cluster or a peer */
} platform_outline;

/* Reads and checks a whole platform. The topology then has the hosts, but no links. */
pco_status outline_read(const xml_document *document, pco_topology *topology,
                        platform_outline **outline, pco_error *error);

void outline_free(platform_outline *outline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(platform_outline, outline_free)

/* What an attribute of `element` names, or NULL. */
platform_point *outline_point(const platform_outline *outline, const xml_element *element,
                              const char *attribute);
const platform_link *outline_link(const platform_outline *outline, const xml_element *element,
                                  const char *attribute);

/* Every name in a route is declared and in its place, and no route is there twice. */
pco_status outline_check_references(platform_outline *outline, pco_error *error);

bool route_is_symmetrical(const xml_element *route);

/* The numbers of a <cluster> or a <cabinet> that become hosts, as an array of uint32_t. */
pco_status cluster_numbers(const xml_element *cluster, GArray **numbers, pco_error *error);

/* Whether this is a <cluster> in which every host has the same way to every other. */
bool cluster_is_star(const xml_element *element);

/* A copy of the platform that holds only what routing needs, in the one spelling and order that
 * SimGrid accepts. It names no other file. `radicals` maps a <cluster> to the radical that replaces
 * its own. The caller frees `text`. */
pco_status platform_copy(platform_outline *outline, GHashTable *radicals, char **text,
                         pco_error *error);

/* Gives the outline's topology its route finder. SimGrid is asked only when a graph is built. */
pco_status platform_use_simgrid_routes(platform_outline *outline, pco_error *error);

typedef struct {
    const char *name;
    const char *twin;      /* its latency to this host goes on the diagonal; may be NULL */
    uint32_t vivaldi_zone; /* equal, and not 0, for hosts that coordinates alone join */
} queried_host;

/* Asks SimGrid, in a child process, for count * count latencies, row by row, with NaN where there
 * is no route. With `links`, by name, it also fills `faults` for those pairs. The caller frees the
 * latencies. A platform that SimGrid rejects is PCO_BAD_INPUT. */
pco_status simgrid_query_latencies(const char *platform_text, const queried_host *hosts,
                                   uint32_t count, GHashTable *links, route_faults *faults,
                                   double **latencies, pco_error *error);

#endif
