/* GraphML, as NetworkX writes it. */
#ifndef PCO_FORMATS_GRAPHML_H
#define PCO_FORMATS_GRAPHML_H

#include "network/topology.h"

/* `path` is for messages only. */
pco_status graphml_read(const char *path, GBytes *bytes, pco_topology **topology, pco_error *error);

#endif
