/* From the attribute `platform` to a topology: a generator, or a file in any format we read. */
#ifndef PCO_FORMATS_SOURCE_H
#define PCO_FORMATS_SOURCE_H

#include "base/files.h"
#include "network/topology.h"

/* In the order of the attribute `format`: auto|simgrid|positions|edges|graphml|k7|iotlab. */
typedef enum {
    SOURCE_AUTO,
    SOURCE_SIMGRID,
    SOURCE_POSITIONS,
    SOURCE_EDGES,
    SOURCE_GRAPHML,
    SOURCE_K7,
    SOURCE_IOTLAB
} source_format;

#define SOURCE_FORMAT_CHOICES "auto|simgrid|positions|edges|graphml|k7|iotlab"

#define SOURCE_COORDINATES_CHOICES "auto|metres|degrees"
typedef enum { COORDINATES_AUTO, COORDINATES_METRES, COORDINATES_DEGREES } source_coordinates;

/* Each field holds the attribute of its name. */
typedef struct {
    source_format format;
    bool directed;         /* an edge list's rows go one way only */
    const char *positions; /* a file of positions for the hosts of `platform`, or NULL */
    const char *archi;     /* IoT-LAB: keep the nodes of this hardware only, or NULL */
    double min_pdr;        /* K7 */
    bool undirected;       /* `directed` was set to no, and is not just left at that */
    const char *columns;
    source_coordinates coordinates;
    const char *mobility;
} source_options;

/* Whether `source` names a generator, such as grid:6x5, and so is no path. */
bool source_is_generator(const char *source);

pco_status source_open(const char *source, const source_options *options, file_set *files,
                       pco_topology **topology, pco_error *error);

#endif
