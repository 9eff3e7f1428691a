#include "searching.h"

#include "message.h"
#include "pages.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

static const char *const FIND_FILES[] = {"platform.xml", "deployment.xml", "report.html"};

pco_status cli_read_budget(const cli_call *call, cli_budget *budget, pco_error *error)
{
    static const struct {
        const char *name;
        double seconds;
    } UNITS[] = {{"ms", 0.001}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}};
    const char *text = cli_has(call, "budget") ? cli_value(call, "budget") : "30s";
    char *unit = NULL;
    const double amount = g_ascii_strtod(text, &unit);
    unit += strspn(unit, " ");
    *budget = (cli_budget){0};
    if (amount > 0 && amount <= 1e15) {
        const bool counts_runs = *unit == '\0' || strcmp(unit, "runs") == 0;
        budget->runs = counts_runs && amount == floor(amount) ? (uint64_t)amount : 0;
        for (uint32_t i = 0; i < PCO_COUNT(UNITS); i++) {
            budget->seconds += strcmp(unit, UNITS[i].name) == 0 ? amount * UNITS[i].seconds : 0;
        }
    }
    return budget->runs > 0 || budget->seconds > 0
               ? PCO_OK
               : cli_fail(error, PCO_BAD_INPUT,
                          "--budget %s: expected a time above 0, such as 30s, 10min or 2h, or a "
                          "whole number of runs",
                          text);
}

pco_status cli_search(const cli_call *call, const pco_scenario *scenario, cli_budget budget,
                      cli_progress *progress, pco_search **search, pco_error *error)
{
    static const char *const PASSED_ON[] = {"degree",    "arc",       "attackers", "kind", "check",
                                            "min-nodes", "max-nodes", "count",     "goal"};
    uint32_t jobs = 1;
    pco_engine engine = PCO_ENGINE_NATIVE;
    pco_status status = cli_jobs(call, &jobs, error);
    if (status == PCO_OK) {
        status = cli_engine(call, &engine, error);
    }
    *search = pco_search_new(scenario);
    pco_search_set_budget(*search, budget.runs, budget.seconds);
    pco_search_set_jobs(*search, jobs);
    pco_search_set_engine(*search, engine);
    pco_search_on_progress(*search, cli_progress_update, progress);
    for (uint32_t i = 0; status == PCO_OK && i < PCO_COUNT(PASSED_ON); i++) {
        const char *value = cli_value(call, PASSED_ON[i]);
        if (value != NULL && pco_search_set(*search, PASSED_ON[i], value, error) != PCO_OK) {
            status = cli_fail(error, error->status, "--%s", error->message);
        }
    }
    return status;
}

/* The folder need not exist, so that a search without a find leaves nothing behind. */
static pco_status check_writable(const char *folder, pco_error *error)
{
    g_autofree char *path = g_canonicalize_filename(folder, NULL);
    while (!g_file_test(path, G_FILE_TEST_EXISTS) && strcmp(path, "/") != 0) {
        g_autofree char *child = path;
        path = g_path_get_dirname(child);
    }
    errno = *folder == '\0' ? ENOENT : ENOTDIR;
    if (*folder == '\0' || !g_file_test(path, G_FILE_TEST_IS_DIR) ||
        access(path, W_OK | X_OK) != 0) {
        return cli_fail(error, PCO_BAD_INPUT, "--output %s: cannot write into that folder: %s",
                        folder, g_strerror(errno));
    }
    return PCO_OK;
}

pco_status cli_check_find_folder(const cli_call *call, const pco_scenario *scenario,
                                 const char *folder, pco_error *error)
{
    if (folder == NULL) {
        return PCO_OK;
    }
    const char *deployment = cli_operand(call, 0);
    const char *platform = pco_scenario_get(scenario, "platform");
    g_autofree char *beside = deployment != NULL ? g_path_get_dirname(deployment) : NULL;
    g_autofree char *relative =
        beside != NULL && platform != NULL ? g_build_filename(beside, platform, NULL) : NULL;
    const char *const inputs[] = {deployment, platform, relative};
    for (uint32_t i = 0; i < PCO_COUNT(FIND_FILES) * PCO_COUNT(inputs); i++) {
        g_autofree char *path = g_build_filename(folder, FIND_FILES[i / PCO_COUNT(inputs)], NULL);
        if (cli_is_same_file(path, inputs[i % PCO_COUNT(inputs)])) {
            return cli_fail(error, PCO_BAD_INPUT, "--output %s: that would overwrite the input %s",
                            folder, path);
        }
    }
    return check_writable(folder, error);
}

