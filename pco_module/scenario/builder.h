/* A plan in the making, and the steps that make it. */
#ifndef PCO_SCENARIO_BUILDER_H
#define PCO_SCENARIO_BUILDER_H

#include "config/registry.h"
#include "network/topology.h"
#include "scenario/inputs.h"
#include "scenario/node_draws.h"

#define NO_NODE UINT32_MAX

/* A value that one node has for itself. */
typedef struct {
    uint32_t node;
    uint32_t attribute;
    bool is_used;
    pco_value value;
    const entry *given; /* valid only while the plan is made */
} own_value;

/* What a plan shares with its redrawn ones. */
typedef struct {
    pco_registry *registry;
    pco_topology *topology;
    const char *source; /* the topology's file or generator; NULL for one built in memory */
    graph_request request;
    GPtrArray *blocks; /* all the memory that g_free releases */

    /* The run-wide values, by attribute number. A default is read only if it is needed. */
    uint32_t attribute_count;
    pco_value *values;
    bool *is_used;      /* the value reaches some node */
    GArray *own_values; /* by node, then attribute */

    GPtrArray *warnings;
    GPtrArray *rules;
    GPtrArray *attackers;
} plan_basis;

struct plan_private {
    plan_basis *basis;
    node_draws *draws; /* NULL until plan_draws needs it */
};

typedef struct {
    const pco_scenario *scenario;
    pco_plan *plan;
    plan_basis *basis;
    const entry **given;    /* by attribute number: the run-wide entry in force, or NULL */
    uint32_t *node_of_host; /* NULL when every host is a node */
    bool *is_attacker;      /* by node: by its function, or by `attackers` */
} plan_builder;

/* Zeroed memory that lasts as long as the basis. */
void *basis_allocate(plan_basis *basis, size_t count, size_t size);

/* The steps, in order. */
pco_status builder_read_values(plan_builder *builder, pco_error *error);
pco_status builder_open_topology(plan_builder *builder, pco_error *error);
pco_status builder_choose_nodes(plan_builder *builder, pco_error *error);
pco_status builder_make_profiles(plan_builder *builder, pco_error *error);
pco_status plan_connect(pco_plan *plan, pco_error *error); /* all that depends on the links */
void builder_warn(plan_builder *builder);

/* Parses a given value, at the scenario's period. */
pco_status builder_parse(const plan_builder *builder, const entry *given, pco_value *value,
                         pco_error *error);

/* Makes sure that the run-wide value has been read. */
pco_status builder_read_default(const plan_builder *builder, uint32_t attribute, pco_error *error);

/* The draws of the plan's own run. */
const node_draws *plan_draws(const pco_plan *plan);

/* Whether nodes of this profile ever run their rule. */
bool profile_oscillates(const node_profile *profile);

/* min(in-degree, out-degree). */
uint32_t plan_degree_of(const pco_plan *plan, uint32_t node);

/* What a node's rule or gate sees before it starts. */
pco_view plan_view_of(const pco_plan *plan, uint32_t node, const tuned_rule *tuned);

#endif
