/* The answer of pco tolerance. */
#include "present/search/find.h"

static const char TOLERANCE_CAVEAT[] =
    "Fewer attackers may break the budget too: the search proves no bound.";

/* NULL if the search has no outcome. */
static const pco_resilience *outcome_of(const pco_search *search)
{
    const search_record *record = &search->last;
    return record->resilience.unharmed != NULL && search_has_outcome(record->failure.status)
               ? &record->resilience
               : NULL;
}

static const char *objection_to(const pco_search *search)
{
    return search->last.failure.status == PCO_UNSUITABLE ? search->last.failure.message : NULL;
}

static json_t *json_of_row(const pco_search *search)
{
    const pco_resilience *outcome = outcome_of(search);
    json_t *row = json_of_searched_rule(search);
    json_object_set_new(row, "objection", json_of_text(objection_to(search)));
    if (outcome == NULL) {
        return row;
    }
    const pco_fields *fields = search->last.target.honest->info.fields;
    const pco_promise *promise = outcome->promise;
    json_t *theory = promise == NULL ? NULL
                                     : json_pack("{s:I, s:I, s:b, s:o}", "colluding",
                                                 (json_int_t)promise->colluding, "non_colluding",
                                                 (json_int_t)promise->non_colluding, "applies",
                                                 outcome->guarantee->applies, "reasons",
                                                 json_of_texts(outcome->guarantee->reasons));
    const bool is_broken = outcome->result != NULL;
    json_object_update_new(
        row,
        json_pack("{s:I, s:o, s:o?, s:o?, s:o?, s:o?}", "runs", (json_int_t)outcome->runs,
                  "without_attackers", json_of_result(fields, outcome->unharmed),
                  "fewest_attackers", is_broken ? json_integer(outcome->attackers) : NULL,
                  "most_tried", is_broken ? NULL : json_integer(outcome->attackers), "breach",
                  is_broken ? json_of_result(fields, outcome->result) : NULL, "promise", theory));
    return row;
}

static phrase text_breakers(const pco_resilience *outcome)
{
    if (outcome->result == NULL) {
        return text_phrase("none of up to %u", outcome->attackers);
    }
    return outcome->attackers == 0 ? text_phrase("no attacker")
                                   : text_counted(outcome->attackers, "attacker");
}

static void add_row(tabular *table, const pco_search *search)
{
    const search_record *record = &search->last;
    const pco_resilience *outcome = &record->resilience;
    const double unharmed = pco_field_value(record->goal, outcome->unharmed);
    tabular_text(table, "%s", searched_rule(search)->name);
    tabular_text(table, "%s",
                 text_field(units_of_plan(record->target.honest), record->goal, unharmed).text);
    tabular_text(table, "%s", text_breakers(outcome).text);
    if (outcome->promise == NULL || !outcome->promise->degree_holds) {
        tabular_text(table, "nothing");
    } else {
        tabular_text(table, "safe with %u%s", outcome->promise->colluding,
                     outcome->guarantee->applies ? "" : " (see below)");
    }
    tabular_count(table, outcome->runs, text_count(outcome->runs).text);
}

static void add_notes(pco_answer *answer, const pco_search *search)
{
    const char *name = searched_rule(search)->name;
    const pco_resilience *outcome = outcome_of(search);
    if (objection_to(search) != NULL) {
        answer_fact(answer, name, "%s", objection_to(search));
    }
    if (outcome != NULL && outcome->promise != NULL) {
        const char *const *lists[] = {outcome->guarantee->reasons, outcome->guarantee->warnings};
        for (uint32_t list = 0; list < PCO_COUNT(lists); list++) {
            for (const char *const *note = lists[list]; *note != NULL; note++) {
                answer_fact(answer, name, "%s", *note);
            }
        }
    }
}

/* Whether the budget held against more attackers; one that never broke counts before any. */
static bool bears_more(const pco_resilience *one, const pco_resilience *other)
{
    return (one->result == NULL) != (other->result == NULL) ? one->result == NULL
                                                            : one->attackers > other->attackers;
}

static void say_tolerance(pco_answer *answer, const pco_search *best, bool has_rivals)
{
    const pco_plan *plan = best->last.target.honest;
    const pco_resilience *outcome = &best->last.resilience;
    const phrase budget = text_angle(units_of_plan(plan), pco_to_radians(plan->info.tolerance));
    const phrase count = text_counted(outcome->attackers, "attacker");
    const phrase ending = outcome->result == NULL ? text_phrase("held against up to %s", count.text)
                          : outcome->attackers == 0 ? text_phrase("breaks with no attacker")
                                                    : text_phrase("breaks with %s", count.text);
    answer_say(answer, "Under %s, an error budget of %s on %s of degree %u %s%s.",
               searched_rule(best)->name, budget.text, text_counted(plan->info.nodes, "node").text,
               plan->info.degree, ending.text, has_rivals ? ", and no other rule did better" : "");
    if (outcome->result == NULL || outcome->attackers > 0) {
        answer_say(answer, "%s", TOLERANCE_CAVEAT);
    }
}

pco_answer *pco_answer_of_tolerance(const pco_search *const *searches, uint32_t count,
                                    const char *folder)
{
    const pco_search *best = NULL;
    uint32_t outcomes = 0;
    for (uint32_t row = 0; searches != NULL && row < count; row++) {
        if (searches[row] == NULL) {
            return NULL;
        }
        const pco_resilience *outcome = outcome_of(searches[row]);
        if (outcome != NULL && (outcomes++ == 0 || bears_more(outcome, outcome_of(best)))) {
            best = searches[row];
        }
    }
    if (best == NULL) {
        return NULL;
    }
    const pco_plan_info *info = &best->last.target.honest->info;
    json_t *rows = json_array();
    pco_answer *answer = answer_new(
        json_pack("{s:I, s:I, s:f, s:s, s:o}", "nodes", (json_int_t)info->nodes, "degree",
                  (json_int_t)info->degree, "tolerance", pco_to_radians(info->tolerance), "caveat",
                  TOLERANCE_CAVEAT, "rules", rows));
    say_tolerance(answer, best, outcomes > 1);
    tabular *table = answer_table(answer, NULL);
    tabular_headings(table,
                     text_phrase("Rule|%s with no attack|Budget broken by|Table 1 promises|>Runs",
                                 best->last.goal->title)
                         .text);
    for (uint32_t row = 0; row < count; row++) {
        json_array_append_new(rows, json_of_row(searches[row]));
        if (outcome_of(searches[row]) != NULL) {
            add_row(table, searches[row]);
        }
        add_notes(answer, searches[row]);
    }
    if (folder != NULL) {
        answer_fact(answer, "Files",
                    "each run that broke the budget is in its rule's folder under %s", folder);
    }
    for (uint32_t row = 0; row < count; row++) {
        const pco_rule *rule = searched_rule(searches[row]);
        answer_fidelity(answer, rule->name, rule->source, rule->fidelity);
    }
    return answer;
}
