/* Writing SimGrid's files, as XML that both libxml2 and SimGrid's own parser read back as the same
 * text. */
#ifndef PCO_FORMATS_PLATFORM_H
#define PCO_FORMATS_PLATFORM_H

#include "network/topology.h"

#include <stdio.h>

/* One flat zone with a route for each link. Reading it back gives the same graph, to the last bit
 * of each latency. `comment` may be NULL. The caller checks the stream for errors. */
void platform_write(FILE *file, const graph *network, const char *comment);

/* All that comes before the content of <platform>. `comment` may be NULL. */
void simgrid_write_start(FILE *file, const char *comment);
void simgrid_write_end(FILE *file);

/* `text` as it stands between double quotes. The caller frees it. */
char *simgrid_escape(const char *text);

/* A space, then name="value". */
void simgrid_write_attribute(FILE *file, const char *name, const char *value);

/* A <prop> on a line of its own. */
void simgrid_write_property(FILE *file, int indent, const char *name, const char *value);

#endif
