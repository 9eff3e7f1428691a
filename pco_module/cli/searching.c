#include "searching.h"

#include "base/words.h"
#include "present/search/answers.h"

#include <pco/simgrid.h>
#include <unistd.h>

enum { USUAL_SECONDS = 30 };

pco_status cli_search(cli_call *call, pco_search **search, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(cli_scenario(call, call->operands[0], &scenario, error));
    *search = pco_search_new(scenario);
    search_budget *budget = &(*search)->options.budget;
    TRY(cli_jobs(call, &budget->jobs, error));
    TRY(cli_engine(call, &budget->engine, error));
    const char *name = NULL;
    for (uint32_t option = 0; (name = search_option_name(option)) != NULL; option++) {
        for (const char **value = cli_values(call, name); *value != NULL; value++) {
            pco_error cause = {0};
            if (pco_search_set(*search, name, *value, &cause) != PCO_OK) {
                return error_set(error, cause.status, "--%s", cause.message);
            }
        }
    }
    /* This comes before any plan builds the network, and the workers inherit SimGrid from it. */
    return budget->engine == PCO_ENGINE_SIMGRID ? pco_simgrid_check(scenario, error) : PCO_OK;
}

static pco_status write_report(const cli_call *call, const pco_search *search,
                               const search_find *find, const char *title, pco_error *error)
{
    g_autofree char *path =
        g_build_filename(cli_value(call, "output"), find->folder, "report.html", NULL);
    if (cli_interrupted()) {
        unlink(path); /* it would show an older find */
        return PCO_OK;
    }
    g_autoptr(pco_simulation) simulation = NULL;
    g_autoptr(pco_output) file = NULL;
    TRY(pco_simulation_new(find->plan, PCO_ENGINE_NATIVE, &simulation, error));
    g_autoptr(pco_report) report = pco_report_watch_run(find->plan, simulation);
    g_autofree char *words = text_find(search, find);
    pco_report_set_title(report, title);
    for (char *rest = words; rest != NULL;) {
        report_add_paragraph(report, words_cut(&rest, '\n'));
    }
    TRY(cli_run_with_progress(simulation, "Writing the report", error));
    TRY(cli_output_open(path, &file, error));
    return cli_write_report(call, report, &file, NULL, error);
}

/* The folders within the output that may get a find: "", or for the tolerance each rule's name. */
static GPtrArray *list_folders(const pco_search *search, bool is_per_rule)
{
    GPtrArray *names = g_ptr_array_new();
    for (uint32_t index = 0; index < search->options.rules->len; index++) {
        g_ptr_array_add(names,
                        (char *)((const pco_rule *)search->options.rules->pdata[index])->name);
    }
    if (names->len == 0) {
        g_ptr_array_add(names, (char *)(is_per_rule ? search_own_rule(search)->name : ""));
    }
    return names;
}

static pco_status keep_finds(const cli_call *call, const pco_search *search, GPtrArray *folders,
                             const char *title, pco_error *error)
{
    const char *output = cli_value(call, "output");
    TRY(search->finds->len > 0 ? pco_search_write(search, output, error) : PCO_OK);
    for (uint32_t index = 0; index < search->finds->len; index++) {
        const search_find *find = search->finds->pdata[index];
        TRY(write_report(call, search, find, title, error));
        guint place = 0;
        g_ptr_array_find_with_equal_func(folders, find->folder, g_str_equal, &place);
        g_ptr_array_remove_index(folders, place);
    }
    for (uint32_t index = 0; index < folders->len; index++) {
        g_autofree char *older =
            g_build_filename(output, folders->pdata[index], EXPORT_DEPLOYMENT, NULL);
        if (g_file_test(older, G_FILE_TEST_EXISTS)) {
            cli_warn("%s is not from this search, which has nothing to write", older);
        }
    }
    return PCO_OK;
}

pco_status cli_find(const cli_call *call, pco_search *search,
                    pco_status (*run)(pco_search *search, pco_error *error), const char *title,
                    pco_error *error)
{
    const char *output = cli_value(call, "output");
    g_autoptr(GPtrArray) folders = list_folders(search, run == pco_search_tolerance);
    /* This plan gives the warnings, and reads the files that the output must spare. If it fails,
     * the search says why. */
    g_autoptr(pco_scenario) first = pco_scenario_copy(search->scenario);
    g_autoptr(pco_plan) plan = NULL;
    if (search->options.rules->len > 0) {
        pco_scenario_set(first, "rule", folders->pdata[0], NULL);
    }
    cli_plan(first, &plan, &(pco_error){0});
    for (uint32_t index = 0; output != NULL && index < folders->len; index++) {
        g_autofree char *path = g_build_filename(output, folders->pdata[index], NULL);
        TRY(pco_search_check_folder(*output != '\0' ? path : output, error));
    }
    if (!cli_has(call, "budget")) {
        search->options.budget.time_limit = USUAL_SECONDS;
    }
    cli_progress_start("Searching");
    pco_search_on_progress(search, cli_progress_update, NULL);
    const pco_status status = run(search, error);
    cli_progress_erase();
    if (search->has_answer) {
        TRY(output != NULL ? keep_finds(call, search, folders, title, error) : PCO_OK);
        TRY(cli_answer(call, pco_answer_of_search(search, output), error));
    }
    return status;
}
