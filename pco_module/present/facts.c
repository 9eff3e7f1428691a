#include "present/facts.h"

#include "config/attributes.h"
#include "scenario/survey.h"

#include <inttypes.h>
#include <math.h>

pco_node_info plan_node(const pco_plan *plan, uint32_t node)
{
    pco_node_info info;
    pco_plan_node(plan, node, &info, sizeof info);
    return info;
}

char *text_scenario(const pco_plan *plan)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    GString *text = g_string_new(NULL);
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = plan_rule(plan, i)) != NULL; i++) {
        g_string_append_printf(text, "%s%s", i == 0 ? "" : " and ", rule->name);
    }
    g_string_append_printf(text, "%s%s", text->len > 0 ? " on " : "",
                           text_counted(info->nodes, "node").text);
    if (info->attackers > 0) {
        g_string_append_printf(text, ", with %s", text_count(info->attackers).text);
        const pco_attacker *attack = NULL;
        for (uint32_t i = 0; (attack = plan_attacker(plan, i)) != NULL; i++) {
            g_string_append_printf(text, "%s%s", i == 0 ? " " : " or ", attack->name);
        }
        g_string_append_printf(text, " attacker%s", text_plural(info->attackers));
    }
    return g_string_free(text, FALSE);
}

static phrase text_links(const pco_plan_info *info)
{
    const phrase two_way = text_counted((info->links - info->one_way_links) / 2, "two-way link");
    const phrase one_way = text_counted(info->one_way_links, "one-way link");
    if (info->one_way_links == 0 || info->one_way_links == info->links) {
        return info->one_way_links == 0 ? two_way : one_way;
    }
    return text_phrase("%s and %s", two_way.text, one_way.text);
}

char *text_input(const pco_plan *plan)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    if (info->read_as == NULL || g_str_has_prefix(info->read_as, "the generator")) {
        return NULL;
    }
    return g_strdup_printf("read %s as %s: %s, %s%s", info->platform, info->read_as,
                           text_counted(info->nodes, "node").text, text_links(info).text,
                           info->has_movement ? " at the start" : "");
}

char *text_attackers(const pco_plan *plan)
{
    GString *text = g_string_new(NULL);
    const pco_attacker *attack = NULL;
    for (uint32_t i = 0; (attack = plan_attacker(plan, i)) != NULL; i++) {
        g_autoptr(GPtrArray) names = g_ptr_array_new();
        pco_node_info node;
        for (uint32_t n = 0; pco_plan_node(plan, n, &node, sizeof node); n++) {
            if (node.attack == attack) {
                g_ptr_array_add(names, (void *)node.name);
            }
        }
        if (names->len > 0) {
            g_autofree char *list = text_names(names);
            g_string_append_printf(text, "%s%u %s (%s)", text->len > 0 ? ", " : "", names->len,
                                   attack->name, list);
        }
    }
    if (text->len == 0) {
        g_string_append(text, "none");
    }
    return g_string_free(text, FALSE);
}

void answer_cut_off(pco_answer *answer, const pco_plan *plan, uint32_t most, uint32_t in_runs,
                    uint32_t runs)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    const phrase when = text_phrase("In %s of %s, up to ", text_count(in_runs).text,
                                    text_counted(runs, "run").text);
    if (most > 0) {
        answer_say(answer,
                   "%s%s of the %s nodes %s cut off from the rest: no path of links between "
                   "legitimate nodes leads both to %s and back.",
                   runs > 1 ? when.text : "", text_count(most).text, text_count(info->nodes).text,
                   most == 1 ? "is" : "are", most == 1 ? "it" : "them");
    }
}

void answer_one_draw(pco_answer *answer, const pco_plan *plan)
{
    const char *drawn = plan_drawn_part(plan);
    if (drawn != NULL) {
        answer_caveat(answer,
                      "Each run draws its %s anew, and this is of run %" PRIu64
                      " alone. pco check and pco study look at many.",
                      drawn, plan->info.run);
    }
}

phrase text_some_runs(uint64_t some, uint64_t runs)
{
    return some == runs
               ? text_phrase("%s", "")
               : text_phrase(" in %s of %s", text_count(some).text, text_counted(runs, "run").text);
}

void answer_design(pco_answer *answer, const char *rule, const char *networks, const char *where)
{
    answer_caveat(answer, "The rule %s runs outside its design%s: its authors made it for %s.",
                  rule, where, networks);
}

