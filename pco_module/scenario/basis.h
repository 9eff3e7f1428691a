/* The values in force in a plan, and where each came from. The plans of other runs share them. */
#ifndef PCO_SCENARIO_BASIS_H
#define PCO_SCENARIO_BASIS_H

#include "config/registry.h"
#include "scenario/scenario.h"

/* A value that one node has for itself. */
typedef struct {
    uint32_t node;
    uint32_t attribute;
    bool is_used;
    pco_value value;
    const scenario_call *given;
} own_value;

typedef struct plan_basis {
    pco_scenario *scenario; /* a copy, which owns the entries and the texts of the values */
    pco_topology *topology;
    const char *source; /* the topology's file or generator; NULL for one built in memory */
    graph_request request;
    GPtrArray *blocks; /* all the memory that g_free releases */

    /* The run-wide values, by attribute number. A default is read only if it is needed. */
    uint32_t attribute_count;
    const scenario_call **given; /* the entry in force, or NULL */
    pco_value *values;
    bool *is_used;      /* the value reaches some node */
    GArray *own_values; /* by node, then attribute */

    char *setting; /* NULL until plan_setting needs it */
    GPtrArray *warnings;
    GHashTable *unused; /* from a warning that a setting has no effect, by address, to its entry */
    GPtrArray *rules;
    GPtrArray *attackers;
} plan_basis;

plan_basis *basis_new(const pco_scenario *scenario);
void basis_unref(plan_basis *basis);

/* Zeroed memory that lasts as long as the basis. */
void *basis_allocate(plan_basis *basis, size_t count, size_t size);

/* What an entry comes to at the scenario's period. */
pco_status basis_resolve(plan_basis *basis, const scenario_call *given, pco_value *value,
                         pco_error *error);

/* Fills in the attribute's place in `values`, from its entry or its default, unless that is done.
 */
pco_status basis_read(plan_basis *basis, uint32_t attribute, pco_error *error);

/* The file that a run-wide attribute names, as seen from here, or NULL. Free it with g_free. */
char *basis_path(const plan_basis *basis, attribute_id attribute);

#endif
