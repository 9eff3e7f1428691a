/* What the readers left out, and the values that reach no node. */
#include "base/words.h"
#include "scenario/builder.h"
#include "scenario/radio.h"

#include <math.h>

static char *why_unused(const plan_builder *builder, const scenario_call *given)
{
    const plan_basis *basis = builder->basis;
    const registry_item *owner = registry_owner_of(basis->scenario->registry, given->attribute);
    const bool is_own = given->host != NULL;
    const bool is_for_attackers =
        registry_concerns_attackers(basis->scenario->registry, given->attribute);
    if (given->attribute < FIRST_RUN_ATTRIBUTE) {
        return g_strdup("the topology is not read from a file");
    }
    if (given->attribute == ATTRIBUTE_CAPTURE) {
        return g_strdup("pulses have no airtime, so none overlap");
    }
    if (given->attribute < FIRST_NODE_ATTRIBUTE) {
        return g_strdup("every link has its own");
    }
    if (is_for_attackers && builder->plan->info.attackers == 0) {
        return g_strdup("there is no attacker");
    }
    if (is_own && owner == NULL) {
        return g_strdup(is_for_attackers ? "the node is no attacker" : "the node is an attacker");
    }
    if (owner != NULL && (is_own || !(g_ptr_array_find(basis->rules, owner->rule, NULL) ||
                                      g_ptr_array_find(basis->attackers, owner->attacker, NULL)))) {
        return g_strdup_printf("%s the %s '%s'", is_own ? "the node does not use" : "no node uses",
                               is_for_attackers ? "attack" : "rule", owner->name);
    }
    return g_strdup(given->attribute == ATTRIBUTE_RESTART
                        ? "no node crashes without a restart of its own"
                        : "every node that could use it has its own value");
}

/* `others` counts the nodes whose own value of this attribute has no effect either. */
static void warn_unused(const plan_builder *builder, const scenario_call *given, uint32_t others)
{
    if (builder->basis->values[ATTRIBUTE_HONEST].integer != 0 &&
        registry_concerns_attackers(builder->basis->scenario->registry, given->attribute)) {
        return;
    }
    g_autofree char *place = entry_place(given);
    g_autofree char *why = why_unused(builder, given);
    g_autofree char *more = g_strdup_printf(" (and likewise on %u more)", others);
    sentence_add(builder->basis->warnings, "%s has no effect: %s%s", place, why,
                 others > 0 ? more : "");
}

static void warn_unused_own_values(const plan_builder *builder)
{
    const GArray *own_values = builder->basis->own_values;
    g_autofree uint32_t *unused = g_new0(uint32_t, builder->basis->attribute_count);
    for (uint32_t index = 0; index < own_values->len; index++) {
        const own_value *own = &g_array_index(own_values, own_value, index);
        unused[own->attribute] += !own->is_used && own->value.is_set ? 1 : 0;
    }
    for (uint32_t index = 0; index < own_values->len; index++) {
        const own_value *own = &g_array_index(own_values, own_value, index);
        if (!own->is_used && own->value.is_set && unused[own->attribute] > 0) {
            warn_unused(builder, own->given, unused[own->attribute] - 1);
            unused[own->attribute] = 0;
        }
    }
}

/* Links with values of their own may leave none for the run's `loss` and `delay`. */
static void note_link_values(const plan_builder *builder)
{
    const graph *network = builder->plan->network;
    bool uses_loss = network->loss == NULL;
    bool uses_delay = network->delay == NULL;
    for (uint64_t link = 0; link < plan_link_count(builder->plan) && !(uses_loss && uses_delay);
         link++) {
        uses_loss = uses_loss || isnan(network->loss[link]);
        uses_delay = uses_delay || network->delay[link] == NULL;
    }
    builder->basis->is_used[ATTRIBUTE_LOSS] = uses_loss;
    builder->basis->is_used[ATTRIBUTE_DELAY] = uses_delay;
}

/* Whether a time, a rate or a chance that was given as more than 0 came to 0. */
static bool vanishes(const scenario_call *given, const pco_value *value)
{
    const pco_type type = given->typed->attribute->type;
    const bool is_rounded = type != PCO_TYPE_INTEGER && type != PCO_TYPE_REAL &&
                            type != PCO_TYPE_SECONDS && value->list == NULL;
    const uint32_t count = given->typed->count;
    return is_rounded && count > 0 && given->typed->amounts[count - 1].number != 0 &&
           value->ticks == 0 && value->fraction == 0 && value_is_always(&value->distribution, 0);
}

static bool warn_if_vanishes(const plan_basis *basis, const scenario_call *given,
                             const pco_value *value)
{
    if (given == NULL || !vanishes(given, value)) {
        return false;
    }
    g_autofree char *place = entry_place(given);
    sentence_add(basis->warnings, "%s is too small to simulate, and counts as 0", place);
    return true;
}

static void warn_of_rounding(const pco_plan *plan)
{
    const plan_basis *basis = plan->basis;
    for (uint32_t attribute = 0; attribute < basis->attribute_count; attribute++) {
        warn_if_vanishes(basis, basis->given[attribute], &basis->values[attribute]);
    }
    for (uint32_t index = 0; index < basis->own_values->len; index++) {
        const own_value *own = &g_array_index(basis->own_values, own_value, index);
        if (warn_if_vanishes(basis, own->given, &own->value)) {
            break;
        }
    }
    const double *seconds = plan->network->latency;
    uint32_t count = 0;
    for (uint32_t link = 0; seconds != NULL && link < plan_link_count(plan); link++) {
        count += seconds[link] > 0 && (plan->link_latency == NULL || plan->link_latency[link] == 0)
                     ? 1
                     : 0;
    }
    if (count > 0) {
        sentence_add(basis->warnings,
                     "the latency of %u of the %u links counts as 0: it is under half a tick, "
                     "which is %s at this period",
                     count, plan_link_count(plan),
                     quantity_seconds_text(pco_to_periods(1) * plan->info.period_seconds).text);
    }
}

void builder_warn(plan_builder *builder)
{
    const plan_basis *basis = builder->basis;
    const deployment_facts *file = builder->basis->scenario->deployment;
    const char *warning = NULL;
    for (uint32_t index = 0; file != NULL && index < file->warnings->len; index++) {
        g_ptr_array_add(basis->warnings, g_strdup(file->warnings->pdata[index]));
    }
    for (uint32_t index = 0; (warning = topology_warning(basis->topology, index)) != NULL;
         index++) {
        g_ptr_array_add(basis->warnings, g_strdup(warning));
    }
    note_link_values(builder);
    for (uint32_t attribute = 0; attribute < basis->attribute_count; attribute++) {
        if (builder->basis->given[attribute] != NULL && basis->values[attribute].is_set &&
            !basis->is_used[attribute]) {
            warn_unused(builder, builder->basis->given[attribute], 0);
        }
    }
    warn_unused_own_values(builder);
    warn_of_rounding(builder->plan);
    radio_warn(builder->plan, basis->warnings);
}