void answer_rules(pco_answer *answer, const pco_plan *plan)
{
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = plan_rule(plan, i)) != NULL; i++) {
        answer_fact(answer, i == 0 ? "Rule" : "", "%s (%s)%s", rule->name,
                    rule->source != NULL ? rule->source : "no source given",
                    rule->fidelity == PCO_FIDELITY_RECONSTRUCTION
                        ? "; a reconstruction, not checked against that paper"
                        : "");
    }
}

void answer_guarantee(pco_answer *answer, const pco_guarantee *guarantee)
{
    if (guarantee->applies) {
        answer_fact(answer, "Guarantee", "applies: the paper's conditions all hold%s",
                    guarantee->warnings[0] != NULL ? ", but see the warning" : "");
    } else {
        answer_fact(answer, "Guarantee", "does not apply:");
    }
    for (const char *const *reason = guarantee->reasons; *reason != NULL; reason++) {
        answer_fact(answer, "", "- %s", *reason);
    }
    for (const char *const *warning = guarantee->warnings; *warning != NULL; warning++) {
        answer_warn(answer, "%s", *warning);
    }
}

void answer_fidelity(pco_answer *answer, const char *rule, const char *source,
                     pco_fidelity fidelity)
{
    if (fidelity == PCO_FIDELITY_RECONSTRUCTION) {
        answer_caveat(answer,
                      "The rule %s is a reconstruction, not checked against its paper (%s), so "
                      "these results may not be those of the published rule.",
                      rule, source != NULL ? source : "no source given");
    }
}

void answer_followers(pco_answer *answer, const char *rule, bool has_followers)
{
    if (has_followers) {
        answer_caveat(answer,
                      "Under %s, nodes can keep the same time at different phases, which inflates "
                      "a sampled error and the arc. The spread allows for that.",
                      rule);
    }
}

void answer_pair(pco_answer *answer, const pco_plan *plan, const pco_result *attacked,
                 const pco_result *unharmed)
{
    tabular *table = answer_table(answer, NULL);
    tabular_headings(table, "|With attackers|Without attackers");
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(pco_plan_describe(plan)->fields, i)) != NULL; i++) {
        const double with = pco_field_value(field, attacked);
        const double without = pco_field_value(field, unharmed);
        if (field->kind == PCO_FIELD_VERDICT ||
            field_is_informative(field, with, attacked->duty_cycle) ||
            field_is_informative(field, without, unharmed->duty_cycle)) {
            tabular_text(table, "%s", field->title);
            tabular_text(table, "%s", text_field(units_of_plan(plan), field, with).text);
            tabular_text(table, "%s", text_field(units_of_plan(plan), field, without).text);
        }
    }
}

json_t *json_of_rule(const pco_rule *rule)
{
    return json_pack("{s:o, s:o, s:s}", "name", json_of_text(rule->name), "source",
                     json_of_text(rule->source), "fidelity", fidelity_name(rule->fidelity));
}

json_t *json_of_field(const pco_field *field, const pco_result *result)
{
    const double value = pco_field_value(field, result);
    if (isnan(value) || field->kind == PCO_FIELD_REAL) {
        return json_of_real(value);
    }
    if (field->kind == PCO_FIELD_COUNT) {
        return json_of_count((uint64_t)value);
    }
    return field->kind == PCO_FIELD_FLAG ? json_boolean(value != 0)
                                         : json_string(pco_verdict_name((pco_verdict)value));
}

json_t *json_of_result(const pco_fields *fields, const pco_result *result)
{
    json_t *object = json_object();
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(fields, i)) != NULL; i++) {
        json_object_set_new(object, field->name, json_of_field(field, result));
    }
    return object;
}

json_t *json_of_guarantee(const pco_guarantee *guarantee)
{
    return json_pack("{s:b, s:o, s:o}", "applies", guarantee->applies, "reasons",
                     json_of_texts(guarantee->reasons), "warnings",
                     json_of_texts(guarantee->warnings));
}

json_t *json_of_plan(const pco_plan *plan)
{
    json_t *rules = json_array();
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = plan_rule(plan, i)) != NULL; i++) {
        json_array_append_new(rules, json_of_rule(rule));
    }
    json_t *attackers = json_array();
    pco_node_info node;
    for (uint32_t n = 0; pco_plan_node(plan, n, &node, sizeof node); n++) {
        if (node.attack != NULL) {
            json_array_append_new(attackers,
                                  json_pack("{s:o, s:o}", "node", json_of_text(node.name), "attack",
                                            json_of_text(node.attack->name)));
        }
    }
    g_autoptr(pco_guarantee) guarantee = pco_guarantee_new(plan);
    return json_pack("{s:o, s:o, s:o}", "guarantee", json_of_guarantee(guarantee), "rules", rules,
                     "attackers", attackers);
}
