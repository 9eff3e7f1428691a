/* A plan's clocks and radio: what contradicts, what follows from the links, and what cannot work.
 */
#ifndef PCO_SCENARIO_RADIO_H
#define PCO_SCENARIO_RADIO_H

#include "scenario/plan.h"

/* Fills in `radio`, and the path loss of the request for a graph, from the run-wide values. */
pco_status radio_read(pco_plan *plan, pco_error *error);

/* Works out compensation=auto, and where in the period a node's listening window lies. */
pco_status radio_fit_to_links(pco_plan *plan, pco_error *error);

/* Appends a sentence for each setting that is allowed, but keeps nodes from doing their work. */
void radio_warn(const pco_plan *plan, GPtrArray *warnings);

#endif
