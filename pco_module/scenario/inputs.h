/* The inside of a scenario. */
#ifndef PCO_SCENARIO_INPUTS_H
#define PCO_SCENARIO_INPUTS_H

#include "scenario/deployed.h"

struct pco_scenario {
    pco_registry *registry;
    file_set *files;
    GHashTable *opened; /* the topologies read so far, by source and options; copies share it */
    deployed *deployment;
    pco_topology *topology;
    GArray *calls; /* of entry */
};

/* The deployment's entries and then the calls, so that a later one wins. NULL past the last. */
const entry *scenario_entry_at(const pco_scenario *scenario, uint32_t index);

#endif
