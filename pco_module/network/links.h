/* The ways to fill in the links of a graph whose nodes and positions are there. */
#ifndef PCO_NETWORK_LINKS_H
#define PCO_NETWORK_LINKS_H

#include "network/topology.h"

#define ADVICE_SHORTER_RANGE "set a shorter range"

/* The caller checks the limit on links. */
void link_all_pairs(graph *network);

pco_status link_within_range(graph *network, double range, pco_error *error);

/* The topology's listed, routed or generated links among the request's hosts, that are heard. */
pco_status link_as_given(graph *network, const pco_topology *topology, const graph_request *request,
                         random_key key, pco_error *error);

#endif
