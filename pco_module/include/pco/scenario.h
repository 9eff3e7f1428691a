/* A scenario: a deployment, a platform and attributes, as the user gave them.
 * pco_plan_new checks them together. */
#ifndef PCO_SCENARIO_H
#define PCO_SCENARIO_H

#include "registry.h"
#include "topology.h"

PCO_BEGIN_DECLS

typedef struct pco_scenario pco_scenario;

typedef enum pco_role { PCO_ROLE_OSCILLATOR, PCO_ROLE_ATTACKER } pco_role;

/* With a NULL registry, the scenario knows the built-in rules and attackers. */
PCO_API pco_scenario *pco_scenario_new(const pco_registry *registry);
PCO_API void pco_scenario_free(pco_scenario *scenario);

/* A copy shares the files that were read, so each is read once and all copies see the same bytes.
 * Use a scenario and its copies from one thread at a time. */
PCO_API pco_scenario *pco_scenario_copy(const pco_scenario *scenario);

PCO_API pco_status pco_scenario_load_deployment(pco_scenario *scenario, const char *path,
                                                pco_error *error);

/* Makes `path` read as these bytes, which are copied, for this scenario and its copies. */
PCO_API pco_status pco_scenario_provide_file(pco_scenario *scenario, const char *path,
                                             const void *bytes, size_t size, pco_error *error);

/* Takes the place of the attribute `platform`. */
PCO_API void pco_scenario_set_topology(pco_scenario *scenario, pco_topology *topology);

/* Sets an attribute for the whole run, `platform` included. It wins over the deployment's
 * `scenario` actor and over earlier calls, but not over a node's own value. */
PCO_API pco_status pco_scenario_set(pco_scenario *scenario, const char *name, const char *value,
                                    pco_error *error);

/* Adds an actor, as a deployment does. Once there is one, hosts without one take no part. */
PCO_API pco_status pco_scenario_add_node(pco_scenario *scenario, const char *host, pco_role role,
                                         pco_error *error);

/* Gives one node its own value. */
PCO_API pco_status pco_scenario_set_node(pco_scenario *scenario, const char *host, const char *name,
                                         const char *value, pco_error *error);

PCO_END_DECLS

#endif
