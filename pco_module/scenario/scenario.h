/* What the rest of the library may ask of a scenario, beyond its public functions. */
#ifndef PCO_SCENARIO_SCENARIO_H
#define PCO_SCENARIO_SCENARIO_H

#include "base/files.h"
#include "formats/deployment.h"

#include <pco/scenario.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_scenario, pco_scenario_free)

/* Shared with the scenario's copies. */
file_set *scenario_files(const pco_scenario *scenario);

/* The path given to pco_scenario_load_deployment, or NULL. */
const char *scenario_deployment_path(const pco_scenario *scenario);

/* The topology given to pco_scenario_set_topology, or NULL. */
pco_topology *scenario_topology(const pco_scenario *scenario);

/* Takes a deployment that is no file. `label` stands for its path in messages. */
pco_status scenario_use_deployment(pco_scenario *scenario, const char *label,
                                   const deployment *actors, pco_error *error);

/* The calls that built the scenario, in order, apart from its deployment and topology.
 * Making them again on a new scenario gives an equal one. Returns NULL past the last. */
typedef struct {
    const char *host; /* NULL for pco_scenario_set */
    const char *name; /* NULL for pco_scenario_add_node */
    const char *value;
    pco_role role;
} scenario_call;

const scenario_call *scenario_call_at(const pco_scenario *scenario, uint32_t index);

/* A plan as one deployment that needs no other file but `platform`, which it names, and which
 * must hold the plan's network as platform_write writes it. It has an actor for each node, and
 * spells out every value in force and each node's drawn phase, so that it replays the plan's run.
 */
struct pco_plan;
deployment *scenario_spell_out(const struct pco_plan *plan, const char *platform);

#endif
