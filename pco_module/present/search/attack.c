/* The answer of pco attack. */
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
    return answer;
}
