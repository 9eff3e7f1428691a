/* A topology built in memory. Files and generators are named by the attribute `platform`. */
#ifndef PCO_TOPOLOGY_H
#define PCO_TOPOLOGY_H

#include "error.h"

PCO_BEGIN_DECLS

typedef struct pco_topology pco_topology;

/* Hosts are numbered from 0 as they are added. While it has no link, every pair within `range`
 * is linked. */
PCO_API pco_topology *pco_topology_new(void);

/* A scenario that uses the topology keeps it alive; do not change it from then on. */
PCO_API void pco_topology_free(pco_topology *topology);

PCO_API pco_status pco_topology_add_host(pco_topology *topology, const char *name,
                                         pco_error *error);

/* In metres. */
PCO_API pco_status pco_topology_place_host(pco_topology *topology, uint32_t host, double x,
                                           double y, double z, pco_error *error);

/* One direction only: `to` hears `from`. */
PCO_API pco_status pco_topology_add_link(pco_topology *topology, uint32_t from, uint32_t to,
                                         double latency_seconds, pco_error *error);

PCO_END_DECLS

#endif
