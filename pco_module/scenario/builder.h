/* A plan in the making, and the steps that make it. */
#ifndef PCO_SCENARIO_BUILDER_H
#define PCO_SCENARIO_BUILDER_H

#include "scenario/basis.h"
#include "scenario/plan.h"

#define NO_NODE UINT32_MAX

typedef struct {
    pco_plan *plan;
    plan_basis *basis;
    uint32_t *node_of_host; /* NULL when every host is a node */
    bool *is_attacker;      /* by node: by its function, or by `attackers` */
} plan_builder;

/* The steps, in order. plan_connect does all that depends on the links; its cache may be NULL. */
pco_status builder_read_values(plan_builder *builder, pco_error *error);
pco_status builder_open_topology(plan_builder *builder, pco_error *error);
pco_status builder_choose_nodes(plan_builder *builder, pco_error *error);
pco_status builder_make_profiles(plan_builder *builder, pco_error *error);
pco_status plan_connect(pco_plan *plan, network_cache *cache, pco_error *error);
void builder_warn(plan_builder *builder);

/* A given value at the scenario's period. */
pco_status builder_resolve(const plan_builder *builder, const scenario_call *given,
                           pco_value *value, pco_error *error);

/* Makes sure that the run-wide value has been read. */
pco_status builder_read_default(const plan_builder *builder, uint32_t attribute, pco_error *error);

#endif
