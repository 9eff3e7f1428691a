#include "searching.h"

#include "base/words.h"
#include "present/search/answers.h"

#include <pco/simgrid.h>

enum { USUAL_SECONDS = 30 };
static const char REPORT[] = "report.html";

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

/* A budget of time holds within a fifth and two seconds, of which writing the files needs some. It
 * goes by samples, as under a slow rule the progress is reported too seldom. */
static bool has_time(G_GNUC_UNUSED const pco_sample *sample, void *user)
{
    const search_budget *budget = user;
    return g_get_monotonic_time() < budget->last_moment + G_USEC_PER_SEC / 3;
}

static pco_status add_report(const cli_call *call, const pco_search *search,
                             const search_find *find, const char *title, file_set *files,
                             pco_error *error)
{
    g_autofree char *name = g_build_filename(find->folder, REPORT, NULL);
    g_autoptr(pco_simulation) simulation = NULL;
    TRY(pco_simulation_new(find->plan, PCO_ENGINE_NATIVE, &simulation, error));
    g_autoptr(pco_report) report = pco_report_watch_run(find->plan, simulation);
    g_autofree char *words = text_find(search, find);
    pco_report_set_title(report, title);
    for (char *rest = words; rest != NULL;) {
        report_add_paragraph(report, words_cut(&rest, '\n'));
    }
    if (search->budget.last_moment > 0) {
        pco_simulation_on_sample(simulation, PCO_PERIOD / 8, 0, has_time, (void *)&search->budget);
    }
    const pco_status status = cli_run_with_progress(simulation, "Writing the report", error);
    if (status == PCO_STOPPED && !cli_interrupted()) {
        cli_warn("the budget left no time for %s; 'pco run --report' makes one", name);
    }
    TRY(status);
    report->command = call->command_line;
    return report_add_page(report, name, files, error);
}

/* After an interrupt the finds are still kept, without the reports that were not ready. */
static pco_status keep_finds(const cli_call *call, const pco_search *search, const char *title,
                             pco_error *error)
{
    const output_folder folder = cli_folder(call, "output");
    if (search->finds->len == 0) {
        if (folder_has_record(folder)) {
            cli_warn("%s still holds the files of an earlier search, as this one has none to write",
                     folder.path);
        }
        return PCO_OK;
    }
    g_autoptr(file_set) files = file_set_new();
    for (uint32_t index = 0; index < search->finds->len && !cli_interrupted(); index++) {
        const pco_status status =
            add_report(call, search, search->finds->pdata[index], title, files, error);
        TRY(status == PCO_STOPPED ? PCO_OK : status);
    }
    return search_save(search, files, folder.path, error);
}

/* `plan` is of the first rule, and lacks the attackers and the values that the search will try. */
static void note_plan(const pco_search *search, const pco_plan *plan)
{
    cli_note_input(plan);
    const char *warning = NULL;
    for (uint32_t index = 0; (warning = pco_plan_warning(plan, index)) != NULL; index++) {
        const scenario_call *unused = plan_unused_setting(plan, warning);
        if (unused == NULL || !search_may_use(search, unused)) {
            cli_warn("%s", warning);
        }
    }
}

pco_status cli_find(const cli_call *call, pco_search *search,
                    pco_status (*run)(pco_search *search, pco_error *error), const char *title,
                    pco_error *error)
{
    const output_folder folder = cli_folder(call, "output");
    /* This plan gives the warnings. If it fails, the search says why. */
    g_autoptr(pco_scenario) first = search_first_scenario(search);
    g_autoptr(pco_plan) plan = NULL;
    if (pco_plan_new(first, &plan, NULL) == PCO_OK) {
        note_plan(search, plan);
    }
    TRY(folder.path != NULL ? search_check_folder(search, folder, REPORT, error) : PCO_OK);
    if (!cli_has(call, "budget")) {
        search->options.budget.time_limit = USUAL_SECONDS;
    }
    cli_progress_start("Searching");
    pco_search_on_progress(search, cli_progress_update, NULL);
    const pco_status status = run(search, error);
    cli_progress_erase();
    if (search->has_answer) {
        /* A folder that fails does not lose the answer. */
        const pco_status kept =
            folder.path != NULL ? keep_finds(call, search, title, error) : PCO_OK;
        TRY(cli_answer(call, pco_answer_of_search(search, kept == PCO_OK ? folder.path : NULL),
                       error));
        TRY(kept);
    }
    return status;
}
