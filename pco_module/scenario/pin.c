/* Scenarios that are made from a plan's nodes. */
#include "scenario/basis.h"
#include "scenario/export.h"
#include "scenario/node_draws.h"

#include <string.h>

static bool is_outside_network(const scenario_call *given, const void *context)
{
    (void)context;
    return given->host != NULL || given->attribute >= FIRST_RUN_ATTRIBUTE;
}

/* A curve from a file is put as its points, since its path may be relative to a deployment. */
static void put(pco_scenario *scenario, const char *host, const typed_value *typed,
                const pco_value *value)
{
    g_autoptr(typed_value) inlined = value_without_file(typed, value);
    scenario_put(scenario, host, inlined, NULL);
}

static void pin_run_values(pco_scenario *scenario, const pco_plan *plan)
{
    const plan_basis *basis = plan->basis;
    for (uint32_t attribute = FIRST_RUN_ATTRIBUTE; attribute < basis->attribute_count;
         attribute++) {
        const scenario_call *given = basis->given[attribute];
        const bool is_worth_saying = given != NULL || (basis->values[attribute].is_set &&
                                                       !attribute_models_hardware(attribute));
        if (basis->is_used[attribute] && is_worth_saying && attribute != ATTRIBUTE_ATTACKERS &&
            attribute != ATTRIBUTE_HONEST && attribute != ATTRIBUTE_PHASE) {
            put(scenario, NULL,
                given != NULL ? given->typed : scenario_default(basis->scenario, attribute),
                &basis->values[attribute]);
        }
    }
    scenario_set_quantity(scenario, NULL, "run", quantity_integer(plan->info.run), NULL);
}

/* Adds a node's own values, from `*next` on. The draws other than the phase are keyed by seed, run
 * and node, so they repeat without being written. */
static void pin_node(pco_scenario *scenario, const pco_plan *plan, uint32_t node, uint32_t *next)
{
    const plan_basis *basis = plan->basis;
    const node_draws *draws = draws_at(plan_draws(plan), node);
    const char *host = plan->network->names[node];
    const scenario_call *phase = basis->given[ATTRIBUTE_PHASE];
    pco_scenario_add_node(scenario, host,
                          draws->turn != PCO_NEVER ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR, NULL);
    for (; *next < basis->own_values->len; (*next)++) {
        const own_value *own = &g_array_index(basis->own_values, own_value, *next);
        if (own->node != node) {
            break;
        }
        if (own->attribute == ATTRIBUTE_PHASE) {
            phase = own->given;
        } else if (own->is_used) {
            put(scenario, host, own->given->typed, &own->value);
        }
    }
    if (draws->turn > 0 && phase != NULL && phase->typed->shape == PCO_SHAPE_FIXED) {
        scenario_put(scenario, host, phase->typed, NULL);
    } else if (draws->turn > 0) {
        scenario_set_quantity(scenario, host, "phase",
                              quantity_ticks(draw_phase(plan, plan->info.run, node)), NULL);
    }
}

pco_scenario *scenario_pin(const pco_plan *plan)
{
    pco_scenario *scenario = pco_scenario_copy(plan->basis->scenario);
    scenario_remove(scenario, is_outside_network, NULL);
    pin_run_values(scenario, plan);
    uint32_t next_own = 0;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        pin_node(scenario, plan, node, &next_own);
    }
    return scenario;
}

static bool chooses_attackers(const scenario_call *given, const void *registry)
{
    const uint32_t attribute = given->attribute;
    return given->name == NULL || attribute == ATTRIBUTE_ATTACKERS ||
           attribute == ATTRIBUTE_HONEST || attribute == ATTRIBUTE_TURN ||
           (given->host != NULL && registry_concerns_attackers(registry, attribute));
}

/* Whether the name means that host, and nothing else, in the list `attackers`. */
static bool can_be_listed(const char *name)
{
    return strpbrk(name, ", \t") == NULL && strcmp(name, "none") != 0;
}

void scenario_set_attackers(pco_scenario *scenario, const pco_plan *plan, const uint32_t *nodes,
                            uint32_t count)
{
    const char *const *names = plan->network->names;
    g_autofree bool *attacks = g_new0(bool, plan->info.nodes);
    g_autoptr(GString) list = g_string_new(NULL);
    bool needs_actors = plan->basis->request.hosts != NULL;
    scenario_remove(scenario, chooses_attackers, scenario->registry);
    for (uint32_t index = 0; index < count; index++) {
        attacks[nodes[index]] = true;
        needs_actors = needs_actors || !can_be_listed(names[nodes[index]]);
        g_string_append(g_string_append(list, index > 0 ? "," : ""), names[nodes[index]]);
    }
    if (!needs_actors && count > 0) {
        pco_scenario_set(scenario, "attackers", list->str, NULL);
    }
    for (uint32_t node = 0; needs_actors && node < plan->info.nodes; node++) {
        pco_scenario_add_node(scenario, names[node],
                              attacks[node] ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR, NULL);
    }
}
