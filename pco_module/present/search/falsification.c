/* The answer of pco falsify. */
#include "base/error.h"
#include "present/search/claim_words.h"
#include "present/search/find.h"
#include "search/falsify/falsify.h"

#include <math.h>
#include <string.h>

static const char CAVEAT[] =
    "This proves nothing: the claim may fail in a case that was not tried.";

pco_status pco_search_falsify(pco_search *search, const pco_falsification **outcome,
                              pco_error *error)
{
    REQUIRE(search != NULL && outcome != NULL, error);
    *outcome = NULL;
    const pco_status status = search_run(search, search_falsify, error);
    if (search_has_outcome(status)) {
        search_record *record = &search->last;
        const claim *about = &record->cases.about;
        record->falsification.claim = record->claim = text_claim(about);
        record->falsification.account = record->account =
            record->find != NULL ? text_account(about, &record->cases.verdict.last) : NULL;
        *outcome = &record->falsification;
    }
    return status;
}

static json_t *json_of_case(const pco_search *search)
{
    const pco_falsification *outcome = &search->last.falsification;
    const pco_plan_info *info = &search->last.plan->info;
    const quantity coupling = scenario_value(search->last.find, "coupling")->amounts[0];
    json_t *object = json_of_find(search, outcome->result);
    json_object_update_new(
        object, json_pack("{s:I, s:I, s:I, s:f, s:s?, s:o, s:b, s:s, s:I, s:I, s:I, s:f, s:f}",
                          "nodes", (json_int_t)info->nodes, "degree", (json_int_t)info->degree,
                          "links", (json_int_t)info->links, "coupling", quantity_size(coupling),
                          "breach", pco_breach_name(outcome->breach), "account",
                          json_of_text(outcome->account), "proved", outcome->proved, "family",
                          outcome->family, "first_nodes", (json_int_t)outcome->first_nodes,
                          "first_attackers", (json_int_t)outcome->first_attackers, "shrinking_runs",
                          (json_int_t)outcome->shrinking_runs, "confirmed_periods",
                          outcome->confirmed_periods, "simgrid_periods", outcome->simgrid_periods));
    return object;
}

static phrase text_sweep(const sweep *kind)
{
    const phrase sizes = kind->weights[0] == 0 ? text_phrase("%u equal cliques", kind->groups)
                                               : text_phrase("cliques as %u to %u",
                                                             kind->weights[0], kind->weights[1]);
    const phrase degree = text_phrase(", degree +%u", kind->spare_degree);
    return text_phrase("%s%s%s, steps of T/%u", sizes.text,
                       kind->spare_degree > 0 ? degree.text : "",
                       kind->has_other_attackers ? ", other attackers" : "", kind->steps);
}

/* How far each sweep has come, as JSON, and unless there is a find as a table too. */
static void add_sweeps(pco_answer *answer, const search_record *record)
{
    const claim_search *cases = &record->cases;
    json_t *list = json_array();
    json_object_set_new(answer_json(answer), "sweeps", list);
    tabular *table = NULL;
    if (cases->structured_runs > 0 && record->find == NULL) {
        table = answer_table(answer, "The search by structure went through these networks:");
        tabular_headings(table, "Kind|>Nodes");
    }
    for (uint32_t index = 0; cases->structured_runs > 0 && index < SWEEPS; index++) {
        const uint32_t through = cases->sweeps.next[index].nodes - 1;
        const phrase kind = text_sweep(&SWEEP_TABLE[index]);
        if (through < cases->about.min_nodes ||
            (SWEEP_TABLE[index].has_other_attackers && cases->about.style_count == 0)) {
            continue;
        }
        json_array_append_new(
            list, json_pack("{s:s, s:I}", "kind", kind.text, "nodes", (json_int_t)through));
        if (table != NULL) {
            tabular_text(table, "%s", kind.text);
            tabular_text(table, "%u to %u", cases->about.min_nodes, through);
        }
    }
}

static void say_outcome(pco_answer *answer, const pco_search *search)
{
    const search_record *record = &search->last;
    const pco_falsification *outcome = &record->falsification;
    const pco_field *field = search->options.tightest;
    if (outcome->breach != PCO_BREACH_NONE) {
        answer_say(answer, "Found a counter-example. %s", outcome->account);
    } else if (field == NULL || record->find == NULL || record->cases.about.checks != 0 ||
               search->options.bound_count > 0) {
        answer_say(answer, "Found no counter-example in %s, %s with attackers. %s",
                   text_counted(outcome->runs, "run").text,
                   text_count(outcome->runs_with_attackers).text, CAVEAT);
    }
    if (field != NULL && isinf(outcome->tightest)) {
        answer_say(answer, "No bound on %s holds: a run has none at all.", field->name);
    } else if (field != NULL && record->find != NULL) {
        const user_units units = {record->plan->info.period_seconds, true};
        answer_say(answer, "The largest %s in %s is %s: no true bound lies below that.",
                   field->name, text_counted(outcome->runs, "run").text,
                   text_field(units, field, outcome->tightest).text);
    }
}

