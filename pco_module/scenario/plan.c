#include "base/error.h"
#include "scenario/builder.h"

#include <math.h>
#include <string.h>

void *basis_allocate(plan_basis *basis, size_t count, size_t size)
{
    void *block = g_malloc0_n(count, size);
    g_ptr_array_add(basis->blocks, block);
    return block;
}

static plan_basis *basis_new(const pco_registry *registry)
{
    plan_basis *basis = g_atomic_rc_box_new(plan_basis);
    *basis = (plan_basis){
        .registry = registry_ref(registry),
        .blocks = g_ptr_array_new_with_free_func(g_free),
        .attribute_count = registry_attribute_count(registry),
        .own_values = g_array_new(false, false, sizeof(own_value)),
        .warnings = g_ptr_array_new_with_free_func(g_free),
        .rules = g_ptr_array_new(),
        .attackers = g_ptr_array_new(),
    };
    basis->values = basis_allocate(basis, basis->attribute_count, sizeof(pco_value));
    basis->is_used = basis_allocate(basis, basis->attribute_count, sizeof(bool));
    return basis;
}

static void clear_basis(void *data)
{
    plan_basis *basis = data;
    g_ptr_array_unref(basis->attackers);
    g_ptr_array_unref(basis->rules);
    g_ptr_array_unref(basis->warnings);
    g_array_unref(basis->own_values);
    g_ptr_array_unref(basis->blocks);
    g_clear_pointer(&basis->topology, pco_topology_free);
    pco_registry_free(basis->registry);
}

/* Takes over a reference to the basis. */
static pco_plan *plan_on(plan_basis *basis, const pco_plan *fields)
{
    pco_plan *plan = g_memdup2(fields, sizeof *fields);
    plan->private = g_new0(struct plan_private, 1);
    plan->private->basis = basis;
    return plan;
}

void pco_plan_free(pco_plan *plan)
{
    if (plan == NULL) {
        return;
    }
    g_clear_pointer(&plan->network, graph_free);
    g_free(plan->in_degree);
    g_free(plan->profiles);
    g_free(plan->link_latency);
    g_free(plan->link_loss);
    g_free(plan->link_delay);
    g_free(plan->private->draws);
    g_atomic_rc_box_release_full(plan->private->basis, clear_basis);
    g_free(plan->private);
    g_free(plan);
}

static pco_status complete(plan_builder *builder, pco_error *error)
{
    TRY(builder_read_values(builder, error));
    TRY(builder_open_topology(builder, error));
    TRY(builder_choose_nodes(builder, error));
    TRY(builder_make_profiles(builder, error));
    TRY(plan_connect(builder->plan, error));
    builder_warn(builder);
    return PCO_OK;
}

pco_status pco_plan_new(const pco_scenario *scenario, pco_plan **plan, pco_error *error)
{
    plan_basis *basis = basis_new(scenario->registry);
    g_autoptr(pco_plan) made = plan_on(basis, &(pco_plan){0});
    plan_builder builder = {.scenario = scenario,
                            .plan = made,
                            .basis = basis,
                            .given = g_new0(const entry *, basis->attribute_count)};
    const pco_status status = complete(&builder, error);
    g_free((void *)builder.given);
    g_free(builder.node_of_host);
    g_free(builder.is_attacker);
    *plan = status == PCO_OK ? g_steal_pointer(&made) : NULL;
    return status;
}

pco_status plan_redraw(const pco_plan *plan, uint64_t run, pco_plan **redrawn, pco_error *error)
{
    plan_basis *basis = plan->private->basis;
    *redrawn = NULL;
    if (!topology_is_random(basis->topology)) {
        return PCO_OK;
    }
    const pco_plan unconnected = {
        .info = plan->info,
        .profiles = g_memdup2(plan->profiles, plan->profile_count * sizeof(node_profile)),
        .profile_count = plan->profile_count,
        .profile_of = plan->profile_of,
        .random_attackers = plan->random_attackers,
        .delay = plan->delay,
        .delay_scope = plan->delay_scope,
        .loss = plan->loss,
    };
    g_autoptr(pco_plan) made = plan_on(g_atomic_rc_box_acquire(basis), &unconnected);
    made->info.run = run;
    TRY(plan_connect(made, error));
    *redrawn = g_steal_pointer(&made);
    return PCO_OK;
}

/* Drawn on demand, as most plans only run. Of threads that race here, one keeps its draws. */
const node_draws *plan_draws(const pco_plan *plan)
{
    if (g_atomic_pointer_get(&plan->private->draws) == NULL) {
        node_draws *draws = g_new(node_draws, plan->info.nodes);
        draw_nodes(plan, plan->info.run, draws);
        if (!g_atomic_pointer_compare_and_exchange(&plan->private->draws, NULL, draws)) {
            g_free(draws);
        }
    }
    return g_atomic_pointer_get(&plan->private->draws);
}

const pco_plan_info *pco_plan_describe(const pco_plan *plan)
{
    return &plan->info;
}

bool pco_plan_node(const pco_plan *plan, uint32_t node, pco_node_info *info, size_t size)
{
    if (node >= plan->info.nodes) {
        return false;
    }
    const graph *network = plan->network;
    const node_profile *profile = &plan->profiles[plan->profile_of[node]];
    const node_draws *draws = &plan_draws(plan)[node];
    const position nowhere = {(double)NAN, (double)NAN, (double)NAN};
    const position at = network->positions != NULL ? network->positions[node] : nowhere;
    const pco_node_info known = {
        .name = network->names[node],
        .rule = draws->turn > 0 ? profile->response.rule : NULL,
        .gate = draws->turn > 0 ? profile->gate.rule : NULL,
        .attack = draws->turn != PCO_NEVER ? profile->attack : NULL,
        .in_degree = plan->in_degree[node],
        .out_degree = network->first_link[node + 1] - network->first_link[node],
        .listeners =
            network->listener != NULL ? &network->listener[network->first_link[node]] : NULL,
        .phase = draws->phase,
        .drift_ppb = draws->drift_ppb,
        .position = {at.x, at.y, at.z},
    };
    memset(info, 0, size);
    memcpy(info, &known, MIN(size, sizeof known));
    return true;
}

static const void *element(const GPtrArray *array, uint32_t index)
{
    return index < array->len ? array->pdata[index] : NULL;
}

const char *pco_plan_warning(const pco_plan *plan, uint32_t index)
{
    return element(plan->private->basis->warnings, index);
}

const pco_rule *pco_plan_rule(const pco_plan *plan, uint32_t index)
{
    return element(plan->private->basis->rules, index);
}

const pco_attacker *pco_plan_attacker(const pco_plan *plan, uint32_t index)
{
    return element(plan->private->basis->attackers, index);
}
