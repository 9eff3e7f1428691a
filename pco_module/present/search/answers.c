#include "present/search/answers.h"

#include "base/words.h"

#include <inttypes.h>

pco_answer *pco_answer_of_search(const pco_search *search, const char *folder)
{
    if (search == NULL || !search->has_answer) {
        return NULL;
    }
    switch (search->kind) {
    case SEARCH_COMPARE:
        return answer_of_ranking(search, folder);
    case SEARCH_FALSIFY:
        return answer_of_falsification(search, folder);
    case SEARCH_ATTACK:
        return answer_of_attack(search, folder);
    default:
        return answer_of_tolerance(search, folder);
    }
}

char *text_find(const pco_search *search, const search_find *find)
{
    return search->kind == SEARCH_FALSIFY  ? text_counter_example(search)
           : search->kind == SEARCH_ATTACK ? text_worst_attack(search)
                                           : text_broken_budget(search, find);
}

json_t *json_of_searched_rule(const pco_rule *rule)
{
    return json_pack("{s:o, s:s}", "rule", json_of_text(rule->name), "fidelity",
                     fidelity_name(rule->fidelity));
}

json_t *json_of_find(const search_find *find, bool has_result)
{
    const pco_plan *plan = find->plan;
    json_t *object = has_result ? json_of_result(plan->info.fields, &find->result) : json_object();
    json_object_update_new(object, json_of_plan(plan));
    return object;
}

void answer_effort(pco_answer *answer, const pco_search *search, const char *folder)
{
    const uint64_t runs = search->budget.runs;
    answer_fact(answer, "Search", "%s; --set seed=%s --budget %" PRIu64 " repeats it",
                text_counted(runs, "run").text, scenario_text(search->scenario, "seed"),
                MAX(runs, 1));
    if (search->finds->len > 0 && folder == NULL) {
        answer_fact(answer, "Files", "none were written; -o DIR keeps them");
    } else if (search->finds->len > 0) {
        g_autofree char *path = g_build_filename(folder, EXPORT_DEPLOYMENT, NULL);
        g_autofree char *quoted = word_for_shell(path);
        answer_fact(answer, "Files", "in %s; replay with: pco run %s", folder, quoted);
    }
}
