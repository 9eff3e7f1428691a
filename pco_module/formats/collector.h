/* How every reader gathers nodes and links, so that names, directions, parallel links and positions
 * mean the same in every format. A reader gives a node's or a link's values to `fields`, and then
 * collects it. Errors name no place: the caller adds `place`. */
#ifndef PCO_FORMATS_COLLECTOR_H
#define PCO_FORMATS_COLLECTOR_H

#include "base/quantity.h"
#include "base/words.h"
#include "formats/options.h"
#include "formats/place.h"
#include "formats/table/column.h"
#include "network/topology.h"

typedef enum { OF_NODE, OF_LINK } field_owner;

typedef struct {
    double numbers[COLUMN_ROLES]; /* in metres, degrees, seconds or shares; NaN for none */
    const char *delay;
} field_values;

typedef struct {
    field_values values;
    field_values defaults;
    uint32_t ranks[COLUMN_ROLES];   /* of the titles that gave the values */
    bool is_table;                  /* a latency then needs its unit; elsewhere it is in seconds */
    bool names_latency;             /* some link had the field, if only as "n/a" */
    source_coordinates coordinates; /* as the file says */
    char *crs;                      /* the last that it named, or NULL */
    bool names_metres;
    bool names_degrees;
    GHashTable *meaning_of; /* for each title so far */
    name_list unused[2];    /* for each owner */
    nearest_text hints[2];
    GStringChunk *delays;
} field_reader;

void fields_init(field_reader *fields);
void fields_clear(field_reader *fields);

/* The error for a time in a table that has no unit, or is no time. */
pco_status field_refuse_time(const char *title, const char *text, pco_error *error);

/* A loss or a delivery ratio, as a fraction or a percentage. */
pco_status field_as_share(const column_meaning *meaning, const char *text, double *share,
                          pco_error *error);

/* Whether the title means something for this owner. If not, it is noted as not used. */
bool fields_use(field_reader *fields, field_owner owner, const char *title);

/* Takes a value by its title, such as "latency_ms". One that is missing keeps its default. With a
 * NULL `text`, or a title that means nothing for this owner, the value is noted as not used. */
pco_status fields_take(field_reader *fields, field_owner owner, const char *title, const char *text,
                       pco_error *error);

/* The same, for a title that is understood already. */
pco_status fields_take_as(field_reader *fields, const column_meaning *meaning, const char *text,
                          pco_error *error);

/* A link's values as NetworkX prints them: {'weight': 7, 'latency': 0.001}. */
pco_status fields_take_dictionary(field_reader *fields, const char *text, pco_error *error);

/* Makes the values so far those that each later node or link starts with. */
void fields_keep_as_defaults(field_reader *fields);

/* Gives the values, and starts on the next node or link. */
field_values fields_pop(field_reader *fields);

void fields_warn_of_unused(const field_reader *fields, const file_place *place);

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
    bool lists_neighbours; /* it should then have each two-way link under both of its nodes */
    bool lists_nodes;      /* a link cannot bring in a new one */
    bool is_log;           /* a link that comes again was measured again */
    bool is_complete;      /* it fills in the topology by itself, and places its own errors */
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

/* Reads a value of `directed`, such as yes, true or 0. One that is missing leaves `way` as it is.
 */
pco_status way_parse(const char *directed, link_way *way, pco_error *error);

/* An entry of a matrix goes one way, unless the user set directed=no. So does a link in a format
 * whose links are one-way by default. */
static inline link_way matrix_way(const collector *into)
{
    return into->options->undirected ? WAY_UNSAID : WAY_ONE;
}

/* An entry of a matrix makes a link unless it is 0 or not finite. */
pco_status collect_entry(collector *into, uint32_t from, uint32_t to, double entry, link_way way,
                         pco_error *error);

/* A value of the whole graph. Only a coordinate reference system is used. */
void collect_graph_value(collector *into, const char *title, const char *text);

/* After the last node and link. */
pco_status collector_finish(collector *into, pco_error *error);

/* "7" for 7.0 or 7.000e+00, as tools write a column of numbers; any other name as it is. */
const char *name_as_whole(const char *name, number_text *buffer);

/* As topology_find_host, but 7 and 7.0 are one name. */
bool find_host_by_value(const pco_topology *topology, const char *name, uint32_t *host);

#endif
