/* The answer of pco tolerance. */
#include "present/search/answers.h"
#include "search/worst_attack.h"

static const char CAVEAT[] =
    "Fewer attackers may break the budget too: the search proves no bound.";

/* A sentence without its full stop. */
static char *text_tolerance(const rule_tolerance *self)
{
    const pco_plan *plan = self->target.plan;
    const phrase count = text_counted(self->attackers, "attacker");
    return g_strdup_printf("Under %s, an error budget of %s for the %s of %s of degree %u %s %s",
                           self->rule->name,
                           text_ticks(units_of_plan(plan), plan->info.tolerance).text,
                           plan->info.judge != NULL ? plan->info.judge : "arc",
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
    }
    return answer;
}
