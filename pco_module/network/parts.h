/* What a topology is made of. Only topology/ looks inside. */
#ifndef PCO_NETWORK_PARTS_H
#define PCO_NETWORK_PARTS_H

#include "base/random.h"
#include "network/topology.h"

typedef enum { LINKS_IN_RANGE, LINKS_LISTED, LINKS_ROUTED, LINKS_GENERATED } link_origin;

typedef void (*link_visitor)(void *context, const topology_link *link);

/* A generator's two numbers, and whichever of its functions it has. */
typedef struct recipe {
    double first;
    double second;
    bool is_random;
    position (*place)(const struct recipe *self, random_key key, uint32_t host);
    /* For placed hosts: a lower bound on the links among them all, without placing any. */
    double (*least_links)(const struct recipe *self, double range);
    /* Visits the same links on every call with one key. */
    void (*link)(const struct recipe *self, random_key key, link_visitor visit, void *context);
} recipe;

struct pco_topology {
    gatomicrefcount references;
    GStringChunk *strings;
    GPtrArray *warnings;

    uint32_t host_count;
    char *numerals; /* a generator's names; the next three are then empty */
    GPtrArray *names;
    GHashTable *host_of_name;
    GArray *positions;
    recipe generator;

    link_origin origin;
    GArray *links;
    GHashTable *link_of_pair;
    route_finder finder;
    void *finder_data;
    GDestroyNotify free_finder_data;
};

/* Hosts 1 to `hosts`, placed or linked by the recipe. */
pco_topology *topology_new_generated(uint32_t hosts, const recipe *generator);

#endif
