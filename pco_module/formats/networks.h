/* The readers of networks that are not XML. Each fills in an empty topology. */
#ifndef PCO_FORMATS_NETWORKS_H
#define PCO_FORMATS_NETWORKS_H

#include "formats/name_list.h"
#include "formats/source.h"
#include "formats/table/table.h"

enum { JSON_MAX_MIB = 8 };

pco_status positions_read(text_table *table, pco_topology *topology, pco_error *error);
pco_status edges_read(text_table *table, bool directed, pco_topology *topology, pco_error *error);

/* `text` is the table's, whose first line may describe the trace. */
pco_status k7_read(text_table *table, GBytes *text, double min_pdr, pco_topology *topology,
                   pco_error *error);

pco_status iotlab_read(const char *path, GBytes *text, const char *archi, pco_topology *topology,
                       pco_error *error);

/* Positions, edges or K7, by the header or else by the rows. If they could be either of the first
 * two, it is an error; where one is far likelier, the topology gets a warning. */
pco_status table_recognize(text_table *table, pco_topology *topology, source_format *format,
                           pco_error *error);

/* Warns of the nodes that were left out; an error if that is all of them. */
pco_status positions_report_unplaced(const char *path, const name_list *unplaced,
                                     pco_topology *topology, pco_error *error);

/* The current row's `loss` or `pdr`: a fraction or a percentage. */
pco_status edges_read_share(text_table *table, column_role role, double *share, pco_error *error);

/* `loss` is NaN and `delay` NULL where the link has none of its own. */
pco_status edges_add_link(pco_topology *topology, const topology_link *link, pco_error *error);

/* Finds a host, and adds it if it is new. */
pco_status edges_host(pco_topology *topology, const char *name, uint32_t *host, pco_error *error);

#endif