pco_status cli_prepare_search(cli_call *call, cli_progress *progress, pco_scenario **scenario,
                              pco_search **search, pco_error *error)
{
    cli_budget budget;
    pco_status status = cli_read_budget(call, &budget, error);
    if (status == PCO_OK) {
        status = cli_scenario(call, cli_operand(call, 0), scenario, error);
    }
    if (status == PCO_OK) {
        status = cli_check_find_folder(call, *scenario, cli_value(call, "output"), error);
    }
    return status == PCO_OK ? cli_search(call, *scenario, budget, progress, search, error) : status;
}

static pco_status write_report(const cli_call *call, const pco_plan *plan, const char *path,
                               const char *title, const char *const *paragraphs, pco_error *error)
{
    g_autoptr(pco_simulation) simulation = NULL;
    g_autoptr(pco_output) page = NULL;
    pco_status status = pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, error);
    if (status != PCO_OK) {
        return status;
    }
    g_autoptr(cli_progress) progress = cli_progress_new("Writing the report");
    g_autoptr(pco_report) report = pco_report_watch_run(plan, simulation);
    pco_report_set_title(report, title);
    for (; *paragraphs != NULL; paragraphs++) {
        pco_report_add_paragraph(report, *paragraphs);
    }
    pco_simulation_on_progress(simulation, cli_progress_update, progress);
    status = pco_simulation_run(simulation, error);
    if (status == PCO_OK) {
        status = cli_output_open(path, &page, error);
    }
    return status == PCO_OK ? cli_write_report(call, report, &page, NULL, error) : status;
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
    g_autoptr(pco_plan) plan = NULL;
    pco_status status = pco_search_write(search, folder, error);
    if (status == PCO_OK && cli_interrupted()) {
        unlink(page); /* it would show an older find */
        return PCO_OK;
    }
    if (status == PCO_OK) {
        status = pco_plan_new(pco_search_find(search), &plan, error);
    }
    return status == PCO_OK ? write_report(call, plan, page, title, paragraphs, error) : status;
}

static const pco_rule *rule_of(const pco_scenario *scenario)
{
    return pco_registry_find_rule(pco_scenario_registry(scenario),
                                  pco_scenario_get(scenario, "rule"));
}

json_t *cli_json_searched_rule(const pco_scenario *scenario)
{
    const pco_rule *rule = rule_of(scenario);
    return json_pack("{s:o, s:s}", "rule", cli_json_text(rule->name), "fidelity",
                     pco_fidelity_name(rule->fidelity));
}

json_t *cli_json_find(const pco_plan *plan, const pco_result *result)
{
    g_autoptr(pco_guarantee) guarantee = pco_guarantee_new(plan);
    json_t *object = result != NULL ? cli_json_result(result) : json_object();
    cli_add_json_facts(object, plan, guarantee);
    return object;
}

void cli_add_fidelity_row(cli_table *table, const pco_scenario *scenario)
{
    const pco_rule *rule = rule_of(scenario);
    if (rule->fidelity == PCO_FIDELITY_RECONSTRUCTION) {
        cli_table_add(table, "%s", rule->name);
        cli_table_add(table, "a reconstruction, not checked against its paper");
    }
}

void cli_add_effort_row(cli_table *table, const pco_scenario *scenario, uint64_t runs)
{
    cli_table_add(table, "Search");
    cli_table_add(table, "%" PRIu64 " run%s; --set seed=%s --budget %" PRIu64 " repeats it", runs,
                  cli_plural(runs), pco_scenario_get(scenario, "seed"), MAX(runs, 1));
}

void cli_add_files_row(cli_table *table, const char *folder)
{
    cli_table_add(table, "Files");
    if (folder == NULL) {
        cli_table_add(table, "none were written; -o DIR keeps them");
        return;
    }
    g_autofree char *path = g_build_filename(folder, "deployment.xml", NULL);
    g_autofree char *word = cli_quote(path);
    cli_table_add(table, "in %s; replay with: pco run %s", folder, word);
}
