/* From the attribute `platform` to a topology: a generator, or a file in any format we read. */
#ifndef PCO_FORMATS_SOURCE_H
#define PCO_FORMATS_SOURCE_H

#include "base/files.h"
#include "formats/options.h"
#include "network/topology.h"

#include <stdio.h>

/* Whether a value of `platform` or `mobility` is no path, as grid:6x5 and waypoint:1:0 are not. */
bool source_is_generator(const char *source);

pco_status source_open(const char *source, const source_options *options, file_set *files,
                       pco_topology **topology, pco_error *error);

/* Writes a graph in the format of that name, if it is one that is written. `comment` may be NULL.
 * The caller checks the stream for errors. */
pco_status source_write(const char *format, FILE *stream, const graph *network, const char *comment,
                        pco_error *error);

#endif
