#include "scenario/builder.h"

#include "base/error.h"

static pco_status complete(plan_builder *builder, pco_error *error)
{
    TRY(builder_read_values(builder, error));
    TRY(builder_open_topology(builder, error));
    TRY(builder_choose_nodes(builder, error));
    TRY(builder_make_profiles(builder, error));
    TRY(plan_connect(builder->plan, builder->basis->scenario->networks, error));
    builder_warn(builder);
    return PCO_OK;
}

static pco_plan *empty_plan(const pco_scenario *scenario)
{
    pco_plan *plan = g_new0(pco_plan, 1);
    plan->basis = basis_new(scenario);
    return plan;
}

pco_status pco_plan_new(const pco_scenario *scenario, pco_plan **plan, pco_error *error)
{
    REQUIRE(scenario != NULL && plan != NULL, error);
    g_autoptr(pco_plan) made = empty_plan(scenario);
    plan_builder builder = {.plan = made, .basis = made->basis};
    const pco_status status = complete(&builder, error);
    g_free(builder.node_of_host);
    g_free(builder.is_attacker);
    *plan = status == PCO_OK ? g_steal_pointer(&made) : NULL;
    return status;
}

/* A plan that has only its values and its topology, or NULL if the input is bad. */
static pco_plan *outline_of(const pco_scenario *scenario)
{
    g_autoptr(pco_plan) plan = empty_plan(scenario);
    plan_builder builder = {.plan = plan, .basis = plan->basis};
    return builder_read_values(&builder, NULL) == PCO_OK &&
                   builder_open_topology(&builder, NULL) == PCO_OK
               ? g_steal_pointer(&plan)
               : NULL;
}

bool scenario_network_is_random(const pco_scenario *scenario)
{
    g_autoptr(pco_plan) outline = outline_of(scenario);
    return outline != NULL && network_is_random(outline->basis->topology, &outline->basis->request);
}

uint64_t scenario_known_nodes(const pco_scenario *scenario)
{
    uint64_t actors = 0;
    const scenario_call *given = NULL;
    for (uint32_t index = 0; (given = scenario_entry_at(scenario, index)) != NULL; index++) {
        actors += given->name == NULL ? 1 : 0;
    }
    if (actors > 0) {
        return actors;
    }
    g_autoptr(pco_plan) outline = outline_of(scenario);
    return outline != NULL ? topology_host_count(outline->basis->topology) : 0;
}

pco_status plan_redraw(const pco_plan *plan, uint64_t run, pco_plan **redrawn, pco_error *error)
{
    *redrawn = NULL;
    if (!network_is_random(plan->basis->topology, &plan->basis->request)) {
        return PCO_OK;
    }
    g_autoptr(pco_plan) made = g_new(pco_plan, 1);
    *made = (pco_plan){
        .info = plan->info,
        .profiles = g_memdup2(plan->profiles, plan->profile_count * sizeof(node_profile)),
        .profile_count = plan->profile_count,
        .profile_of = plan->profile_of,
        .random_attackers = plan->random_attackers,
        .delay = plan->delay,
        .delay_scope = plan->delay_scope,
        .loss = plan->loss,
        .stealthy = plan->stealthy,
        .radio = plan->radio,
        .basis = g_atomic_rc_box_acquire(plan->basis),
    };
    made->info.run = run;
    TRY(plan_connect(made, NULL, error));
    *redrawn = g_steal_pointer(&made);
    return PCO_OK;
}
