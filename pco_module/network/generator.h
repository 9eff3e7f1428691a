/* Networks from a short text, such as grid:6x5. Their hosts are 1 to N. */
#ifndef PCO_NETWORK_GENERATOR_H
#define PCO_NETWORK_GENERATOR_H

#include "network/topology.h"

/* Whether `text` starts with a generator's name and a colon. */
bool generator_is_named(const char *text);

/* For a `text` that names no generator but has the look of one: what to tell the user, else NULL.
 * The caller frees it. */
char *generator_hint(const char *text);

/* `text` must name a generator. */
pco_status generator_open(const char *text, pco_topology **topology, pco_error *error);

#endif
