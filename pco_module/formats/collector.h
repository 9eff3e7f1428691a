/* How every reader gathers nodes and links, so that names, directions, parallel links and positions
 * mean the same in every format. A reader gives a node's or a link's values to `fields`, and then
 * collects it. Errors name no place: the caller adds `place`. */
#ifndef PCO_FORMATS_COLLECTOR_H
#define PCO_FORMATS_COLLECTOR_H

#include "base/quantity.h"
#include "formats/fields.h"
#include "formats/options.h"
#include "network/topology.h"

typedef enum {
    WAY_UNSAID, /* the attribute `directed` decides */
    WAY_ONE,
    WAY_BOTH
} link_way;

typedef struct {
    file_place place;
    const source_options *options;
    pco_topology *topology;
    field_reader fields;

    /* What a reader may set. */
    source_coordinates coordinates; /* as the file says */
    bool lists_nodes;               /* a link cannot bring in a new one */
    bool is_log;                    /* a link that comes again was measured again */
    bool is_complete; /* it fills in the topology by itself, and places its own errors */
    bool used_archi;
    bool used_directed;

    GPtrArray *labels;
    GArray *mentions; /* of uint32_t: how often each link was given in its own direction */
    uint32_t unsaid_pairs;
    uint32_t mirrored_pairs; /* of those, the ones that were given in both directions */
    uint32_t line_without_latency;
    bool has_weights;
    bool has_point_zero;
    bool has_metres;
    bool has_degrees;
    name_list unplaced;
} collector;

collector *collector_new(const char *path, const source_options *options, pco_topology *topology);
void collector_free(collector *into);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(collector, collector_free)

/* A new node, with the position that its values give, if any. */
pco_status collect_node(collector *into, const char *name, pco_error *error);

/* Likewise, in a file of positions alone: a node without one is left out. */
pco_status collect_point(collector *into, const char *name, pco_error *error);

/* New nodes named by `count` numbers from `first`. A file of `size` bytes cannot claim any count.
 */
pco_status collect_numbered(collector *into, uint32_t first, uint64_t count, size_t size,
                            pco_error *error);

/* Finds a node, or adds it unless the file lists its nodes. */
pco_status collect_host(collector *into, const char *name, uint32_t *host, pco_error *error);

/* Gives a known node the position of the values, if they have one. */
pco_status collect_position(collector *into, uint32_t host, pco_error *error);

/* The node is at the position of the values at this time. It jumps there, or else goes steadily. */
pco_status collect_waypoint(collector *into, uint32_t host, double seconds, bool jumps,
                            pco_error *error);

/* If every node gets a label, and no two the same, the labels become their names. */
void collect_label(collector *into, uint32_t host, const char *label);

pco_status collect_link(collector *into, uint32_t from, uint32_t to, link_way way,
                        pco_error *error);
pco_status collect_named_link(collector *into, const char *from, const char *to, link_way way,
                              pco_error *error);

/* An entry of a matrix goes one way, unless the user set directed=no. */
static inline link_way matrix_way(const collector *into)
{
    return into->options->undirected ? WAY_UNSAID : WAY_ONE;
}

/* An entry of a matrix makes a link unless it is 0. */
pco_status collect_entry(collector *into, uint32_t from, uint32_t to, double entry, link_way way,
                         pco_error *error);

/* Takes a coordinate reference system, such as "epsg:4326", which tells if x and y are degrees. */
void collect_crs(collector *into, const char *crs);

/* After the last node and link. */
pco_status collector_finish(collector *into, pco_error *error);

/* "7" for 7.0 or 7.000e+00, as tools write a column of numbers; any other name as it is. */
const char *name_as_whole(const char *name, number_text *buffer);

/* As topology_find_host, but 7 and 7.0 are one name. */
bool find_host_by_value(const pco_topology *topology, const char *name, uint32_t *host);

/* Whether the hosts lie as fixes of latitude and longitude do, in either order: given to many
 * places, and close together but far from the origin. */
bool degrees_are_likely(const pco_topology *topology);

/* Takes x as the longitude and y as the latitude, and puts hosts and tracks on a sphere, in metres
 * east, north and up from their middle. */
pco_status degrees_to_metres(pco_topology *topology, pco_error *error);

#endif
