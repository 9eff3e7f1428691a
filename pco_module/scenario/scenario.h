/* A scenario as the rest of the library sees it: what the user gave, typed and in order. */
#ifndef PCO_SCENARIO_SCENARIO_H
#define PCO_SCENARIO_SCENARIO_H

#include "base/handles.h"
#include "config/attributes.h"
#include "config/value.h"
#include "formats/deployment.h"
#include "network/topology.h"

#include <pco/scenario.h>

/* One thing that the user gave, in a deployment or by a call: an actor, or a value. */
typedef struct scenario_call {
    const char *host;  /* NULL for a value of the whole run */
    const char *name;  /* NULL for an actor */
    const char *value; /* the text of `typed` */
    pco_role role;     /* of an actor */
    const typed_value *typed;
    uint32_t attribute; /* its number in the registry */
    uint32_t line;
    const char *file; /* the deployment; NULL for a call */
} scenario_call;

/* An array of entries that holds a reference to the value, host and file of each. */
GArray *entries_new(void);
GArray *entries_copy(const GArray *entries);
void entries_append(GArray *entries, const scenario_call *given);

/* Whether the name is `runs`, `baseline`, `vary.*` or `variant.*`, which are no attributes. */
bool entry_describes_study(const char *name);

/* Finds the attribute of `name`, and makes `typed` from `value` unless it is there. Checks all that
 * needs no platform, file or period. What it makes goes to `parsed` too, for the caller to drop. */
pco_status entry_check(scenario_call *given, const pco_registry *registry, typed_value **parsed,
                       pco_error *error);

/* Such as "lab.xml:7: phase=3T" or "node 2: phase=3T". */
char *entry_place(const scenario_call *given);

/* Puts the place in front of the message. A NULL entry stands for a default, and adds nothing. */
pco_status entry_blame(const scenario_call *given, pco_status status, pco_error *error);

/* Gives PCO_BAD_INPUT, with the place in front of `cause`. */
pco_status entry_refuse(const scenario_call *given, const char *cause, pco_error *error);

typedef struct {
    graph *network;
    uint32_t *in_degree;
} counted_graph;

/* It never changes. */
typedef struct built_network {
    pco_topology *topology;
    graph_request request; /* with its own copy of the hosts, and the graph's of the path loss */
    counted_graph start;
    counted_graph ever; /* every link that moving nodes could have; empty if they stay put */
} built_network;

/* What a scenario and its copies have read and built, so that plans which differ in other values
 * share one network. */
typedef struct {
    GHashTable *opened;  /* the topologies read so far, by source and options */
    built_network *last; /* or NULL */
} network_cache;

/* For a network that must be connected; a large one gets fewer. */
enum { MOST_DRAWS = 1000 };

/* Whether the graph depends on seed and run. */
bool network_is_random(const pco_topology *topology, const graph_request *request);

network_cache *network_cache_new(void);
void network_cache_unref(network_cache *cache);

/* Gives a reference to the network. With a NULL cache it is always built. */
pco_status network_cache_build(network_cache *cache, pco_topology *topology,
                               const graph_request *request, built_network **built,
                               pco_error *error);

/* Accepts NULL. */
void built_network_unref(built_network *built);

/* What a deployment holds beside its entries. It never changes. */
typedef struct {
    char *label;
    bool is_file;
    char *scenario_host; /* of the `scenario` actor, or NULL */
    uint32_t scenario_line;
    GPtrArray *study; /* name, value and "file:line" of each property that describes a study */
    GPtrArray *warnings;
} deployment_facts;

void deployment_facts_unref(deployment_facts *facts);

/* Only scenario/ changes the fields. Copies share all but the entries. */
struct pco_scenario {
    pco_registry *registry;
    file_set *files;
    network_cache *networks;
    deployment_facts *deployment;
    pco_topology *topology; /* from pco_scenario_set_topology, or NULL */
    GArray *entries;        /* the deployment's and then the calls', so that a later one wins */
    uint32_t first_call;
};

/* These give a value to the node on `host`, or with NULL to the whole run. */
pco_status scenario_put(pco_scenario *scenario, const char *host, const typed_value *value,
                        pco_error *error);
pco_status scenario_set_quantity(pco_scenario *scenario, const char *host, const char *name,
                                 quantity amount, pco_error *error);
pco_status scenario_set_amounts(pco_scenario *scenario, const char *host, const char *name,
                                pco_shape shape, const quantity *amounts, uint32_t count,
                                pco_error *error);
pco_status scenario_set_times(pco_scenario *scenario, const char *host, const char *name,
                              const pco_ticks *times, uint32_t count, pco_error *error);

/* The entry that gives the attribute its run-wide value, or NULL. */
const scenario_call *scenario_given(const pco_scenario *scenario, const char *name);

/* The run-wide value, else the default, else NULL: parsed, or as it was written. */
const typed_value *scenario_value(const pco_scenario *scenario, const char *name);
const char *scenario_text(const pco_scenario *scenario, const char *name);

/* The default under the scenario's preset, or NULL. */
const typed_value *scenario_default(const pco_scenario *scenario, uint32_t attribute);

/* Whether the attribute was given at all: by a call or the deployment, to the run or to a node. The
 * second counts only calls, such as --set. */
bool scenario_is_set(const pco_scenario *scenario, const char *name);
bool scenario_is_set_by_call(const pco_scenario *scenario, const char *name);

/* Removes the entries that `is_unwanted` picks, those of the deployment too. */
typedef bool (*entry_filter)(const scenario_call *given, const void *context);
void scenario_remove(pco_scenario *scenario, entry_filter is_unwanted, const void *context);

/* Makes the topology the whole of the network: `range`, `latency` and their like are dropped.
 * Path loss stays, as it gives the links their power. */
void scenario_replace_network(pco_scenario *scenario, pco_topology *topology);

uint32_t scenario_actor_count(const pco_scenario *scenario);

/* How many nodes its plan would have, found without building links; 0 if the input is bad. */
uint64_t scenario_known_nodes(const pco_scenario *scenario);

/* Whether each run has a network of its own; false if the input is bad. */
bool scenario_network_is_random(const pco_scenario *scenario);

/* The path given to pco_scenario_load_deployment, or NULL. */
const char *scenario_deployment_path(const pco_scenario *scenario);

/* Takes a deployment that is no file. `label` stands for its path in messages. */
pco_status scenario_use_deployment(pco_scenario *scenario, const char *label,
                                   const deployment *file, pco_error *error);

/* Both return NULL past the last. Making the calls again, on a scenario with the same deployment
 * and topology, gives an equal one. */
const scenario_call *scenario_entry_at(const pco_scenario *scenario, uint32_t index);
const scenario_call *scenario_call_at(const pco_scenario *scenario, uint32_t index);

#endif
