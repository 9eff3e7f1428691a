#include "searching.h"

#include "base/error.h"
#include "message.h"
#include "pages.h"

#include <pco/simgrid.h>
#include <unistd.h>

pco_status cli_read_budget(const cli_call *call, cli_budget *budget, pco_error *error)
{
    const char *text = cli_value(call, "budget");
    return text == NULL || pco_budget_parse(text, &budget->runs, &budget->seconds, error) == PCO_OK
               ? PCO_OK
               : error_prefix(error, PCO_BAD_INPUT, "--budget %s", text);
}

pco_status cli_search(const cli_call *call, const pco_scenario *scenario, pco_search **search,
                      pco_error *error)
{
    static const char *const PASSED_ON[] = {"degree", "arc",       "attackers", "kind",
                                            "check",  "min-nodes", "max-nodes", "claim",
                                            "within", "tightest",  "count",     "goal"};
    uint32_t jobs = 1;
    pco_engine engine = PCO_ENGINE_NATIVE;
    cli_budget budget = CLI_USUAL_BUDGET;
    TRY(cli_read_budget(call, &budget, error));
    TRY(cli_jobs(call, &jobs, error));
    TRY(cli_engine(call, &engine, error));
    /* Before the command makes a plan, which builds the network. */
    TRY(engine == PCO_ENGINE_SIMGRID ? pco_simgrid_check(scenario, error) : PCO_OK);
    *search = pco_search_new(scenario);
    pco_search_set_budget(*search, budget.runs, budget.seconds);
    pco_search_set_jobs(*search, jobs);
    pco_search_set_engine(*search, engine);
    for (const char *const *name = PASSED_ON; name < PASSED_ON + PCO_COUNT(PASSED_ON); name++) {
        const char *value = NULL;
        for (uint32_t index = 0; (value = cli_value_at(call, *name, index)) != NULL; index++) {
            pco_error cause = {0};
            if (pco_search_set(*search, *name, value, &cause) != PCO_OK) {
                return error_set(error, cause.status, "--%s", cause.message);
            }
        }
    }
    return PCO_OK;
}

static pco_status write_report(const cli_call *call, const pco_search *search, const char *path,
                               const char *title, const char *const *paragraphs, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    g_autoptr(pco_simulation) simulation = NULL;
    g_autoptr(pco_output) page = NULL;
    TRY(pco_plan_new(pco_search_find(search), &plan, error));
    TRY(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, error));
    g_autoptr(cli_progress) progress = cli_progress_new("Writing the report");
    g_autoptr(pco_report) report = pco_report_watch_run(plan, simulation);
    pco_report_set_title(report, title);
    for (; *paragraphs != NULL; paragraphs++) {
        pco_report_add_paragraph(report, *paragraphs);
    }
    pco_simulation_on_progress(simulation, cli_progress_update, progress);
    TRY(pco_simulation_run(simulation, error));
    TRY(cli_output_open(path, &page, error));
    return cli_write_report(call, report, &page, NULL, error);
}

pco_status cli_keep_find(const cli_call *call, const pco_search *search, const char *folder,
                         const char *title, const char *const *paragraphs, pco_error *error)
{
    if (folder == NULL) {
        return PCO_OK;
    }
    if (pco_search_find(search) == NULL) {
        g_autofree char *older = g_build_filename(folder, "deployment.xml", NULL);
        if (g_file_test(older, G_FILE_TEST_EXISTS)) {
            cli_warn("%s is not from this search, which has nothing to write", older);
        }
        return PCO_OK;
    }
    g_autofree char *page = g_build_filename(folder, "report.html", NULL);
    TRY(pco_search_write(search, folder, error));
    if (cli_interrupted()) {
        unlink(page); /* it would show an older find */
        return PCO_OK;
    }
    return write_report(call, search, page, title, paragraphs, error);
}

pco_status cli_conclude_search(const cli_call *call, const pco_search *search, pco_answer *answer,
                               const char *title, const char *claim, pco_error *error)
{
    cli_progress_erase();
    if (answer == NULL) {
        return PCO_OK;
    }
    const char *const paragraphs[] = {pco_answer_sentence(answer), claim, NULL};
    const pco_status status =
        cli_keep_find(call, search, cli_value(call, "output"), title, paragraphs, error);
    if (status != PCO_OK) {
        pco_answer_free(answer);
        return status;
    }
    return cli_answer(call, answer, error);
}