/* The values that the search chose for the find. */
static void add_choices(pco_answer *answer, const search_record *record)
{
    const claim *about = &record->cases.about;
    g_autoptr(GString) values = g_string_new(NULL);
    g_string_printf(values, "coupling=%s", pco_scenario_get(record->find, "coupling"));
    for (uint32_t index = 0; index < about->stated->range_count; index++) {
        const value_range *range = about->stated->ranges[index];
        const char *name = range->attribute->name;
        if (range == about->drifts) {
            g_string_append(values, ", a drift for each node");
        } else if (range == about->delays && case_has_link_delays(record->cases.find, about)) {
            g_string_append(values, ", a delay for each link");
        } else if (!g_str_equal(name, "coupling")) {
            g_string_append_printf(values, ", %s=%s", name, pco_scenario_get(record->find, name));
        }
    }
    answer_fact(answer, "Values", "%s", values->str);
}

static void add_find(pco_answer *answer, const search_record *record)
{
    const pco_falsification *outcome = &record->falsification;
    const pco_plan_info *info = &record->plan->info;
    g_autofree char *attackers = text_attackers(record->plan);
    /* What follows a refusal's cause is advice for one who chose that engine. */
    const char *cause = record->simgrid_refusal.status != PCO_OK ? record->simgrid_refusal.message
                                                                 : "the search was interrupted";
    g_autofree char *simgrid =
        outcome->simgrid_periods > 0
            ? g_strdup_printf("in %s on SimGrid", number_exact(outcome->simgrid_periods).text)
            : g_strdup_printf("not on SimGrid: %.*s", (int)strcspn(cause, ";"), cause);
    answer_fact(answer, "Seen", "in a run of %s periods on the native engine, and %s",
                number_exact(outcome->confirmed_periods).text, simgrid);
    answer_fact(answer, "Network", "%s, %s, degree %u (family: %s)",
                text_counted(info->nodes, "node").text,
                text_counted(info->links, "one-way link").text, info->degree, outcome->family);
    answer_rules(answer, record->plan);
    add_choices(answer, record);
    answer_fact(answer, "Attackers", "%s", attackers);
    if (outcome->shrinking_runs > 0) {
        answer_fact(answer, "Shrunk", "from %s and %s, in %s",
                    text_counted(outcome->first_nodes, "node").text,
                    text_counted(outcome->first_attackers, "attacker").text,
                    text_counted(outcome->shrinking_runs, "more run").text);
    }
}

pco_answer *pco_answer_of_falsification(const pco_search *search, const char *folder)
{
    if (search == NULL || search->last.claim == NULL) {
        return NULL;
    }
    const search_record *record = &search->last;
    const pco_falsification *outcome = &record->falsification;
    const bool is_found = outcome->breach != PCO_BREACH_NONE;
    g_autofree char *lasting = text_proof(&record->cases.verdict.lasting);
    pco_answer *answer = answer_new(json_of_searched_rule(search));
    json_object_update_new(
        answer_json(answer),
        json_pack("{s:b, s:b, s:o, s:o, s:o, s:I, s:I, s:I, s:I, s:s?, s:o?}", "found", is_found,
                  "proved", outcome->proved, "proof", json_of_text(lasting), "tightest",
                  json_of_real(outcome->tightest), "claim", json_of_text(outcome->claim), "runs",
                  (json_int_t)outcome->runs, "runs_with_attackers",
                  (json_int_t)outcome->runs_with_attackers, "structured_runs",
                  (json_int_t)record->cases.structured_runs, "unsuitable_runs",
                  (json_int_t)outcome->unsuitable_runs, "caveat", is_found ? NULL : CAVEAT, "find",
                  record->find != NULL ? json_of_case(search) : NULL));
    say_outcome(answer, search);
    answer_fact(answer, "Claim", "%s", outcome->claim);
    if (lasting != NULL) {
        answer_fact(answer, "For ever", "%s", lasting);
    }
    if (record->find != NULL) {
        add_find(answer, record);
    }
    answer_effort(answer, search, folder);
    add_sweeps(answer, record);
    const pco_rule *rule = searched_rule(search);
    answer_fidelity(answer, rule->name, rule->source, rule->fidelity);
    if (outcome->unsuitable_runs > 0) {
        answer_warn(answer, "%s of the %s tested nothing; the first: %s",
                    text_count(outcome->unsuitable_runs).text,
                    text_counted(outcome->runs, "case").text, record->cases.objection.message);
    }
    return answer;
}
