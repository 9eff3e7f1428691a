/* A copy of a checked platform that holds only what routing needs, in the one spelling and order
 * that SimGrid accepts. It names no other file. */
#ifndef PCO_FORMATS_SIMGRID_COPY_H
#define PCO_FORMATS_SIMGRID_COPY_H

#include "formats/simgrid/outline.h"

/* SimGrid keeps a table of all pairs for a Full zone, and takes cubic time for a Floyd zone. */
enum { FULL_ZONE_MAX_MEMBERS = 8192, FLOYD_ZONE_MAX_MEMBERS = 2048 };

/* `radicals` maps a <cluster> to the radical that replaces its own. The caller frees `text`. */
pco_status platform_copy(platform_outline *outline, GHashTable *radicals, char **text,
                         pco_error *error);

#endif
