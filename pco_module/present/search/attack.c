/* The answers of the searches for attacks: pco attack and pco tolerance. */
#include "search/attack.h"
#include "present/search/answers.h"
#include "search/worst_attack.h"

#include <string.h>

static const char CAVEAT[] = "A worse attack may exist: the search proves no bound.";

static phrase text_harm(const attack_target *target, double harm)
{
    const pco_plan_info *info = &target->plan->info;
    const pco_field *goal = target->scripts.goal;
    if (target->scripts.aims_at_period) {
        return harm == pco_to_periods(info->window)
                   ? text_phrase("a period too long to measure in the window")
                   : text_phrase("a period that is %s T off the rule's own",
                                 text_digits(harm, 4).text);
    }
    if (g_str_equal(goal->name, "sync_time")) {
        return text_phrase("%s %s periods",
                           harm < pco_to_periods(info->duration) ? "synchronization after"
                                                                 : "no synchronization in",
                           text_digits(harm, 4).text);
    }
    g_autofree char *title = g_utf8_strdown(goal->title, -1);
    return text_phrase("%s %s of %s", strchr("aeiou", title[0]) != NULL ? "an" : "a", title,
                       text_field(units_of_plan(target->plan), goal, harm).text);
}

char *text_worst_attack(const pco_search *search)
{
    const worst_attack *self = search->outcome;
    return g_strdup_printf("The worst attack in %s causes %s. %s",
                           text_counted(search->budget.runs, "run").text,
                           text_harm(&self->target, self->found.harm).text, CAVEAT);
}

pco_answer *answer_of_attack(const pco_search *search, const char *folder)
{
    const worst_attack *self = search->outcome;
    const attack_target *target = &self->target;
    const worst_script *found = &self->found;
    const search_find *find = self->find;
    json_t *strategy = found->strategy == NULL
                           ? NULL
                           : json_pack("{s:o, s:o}", "attack", json_of_text(found->strategy->name),
                                       "harm", json_of_real(found->strategy_harm));
    pco_answer *answer = answer_new(json_pack(
        "{s:b, s:s, s:o, s:o?, s:o?, s:s, s:o, s:o?}", "found", find != NULL, "goal",
        target->scripts.aims_at_period ? "period" : target->scripts.goal->name, "runs",
        json_of_count(search->budget.runs), "harm", find != NULL ? json_of_real(found->harm) : NULL,
        "best_built_in", strategy, "caveat", CAVEAT, "without_attackers",
        json_of_result(target->plan->info.fields, &target->unharmed.result), "find",
        find != NULL ? json_of_find(find, true) : NULL));
    if (find == NULL) {
        answer_say(answer,
                   "No attack was tried: the search was stopped before its first run ended.");
        return answer;
    }
    g_autofree char *sentence = text_worst_attack(search);
    answer_say(answer, "%s", sentence);
    answer_pair(answer, find->plan, &find->result, &target->unharmed.result);
    answer_rules(answer, find->plan);
    g_autofree char *attackers = text_attackers(find->plan);
    answer_fact(answer, "Attackers", "%s, with %s in all", attackers,
                text_counted(find->result.attack_pulses, "stealthy pulse").text);
    if (found->strategy != NULL) {
        answer_fact(answer, "Strategy", "the worst that was tried is %s, with %s",
                    found->strategy->name, text_harm(target, found->strategy_harm).text);
    }
    g_autoptr(pco_guarantee) guarantee = pco_guarantee_new(find->plan);
    answer_guarantee(answer, guarantee);
    answer_effort(answer, search, folder);
    answer_one_draw(answer, target->plan);
    return answer;
}

/* A sentence without its full stop. */
static char *text_tolerance(const rule_tolerance *self)
{
    const pco_plan *plan = self->target.plan;
    const phrase count = text_counted(self->attackers, "attacker");
    return g_strdup_printf(
        "Under %s, an error budget of %s for the %s of %s of degree %u %s %s", self->rule->name,
        text_ticks(units_of_plan(plan), plan->info.tolerance).text, text_judge(&plan->info),
        text_counted(plan->info.nodes, "node").text, plan->info.degree,
        self->find == NULL ? "held against up to" : "breaks with",
        self->find != NULL && self->attackers == 0 ? "no attacker" : count.text);
}

char *text_broken_budget(const pco_search *search, const search_find *find)
{
    const rule_tolerance *rule = ((const tolerances *)search->outcome)->rules;
    while (rule->find != find) {
        rule++;
    }
    g_autofree char *sentence = text_tolerance(rule);
    return g_strconcat(sentence, ".", NULL);
}

