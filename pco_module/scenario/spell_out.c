/* A plan as one deployment that replays it. */
#include "base/quantity.h"
#include "config/value.h"
#include "scenario/builder.h"

static void add_value(deployment *file, const plan_basis *basis, uint32_t attribute,
                      const pco_value *value)
{
    const pco_attribute *row = registry_attribute(basis->registry, attribute);
    g_autofree char *text = value_to_text(row, value);
    deployment_add_property(file, row->name, text, 0);
}

/* The platform holds the network, and the actors hold the roles and the phases. */
static void add_run_values(deployment *file, const plan_basis *basis)
{
    for (uint32_t attribute = FIRST_RUN_ATTRIBUTE; attribute < basis->attribute_count;
         attribute++) {
        if (basis->is_used[attribute] && basis->values[attribute].is_set &&
            attribute != ATTRIBUTE_ATTACKERS && attribute != ATTRIBUTE_HONEST &&
            attribute != ATTRIBUTE_PHASE && attribute != ATTRIBUTE_RUN) {
            add_value(file, basis, attribute, &basis->values[attribute]);
        }
    }
}

/* Adds a node's own values, from `*next` on. The draws other than the phase are keyed by seed, run
 * and node, so they repeat without being written. */
static void add_node(deployment *file, const pco_plan *plan, uint32_t node, uint32_t *next)
{
    const plan_basis *basis = plan->private->basis;
    const node_draws *draws = &plan_draws(plan)[node];
    const pco_value *phase = &basis->values[ATTRIBUTE_PHASE];
    deployment_add_actor(file, plan->network->names[node],
                         draws->turn != PCO_NEVER ? "attacker" : "oscillator", 0);
    for (; *next < basis->own_values->len; (*next)++) {
        const own_value *own = &g_array_index(basis->own_values, own_value, *next);
        if (own->node != node) {
            break;
        }
        if (own->attribute == ATTRIBUTE_PHASE) {
            phase = &own->value;
        } else if (own->is_used) {
            add_value(file, basis, own->attribute, &own->value);
        }
    }
    if (draws->turn > 0) {
        const number_text drawn = quantity_ticks_text(draws->phase);
        const bool is_fixed = phase->distribution.shape == PCO_SHAPE_FIXED;
        deployment_add_property(file, "phase", is_fixed ? phase->text : drawn.text, 0);
    }
}

deployment *scenario_spell_out(const struct pco_plan *plan, const char *platform)
{
    deployment *file = deployment_new();
    g_autofree char *run = g_strdup_printf("%" G_GUINT64_FORMAT, plan->info.run);
    deployment_add_actor(file, plan->network->names[0], "scenario", 0);
    deployment_add_property(file, "platform", platform, 0);
    add_run_values(file, plan->private->basis);
    deployment_add_property(file, "run", run, 0);
    uint32_t next_own = 0;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        add_node(file, plan, node, &next_own);
    }
    return file;
}
