/* The answer of pco attack. */
#include "present/search/find.h"

#include <math.h>
#include <string.h>

static const char ATTACK_CAVEAT[] = "A worse attack may exist: the search proves no bound.";

static phrase text_harm(const search_record *record, double harm)
{
    const pco_plan_info *info = &record->plan->info;
    const char *name = record->goal->name;
    if (g_str_equal(name, "period_ratio")) {
        return harm == fabs(pco_to_periods(info->window) - record->target.unharmed.period_ratio)
                   ? text_phrase("a period too long to measure in the window")
                   : text_phrase("a period that is %s T off", text_digits(harm, 4).text);
    }
    if (g_str_equal(name, "sync_time")) {
        return text_phrase("%s %s periods",
                           harm < pco_to_periods(info->duration) ? "synchronization after"
                                                                 : "no synchronization in",
                           text_digits(harm, 4).text);
    }
    g_autofree char *title = g_utf8_strdown(record->goal->title, -1);
    return text_phrase("%s %s of %s", strchr("aeiou", title[0]) != NULL ? "an" : "a", title,
                       text_field(units_of_plan(record->plan), record->goal, harm).text);
}

static json_t *json_of_attack(const pco_search *search)
{
    const pco_worst_attack *outcome = &search->last.attack;
    const bool is_found = outcome->result != NULL;
    json_t *built_in = outcome->best_built_in == NULL
                           ? NULL
                           : json_pack("{s:o, s:o}", "attack", json_of_text(outcome->best_built_in),
                                       "harm", json_of_real(outcome->built_in_harm));
    return json_pack("{s:b, s:s, s:I, s:o?, s:o?, s:s, s:o, s:o?}", "found", is_found, "goal",
                     outcome->goal, "runs", (json_int_t)outcome->runs, "harm",
                     is_found ? json_of_real(outcome->harm) : NULL, "best_built_in", built_in,
                     "caveat", ATTACK_CAVEAT, "without_attackers",
                     json_of_result(search->last.target.honest->info.fields, outcome->unharmed),
                     "find", is_found ? json_of_find(search, outcome->result) : NULL);
}

pco_answer *pco_answer_of_attack(const pco_search *search, const char *folder)
{
    if (search == NULL || search->last.attack.unharmed == NULL ||
        !search_has_outcome(search->last.failure.status)) {
        return NULL;
    }
    const search_record *record = &search->last;
    const pco_worst_attack *outcome = &record->attack;
    pco_answer *answer = answer_new(json_of_attack(search));
    if (outcome->result == NULL) {
        answer_say(answer,
                   "No attack was tried: the search was stopped before its first run ended.");
        return answer;
    }
    answer_say(answer, "The worst attack in %s causes %s. %s",
               text_counted(outcome->runs, "run").text, text_harm(record, outcome->harm).text,
               ATTACK_CAVEAT);
    answer_pair(answer, record->plan, outcome->result, outcome->unharmed);
    answer_rules(answer, record->plan);
    g_autofree char *attackers = text_attackers(record->plan);
    answer_fact(answer, "Attackers", "%s, with %s in all", attackers,
                text_counted(outcome->result->attack_pulses, "stealthy pulse").text);
    if (outcome->best_built_in != NULL) {
        answer_fact(answer, "Strategy", "the worst that was tried is %s, with %s",
                    outcome->best_built_in, text_harm(record, outcome->built_in_harm).text);
    }
    g_autoptr(pco_guarantee) guarantee = pco_guarantee_new(record->plan);
    answer_guarantee(answer, guarantee);
    answer_effort(answer, search, folder);
    return answer;
}
