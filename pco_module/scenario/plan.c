#include "scenario/plan.h"

#include "base/callback.h"
#include "scenario/basis.h"

#include <string.h>

void pco_plan_free(pco_plan *plan)
{
    if (plan == NULL) {
        return;
    }
    built_network_unref(plan->built);
    g_free(plan->profiles);
    g_free(plan->link_latency);
    g_free(plan->link_loss);
    g_free(plan->link_delay);
    g_free(plan->compensation);
    g_free(plan->draws);
    basis_unref(plan->basis);
    g_free(plan);
}

bool profile_oscillates(const node_profile *profile)
{
    return !profile->is_attacker ||
           !(value_is_always(&profile->turn, PCO_NEVER) || value_is_always(&profile->turn, 0));
}

uint32_t profile_imperfections(const node_profile *profile)
{
    const oscillator_options *options = &profile->options;
    return node_attribute_if(ATTRIBUTE_DRIFT, !value_is_always(&profile->drift, 0)) |
           node_attribute_if(ATTRIBUTE_DEAF, options->deaf > 0) |
           node_attribute_if(ATTRIBUTE_PULSE_WIDTH, options->width > 0) |
           node_attribute_if(ATTRIBUTE_CLOCK_HZ, options->count_length > 0) |
           node_attribute_if(ATTRIBUTE_WANDER, profile->wander > 0) |
           node_attribute_if(ATTRIBUTE_RATE_GAIN, options->rate_gain > 0) |
           node_attribute_if(ATTRIBUTE_COMPENSATION, options->compensation > 0) |
           node_attribute_if(ATTRIBUTE_SEND_PROBABILITY, options->skip_chance > 0) |
           node_attribute_if(ATTRIBUTE_LISTEN, options->listen > 0);
}

uint32_t plan_degree_of(const pco_plan *plan, uint32_t node)
{
    const uint32_t *first_link = plan->start->first_link;
    return MIN(plan->start_in_degree[node], first_link[node + 1] - first_link[node]);
}

pco_view plan_view_of(const pco_plan *plan, uint32_t node, const tuned_rule *tuned)
{
    const node_profile *profile = &plan->profiles[plan->profile_of[node]];
    return (pco_view){
        .settings = &tuned->settings,
        .degree = profile->believed_degree != PLAN_TRUE_VALUE ? profile->believed_degree
                                                              : plan_degree_of(plan, node),
        .nodes =
            profile->believed_nodes != PLAN_TRUE_VALUE ? profile->believed_nodes : plan->info.nodes,
    };
}

rule_design plan_design_of(const pco_plan *plan, const pco_rule *rule)
{
    const node_profile *profile = plan->profiles;
    while (profile->response.rule != rule && profile->gate.rule != rule) {
        profile++;
    }
    const tuned_rule *tuned = profile->response.rule == rule ? &profile->response : &profile->gate;
    pco_view view = {.settings = &tuned->settings, .nodes = plan->info.nodes};
    rule_design design = {0};
    /* A bisection: the degrees under `least_degree` are outside, and those from `inside` on are
     * not. */
    const callback_site outer = callback_enter(callback_owner_of(rule), "outside_design");
    for (uint32_t inside = view.nodes;
         rule->outside_design != NULL && design.least_degree < inside;) {
        view.degree = design.least_degree + (inside - design.least_degree) / 2;
        const char *networks = rule->outside_design(&view);
        if (networks != NULL) {
            design = (rule_design){view.degree + 1, networks};
        } else {
            inside = view.degree;
        }
    }
    callback_leave(outer);
    return design;
}

const pco_plan_info *pco_plan_describe(const pco_plan *plan)
{
    return plan != NULL ? &plan->info : NULL;
}

static char *describe_setting(const plan_basis *basis)
{
    GString *text = g_string_new(NULL);
    for (uint32_t attribute = 0; attribute < basis->attribute_count; attribute++) {
        const scenario_call *given = basis->given[attribute];
        if (given != NULL && basis->is_used[attribute]) {
            const char *slash = strrchr(given->value, '/');
            const bool is_path = value_names_file(given->typed);
            g_autofree char *value =
                g_utf8_make_valid(is_path && slash != NULL ? slash + 1 : given->value, -1);
            g_string_append_printf(text, "%s%s=%s", text->len > 0 ? ", " : "", given->name, value);
        }
    }
    return g_string_free(text, false);
}

const char *plan_setting(const pco_plan *plan)
{
    if (g_once_init_enter(&plan->basis->setting)) {
        g_once_init_leave(&plan->basis->setting, describe_setting(plan->basis));
    }
    return plan->basis->setting;
}

static const void *element(const GPtrArray *array, uint32_t index)
{
    return index < array->len ? array->pdata[index] : NULL;
}

const char *pco_plan_warning(const pco_plan *plan, uint32_t index)
{
    return plan != NULL ? element(plan->basis->warnings, index) : NULL;
}

const scenario_call *plan_unused_setting(const pco_plan *plan, const char *warning)
{
    return g_hash_table_lookup(plan->basis->unused, warning);
}

const pco_rule *plan_rule(const pco_plan *plan, uint32_t index)
{
    return element(plan->basis->rules, index);
}

const pco_attacker *plan_attacker(const pco_plan *plan, uint32_t index)
{
    return element(plan->basis->attackers, index);
}
