#include "present/search/find.h"

#include "base/error.h"
#include "base/folder.h"

#include <inttypes.h>
#include <string.h>

const pco_rule *searched_rule(const pco_search *search)
{
    return pco_registry_find_rule(pco_scenario_registry(search->scenario),
                                  pco_scenario_get(search->scenario, "rule"));
}

json_t *json_of_searched_rule(const pco_search *search)
{
    const pco_rule *rule = searched_rule(search);
    return json_pack("{s:o, s:s}", "rule", json_of_text(rule->name), "fidelity",
                     pco_fidelity_name(rule->fidelity));
}

json_t *json_of_find(const pco_search *search, const pco_result *result)
{
    const pco_plan *plan = search->last.plan;
    json_t *object = result != NULL ? json_of_result(plan->info.fields, result) : json_object();
    json_object_update_new(object, json_of_plan(plan));
    return object;
}

void answer_effort(pco_answer *answer, const pco_search *search, const char *folder)
{
    const uint64_t runs = search->budget.runs;
    answer_fact(answer, "Search", "%s; --set seed=%s --budget %" PRIu64 " repeats it",
                text_counted(runs, "run").text, pco_scenario_get(search->scenario, "seed"),
                MAX(runs, 1));
    if (search->last.find != NULL && folder == NULL) {
        answer_fact(answer, "Files", "none were written; -o DIR keeps them");
    } else if (search->last.find != NULL) {
        g_autofree char *path = g_build_filename(folder, EXPORT_DEPLOYMENT, NULL);
        g_autofree char *quoted = g_shell_quote(path);
        const bool is_plain =
            path[strspn(path, G_CSET_a_2_z G_CSET_A_2_Z "0123456789/._-")] == '\0';
        answer_fact(answer, "Files", "in %s; replay with: pco run %s", folder,
                    is_plain ? path : quoted);
    }
}

static char *comment_on(const search_record *record)
{
    if (record->claim != NULL) {
        return g_strdup_printf("A find of pco falsify.\n%s\n%s", record->claim, record->account);
    }
    return record->attack.goal == NULL
               ? g_strdup("The run with the fewest attackers in which pco tolerance saw the error "
                          "reach the tolerance.")
               : g_strdup_printf("The worst attack for the goal '%s' that pco attack found in %s.",
                                 record->attack.goal,
                                 text_counted(record->attack.runs, "run").text);
}

pco_status pco_search_write(const pco_search *search, const char *folder, pco_error *error)
{
    REQUIRE(search != NULL && folder != NULL, error);
    if (search->last.find == NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s: the search has found nothing to write", folder);
    }
    g_autofree char *comment = comment_on(&search->last);
    g_autoptr(file_set) files = NULL;
    TRY(scenario_export(search->last.find,
                        &(export_options){.comment = comment, .writes_network = true}, &files,
                        error));
    return file_set_save(files, folder, error);
}
