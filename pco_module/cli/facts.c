#include "facts.h"

#include <math.h>

enum { MOST_NAMES = 8 };

const char *cli_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

char *cli_seconds_text(double seconds)
{
    static const char *const UNITS[] = {"s", "ms", "us", "ns"};
    if (seconds >= 999.5) {
        return g_strdup_printf("%.0f s", seconds);
    }
    size_t unit = 0;
    while (seconds > 0 && seconds < 0.9995 && unit + 1 < G_N_ELEMENTS(UNITS)) {
        seconds *= 1000;
        unit++;
    }
    return g_strdup_printf("%.3g %s", seconds, UNITS[unit]);
}

char *cli_angle_text(const pco_plan_info *info, double radians)
{
    if (isnan(radians) || radians == 0) {
        return g_strdup(isnan(radians) ? "not measured" : "0 rad");
    }
    g_autofree char *time = cli_seconds_text(radians / PCO_TWO_PI * info->period_seconds);
    return g_strdup_printf("%.3g rad (%s)", radians, time);
}

char *cli_names_text(const GPtrArray *names)
{
    const uint32_t shown = names->len > MOST_NAMES ? MOST_NAMES - 1 : names->len;
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < shown; i++) {
        if (i > 0) {
            g_string_append(text, i + 1 == names->len ? " and " : ", ");
        }
        g_string_append(text, g_ptr_array_index(names, i));
    }
    if (shown < names->len) {
        g_string_append_printf(text, " and %u more", names->len - shown);
    }
    return g_string_free(text, FALSE);
}

char *cli_attackers_text(const pco_plan *plan)
{
    GString *text = g_string_new(NULL);
    const pco_attacker *attack = NULL;
    for (uint32_t i = 0; (attack = pco_plan_attacker(plan, i)) != NULL; i++) {
        g_autoptr(GPtrArray) names = g_ptr_array_new();
        pco_node_info node;
        for (uint32_t n = 0; pco_plan_node(plan, n, &node, sizeof node); n++) {
            if (node.attack == attack) {
                g_ptr_array_add(names, (void *)node.name);
            }
        }
        if (names->len > 0) {
            g_autofree char *list = cli_names_text(names);
            g_string_append_printf(text, "%s%u %s (%s)", text->len > 0 ? ", " : "", names->len,
                                   attack->name, list);
        }
    }
    if (text->len == 0) {
        g_string_append(text, "none");
    }
    return g_string_free(text, FALSE);
}

void cli_add_rule_rows(cli_table *table, const pco_plan *plan)
{
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = pco_plan_rule(plan, i)) != NULL; i++) {
        cli_table_add(table, "%s", i == 0 ? "Rule" : "");
        cli_table_add(table, "%s (%s)%s", rule->name,
                      rule->source != NULL ? rule->source : "no source given",
                      rule->fidelity == PCO_FIDELITY_RECONSTRUCTION
                          ? "; a reconstruction, not checked against that paper"
                          : "");
    }
}

void cli_add_guarantee_rows(cli_table *table, const pco_guarantee *guarantee)
{
    cli_table_add(table, "Guarantee");
    if (guarantee->applies) {
        cli_table_add(table, "applies: the paper's conditions all hold%s",
                      guarantee->warnings[0] != NULL ? ", but see the warning" : "");
    } else {
        cli_table_add(table, "does not apply:");
    }
    for (const char *const *reason = guarantee->reasons; *reason != NULL; reason++) {
        cli_table_add(table, "%s", "");
        cli_table_add(table, "- %s", *reason);
    }
}

json_t *cli_json_rule(const pco_rule *rule)
{
    return json_pack("{s:o, s:o, s:s}", "name", cli_json_text(rule->name), "source",
                     cli_json_text(rule->source), "fidelity", pco_fidelity_name(rule->fidelity));
}

void cli_add_json_facts(json_t *object, const pco_plan *plan, const pco_guarantee *guarantee)
{
    json_object_set_new(object, "guarantee",
                        json_pack("{s:b, s:o, s:o}", "applies", guarantee->applies, "reasons",
                                  cli_json_texts(guarantee->reasons), "warnings",
                                  cli_json_texts(guarantee->warnings)));

    json_t *rules = json_array();
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = pco_plan_rule(plan, i)) != NULL; i++) {
        json_array_append_new(rules, cli_json_rule(rule));
    }
    json_object_set_new(object, "rules", rules);

    json_t *attackers = json_array();
    pco_node_info node;
    for (uint32_t n = 0; pco_plan_node(plan, n, &node, sizeof node); n++) {
        if (node.attack != NULL) {
            json_array_append_new(attackers,
                                  json_pack("{s:o, s:o}", "node", cli_json_text(node.name),
                                            "attack", cli_json_text(node.attack->name)));
        }
    }
    json_object_set_new(object, "attackers", attackers);
}
