/* The folder that a search fills: the check before the search, and the files after it. */
#include "base/error.h"
#include "present/page.h"
#include "present/search/answers.h"
#include "scenario/basis.h"

#include <string.h>

static const char *const COMMANDS[] = {[SEARCH_COMPARE] = "compare",
                                       [SEARCH_FALSIFY] = "falsify",
                                       [SEARCH_ATTACK] = "attack",
                                       [SEARCH_TOLERANCE] = "tolerance"};

/* The deployment and what it names, beside `more`. Without a network, a search makes its own. */
static char *exported_names(const pco_scenario *scenario, bool writes_network, const char *more)
{
    const export_options options = {.writes_network = writes_network, .lists_only = true};
    g_autoptr(file_set) files = NULL;
    if (scenario_export(scenario, &options, &files, &(pco_error){0}) != PCO_OK) {
        return g_strconcat(EXPORT_DEPLOYMENT " " EXPORT_PLATFORM " ", more, NULL);
    }
    GString *names = g_string_new(more);
    const char *name = NULL;
    GBytes *bytes = NULL;
    for (uint32_t index = 0; file_set_entry(files, index, &name, &bytes); index++) {
        g_string_append_printf(names, " %s", name);
    }
    return g_string_free(names, FALSE);
}

static pco_status check_ranking(const comparison *ranking, output_folder folder, pco_error *error)
{
    g_autofree char *names = exported_names(ranking->network->basis->scenario, false, "");
    TRY(folder_check(folder, "", "index.html ranking.csv ranking.tex", error));
    for (uint32_t index = 0; index < ranking->rules->len; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        TRY(folder_check(folder, rule->rule->name, names, error));
        for (uint32_t other = 0; other < (ranking->space.count > 0 ? 2 : 0); other++) {
            g_autofree char *inner =
                g_build_filename(rule->rule->name, other == 0 ? "quiet" : "period", NULL);
            TRY(folder_check(folder, inner, names, error));
        }
    }
    return PCO_OK;
}

pco_scenario *search_first_scenario(const pco_search *search)
{
    pco_scenario *first = pco_scenario_copy(search->scenario);
    const GPtrArray *rules = search->options.rules;
    if (rules->len > 0) {
        pco_scenario_set(first, "rule", ((const pco_rule *)rules->pdata[0])->name, NULL);
    }
    return first;
}

pco_status search_check_folder(const pco_search *search, output_folder folder, const char *more,
                               pco_error *error)
{
    if (strcmp(folder.command, COMMANDS[SEARCH_COMPARE]) == 0) {
        return check_ranking(search->outcome, folder, error);
    }
    g_autoptr(pco_scenario) first = search_first_scenario(search);
    g_autofree char *names = exported_names(first, true, more);
    if (strcmp(folder.command, COMMANDS[SEARCH_TOLERANCE]) != 0) {
        return folder_check(folder, "", names, error);
    }
    const GPtrArray *rules = search->options.rules;
    TRY(folder_check(folder, "", "", error));
    for (uint32_t index = 0; index < MAX(rules->len, 1); index++) {
        const pco_rule *rule = rules->len > 0 ? rules->pdata[index] : search_own_rule(search);
        TRY(folder_check(folder, rule->name, names, error));
    }
    return PCO_OK;
}

pco_status pco_search_check_folder(pco_search *search, const char *command, const char *folder,
                                   pco_error *error)
{
    REQUIRE(search != NULL && command != NULL, error);
    for (search_kind kind = 0; folder != NULL && kind < G_N_ELEMENTS(COMMANDS); kind++) {
        if (strcmp(command, COMMANDS[kind]) == 0) {
            TRY(kind == SEARCH_COMPARE ? compare_prepare(search, error) : PCO_OK);
            return search_check_folder(search, (output_folder){folder, command}, "", error);
        }
    }
    return folder == NULL ? PCO_OK : error_set(error, PCO_BAD_INPUT, "'%s' is no search", command);
}

pco_status search_save(const pco_search *search, file_set *files, const char *folder,
                       pco_error *error)
{
    if (search->has_answer && search->kind == SEARCH_COMPARE) {
        TRY(ranking_add_files(search, files, error));
    } else if (pco_search_find(search) == NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s: the search has found nothing to write", folder);
    }
    for (uint32_t index = 0; index < search->finds->len; index++) {
        const search_find *find = search->finds->pdata[index];
        g_autofree char *comment = text_find(search, find);
        const export_options options = {.comment = comment, .writes_network = true};
        TRY(scenario_export_into(find->scenario, &options, find->folder, files, error));
    }
    return folder_save((output_folder){folder, COMMANDS[search->kind]}, files, NULL, error);
}

pco_status pco_search_write(const pco_search *search, const char *folder, pco_error *error)
{
    REQUIRE(search != NULL && folder != NULL, error);
    g_autoptr(file_set) files = file_set_new();
    return search_save(search, files, folder, error);
}