static json_t *json_of_row(const rule_tolerance *self)
{
    json_t *row = json_of_searched_rule(self->rule);
    json_object_set_new(
        row, "objection",
        json_of_text(self->objection.status != PCO_OK ? self->objection.message : NULL));
    if (!self->was_searched) {
        return row;
    }
    const pco_fields *fields = self->target.plan->info.fields;
    json_t *promise =
        self->guarantee == NULL
            ? NULL
            : json_pack("{s:o, s:o, s:b, s:o}", "colluding", json_of_count(self->promise.colluding),
                        "non_colluding", json_of_count(self->promise.non_colluding), "applies",
                        self->guarantee->applies, "reasons",
                        json_of_texts(self->guarantee->reasons));
    const bool is_broken = self->find != NULL;
    json_object_update_new(
        row, json_pack("{s:o, s:o, s:o?, s:o?, s:o?, s:o?}", "runs", json_of_count(self->runs),
                       "without_attackers", json_of_result(fields, &self->target.unharmed.result),
                       "fewest_attackers", is_broken ? json_of_count(self->attackers) : NULL,
                       "most_tried", is_broken ? NULL : json_of_count(self->attackers), "breach",
                       is_broken ? json_of_result(fields, &self->find->result) : NULL, "promise",
                       promise));
    return row;
}

static void add_row(tabular *table, const rule_tolerance *self)
{
    const pco_field *judged = self->target.scripts.goal;
    const double unharmed = pco_field_value(judged, &self->target.unharmed.result);
    tabular_text(table, "%s", self->rule->name);
    tabular_text(table, "%s", text_field(units_of_plan(self->target.plan), judged, unharmed).text);
    if (self->find == NULL) {
        tabular_text(table, "none of up to %u", self->attackers);
    } else {
        tabular_text(table, "%s",
                     self->attackers == 0 ? "no attacker"
                                          : text_counted(self->attackers, "attacker").text);
    }
    if (self->promise.degree_holds) {
        tabular_text(table, "safe with %u%s", self->promise.colluding,
                     self->guarantee->applies ? "" : " (see below)");
    } else {
        tabular_text(table, "nothing");
    }
    tabular_count(table, self->runs, text_count(self->runs).text);
}

static void add_notes(pco_answer *answer, const pco_rule *rule, const char *const *notes)
{
    for (; *notes != NULL; notes++) {
        answer_fact(answer, rule->name, "%s", *notes);
    }
}

pco_answer *answer_of_tolerance(const pco_search *search, const char *folder)
{
    const tolerances *self = search->outcome;
    const rule_tolerance *best = self->best;
    const pco_plan_info *info = &best->target.plan->info;
    json_t *rows = json_array();
    pco_answer *answer =
        answer_new(json_pack("{s:o, s:o, s:f, s:s, s:o}", "nodes", json_of_count(info->nodes),
                             "degree", json_of_count(info->degree), "tolerance",
                             pco_to_radians(info->tolerance), "caveat", CAVEAT, "rules", rows));
    g_autofree char *sentence = text_tolerance(best);
    answer_say(answer, "%s%s.", sentence,
               self->searched > 1 ? ", and no other rule did better" : "");
    if (best->find == NULL || best->attackers > 0) {
        answer_say(answer, "%s", CAVEAT);
    }
    tabular *table = answer_table(answer, NULL);
    tabular_headings(table,
                     text_phrase("Rule|%s with no attack|Budget broken by|Table 1 promises|>Runs",
                                 best->target.scripts.goal->title)
                         .text);
    for (const rule_tolerance *row = self->rules; row < self->rules + self->count; row++) {
        json_array_append_new(rows, json_of_row(row));
        if (row->was_searched) {
            add_row(table, row);
        } else if (row->objection.status != PCO_OK) {
            answer_fact(answer, row->rule->name, "%s", row->objection.message);
        }
        if (row->guarantee != NULL) {
            add_notes(answer, row->rule, row->guarantee->reasons);
            add_notes(answer, row->rule, row->guarantee->warnings);
        }
    }
    if (folder != NULL) {
        answer_fact(answer, "Files",
                    "each run that broke the budget is in its rule's folder under %s", folder);
    }
    for (const rule_tolerance *row = self->rules; row < self->rules + self->count; row++) {
        answer_fidelity(answer, row->rule->name, row->rule->source, row->rule->fidelity);
        const rule_design design =
            row->was_searched ? plan_design_of(row->target.plan, row->rule) : (rule_design){0};
        if (info->degree < design.least_degree) {
            answer_design(answer, row->rule->name, design.networks, "");
        }
    }
    answer_one_draw(answer, best->target.plan);
    return answer;
}
