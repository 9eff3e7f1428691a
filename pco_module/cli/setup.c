#include "setup.h"

#include "base/files.h"
#include "base/system.h"
#include "present/facts.h"

#include <pco/simgrid.h>
#include <stdlib.h>

enum { MOST_JOBS = 1024 };

pco_status cli_registry(cli_call *call, pco_error *error)
{
    call->registry = pco_registry_new();
    if (cli_has(call, "plugin")) {
        cli_guard_plugins();
    }
    for (const char **path = cli_values(call, "plugin"); *path != NULL; path++) {
        TRY(pco_registry_load(call->registry, *path, error));
    }
    return PCO_OK;
}

pco_status cli_shipped_path(const char *name, char **path, pco_error *error)
{
    g_autofree char *relative = g_build_filename("share", "pco", name, NULL);
    g_autofree char *place = system_installed_path(relative);
    *path = realpath(place, NULL); /* since GLib 2.46, g_free is free */
    if (*path == NULL) {
        return error_set(error, PCO_FAILED, "%s is missing from this installation", place);
    }
    return PCO_OK;
}

char *cli_locate(const char *name)
{
    const bool may_be_shipped =
        g_str_has_prefix(name, "deployments/") || g_str_has_prefix(name, "platforms/");
    char *shipped = NULL;
    if (!may_be_shipped || g_file_test(name, G_FILE_TEST_EXISTS) ||
        cli_shipped_path(name, &shipped, NULL) != PCO_OK) {
        return g_strdup(name);
    }
    cli_note("using %s", shipped);
    return shipped;
}

pco_status cli_apply_settings(const cli_call *call, pco_scenario *scenario, pco_error *error)
{
    for (const char **setting = cli_values(call, "set"); *setting != NULL; setting++) {
        const char *equals = strchr(*setting, '=');
        if (equals == NULL || equals == *setting) {
            return error_set(error, PCO_BAD_INPUT, "--set %s: write it as NAME=VALUE", *setting);
        }
        g_autofree char *name = g_strndup(*setting, (size_t)(equals - *setting));
        TRY(pco_scenario_set(scenario, name, equals + 1, error));
    }
    return PCO_OK;
}

pco_status cli_scenario(cli_call *call, const char *deployment, pco_scenario **scenario,
                        pco_error *error)
{
    TRY(cli_registry(call, error));
    g_autoptr(pco_scenario) made = pco_scenario_new(call->registry);
    if (cli_has(call, "platform")) {
        g_autofree char *source = cli_locate(cli_value(call, "platform"));
        TRY(pco_scenario_set(made, "platform", source, error));
    }
    TRY(cli_apply_settings(call, made, error));
    /* This comes last so that `encoding` holds for it. The options still win over it. */
    if (deployment != NULL) {
        g_autofree char *path = cli_locate(deployment);
        TRY(pco_scenario_load_deployment(made, path, error));
    }
    *scenario = g_steal_pointer(&made);
    return PCO_OK;
}

void cli_note_input(const pco_plan *plan)
{
    g_autofree char *input = text_input(plan);
    if (input != NULL) {
        cli_note("%s", input);
    }
}

void cli_note_plan(const pco_plan *plan)
{
    cli_note_input(plan);
    const char *warning = NULL;
    for (uint32_t i = 0; (warning = pco_plan_warning(plan, i)) != NULL; i++) {
        cli_warn("%s", warning);
    }
}

pco_status cli_plan(const pco_scenario *scenario, pco_plan **plan, pco_error *error)
{
    TRY(pco_plan_new(scenario, plan, error));
    cli_note_plan(*plan);
    return PCO_OK;
}

pco_status cli_option_output(const cli_call *call, const char *option, pco_file_kind kind,
                             output_set *outputs, FILE **stream, pco_error *error)
{
    if (!cli_has(call, option)) {
        return PCO_OK;
    }
    cli_defer_interrupts();
    return output_set_open(outputs, cli_value(call, option), kind, stream, error);
}

output_folder cli_folder(const cli_call *call, const char *option)
{
    return (output_folder){cli_value(call, option), call->command->name};
}

pco_status cli_answer(const cli_call *call, pco_answer *answer, pco_error *error)
{
    const char *warning = NULL;
    for (uint32_t i = 0; (warning = pco_answer_warning(answer, i)) != NULL; i++) {
        cli_warn("%s", warning);
    }
    cli_progress_erase();
    const pco_status status = pco_answer_write(
        answer, cli_has(call, "json") ? PCO_FORMAT_JSON : PCO_FORMAT_TEXT, stdout, error);
    pco_answer_free(answer);
    return status;
}

pco_status cli_engine(const cli_call *call, pco_engine *engine, pco_error *error)
{
    const char *name = cli_value(call, "engine");
    return name != NULL ? cli_one_of("--engine:", name, CLI_ENGINES, engine, error) : PCO_OK;
}

pco_status cli_jobs(const cli_call *call, uint32_t *jobs, pco_error *error)
{
    uint64_t number = MIN(system_cores(), MOST_JOBS);
    const pco_status status = cli_number(call, "jobs", 1, MOST_JOBS, &number, error);
    *jobs = (uint32_t)number;
    return status;
}

pco_status cli_print_store(const cli_call *call, pco_store *store, pco_records records,
                           pco_error *error)
{
    pco_answer *answer = NULL;
    if (!cli_has(call, "csv") && !cli_has(call, "json")) {
        TRY(pco_answer_of_store(store,
                                records == PCO_RECORDS_CELLS ? PCO_DETAIL_SUMMARY : PCO_DETAIL_FULL,
                                &answer, error));
        return cli_answer(call, answer, error);
    }
    TRY(pco_store_write_records(
        store, records, cli_has(call, "json") ? PCO_FORMAT_JSON : PCO_FORMAT_CSV, stdout, error));
    TRY(pco_answer_of_store(store, PCO_DETAIL_CAVEATS, &answer, error));
    for (uint32_t index = 0; pco_answer_caveat(answer, index) != NULL; index++) {
        cli_note("%s", pco_answer_caveat(answer, index));
    }
    pco_answer_free(answer);
    return PCO_OK;
}

pco_status cli_open_store(const cli_call *call, pco_store **store, pco_error *error)
{
    TRY(pco_store_open(call->operands[0], store, error));
    return cli_has(call, "baseline")
               ? pco_store_set_baseline(*store, cli_value(call, "baseline"), error)
               : PCO_OK;
}

pco_status cli_prepare_figures(const cli_call *call, pco_error *error)
{
    const char *figures = cli_value(call, "figures");
    TRY(cli_number(call, "columns", 1, 2, &(uint64_t){0}, error));
    if (figures == NULL && cli_has(call, "columns")) {
        return error_set(error, PCO_BAD_INPUT, "--columns needs --figures DIR");
    }
    return figures != NULL ? folder_make(figures, error) : PCO_OK;
}

pco_status cli_add_figures(const cli_call *call, pco_report *report, const char *inner,
                           file_set *files, pco_error *error)
{
    uint64_t columns = 0;
    TRY(cli_number(call, "columns", 1, 2, &columns, error));
    report->columns = (uint32_t)columns;
    TRY(report_add_figures(report, inner, files, error));
    if (report->warning != NULL) {
        cli_warn("%s", report->warning);
    }
    return PCO_OK;
}

pco_status cli_write_report(const cli_call *call, pco_report *report, FILE *html,
                            output_set *outputs, pco_error *error)
{
    const output_folder figures = cli_folder(call, "figures");
    g_autoptr(file_set) files = file_set_new();
    TRY(figures.path != NULL ? cli_add_figures(call, report, "", files, error) : PCO_OK);
    if (html != NULL) {
        report->command = call->command_line;
        TRY(pco_report_write_html(report, html, error));
    }
    return cli_commit(outputs, figures, files, error);
}

/* A plan, and the simulation that runs it. */
typedef struct {
    pco_plan *plan;
    pco_simulation *simulation;
} planned_run;

static void planned_run_clear(planned_run *self)
{
    g_clear_pointer(&self->simulation, pco_simulation_free);
    g_clear_pointer(&self->plan, pco_plan_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(planned_run, planned_run_clear)

static pco_status prepare(const cli_call *call, const pco_scenario *scenario, planned_run *asked,
                          planned_run *unharmed, pco_error *error)
{
    pco_engine engine = !cli_has(call, "engine") && pco_simgrid_check(NULL, NULL) == PCO_OK
                            ? PCO_ENGINE_SIMGRID
                            : PCO_ENGINE_NATIVE;
    TRY(cli_engine(call, &engine, error));
    TRY(engine == PCO_ENGINE_SIMGRID ? pco_simgrid_check(scenario, error) : PCO_OK);
    TRY(cli_plan(scenario, &asked->plan, error));
    TRY(pco_simulation_new(asked->plan, engine, &asked->simulation, error));
    if (!cli_has(call, "compare")) {
        return PCO_OK;
    }
    if (pco_plan_describe(asked->plan)->attackers == 0) {
        cli_warn("--compare: the scenario has no attackers, so both runs are the same");
    }
    g_autoptr(pco_scenario) copy = pco_scenario_copy(scenario);
    TRY(pco_scenario_set(copy, "honest", "yes", error));
    TRY(pco_plan_new(copy, &unharmed->plan, error));
    return pco_simulation_new(unharmed->plan, engine, &unharmed->simulation, error);
}

pco_status cli_run_with_progress(pco_simulation *simulation, const char *label, pco_error *error)
{
    cli_progress_start(label);
    pco_simulation_on_progress(simulation, cli_progress_update, NULL);
    const pco_status status = pco_simulation_run(simulation, error);
    cli_progress_erase();
    return status;
}

/* Files are opened before the runs, so that a bad path costs no time. */
static pco_status simulate_to_files(const cli_call *call, const planned_run *asked,
                                    const planned_run *unharmed, pco_error *error)
{
    g_autoptr(output_set) outputs = output_set_new();
    FILE *trace = NULL;
    FILE *per_node = NULL;
    FILE *html = NULL;
    const output_folder figures = cli_folder(call, "figures");
    TRY(cli_prepare_figures(call, error));
    TRY(cli_option_output(call, "trace", PCO_FILE_TRACE, outputs, &trace, error));
    TRY(cli_option_output(call, "per-node", PCO_FILE_PER_NODE, outputs, &per_node, error));
    pco_simulation_measure_nodes(asked->simulation, per_node != NULL);
    TRY(cli_option_output(call, "report", PCO_FILE_PAGE, outputs, &html, error));
    g_autoptr(pco_report) report = html != NULL || figures.path != NULL
                                       ? pco_report_watch_run(asked->plan, asked->simulation)
                                       : NULL;
    TRY(figures.path != NULL ? report_check_figures(report, figures, error) : PCO_OK);
    if (report != NULL && unharmed->plan != NULL) {
        report->unharmed = recording_new(unharmed->plan, unharmed->simulation);
    }
    if (trace != NULL) {
        pco_simulation_trace_to(asked->simulation, trace);
    }
    const pco_status status = cli_run_with_progress(asked->simulation, "Running", error);
    if (status == PCO_FAILED && trace != NULL && ferror(trace)) {
        return error_prefix(error, status, "%s", cli_value(call, "trace"));
    }
    TRY(status);
    if (per_node != NULL &&
        pco_simulation_write_nodes(asked->simulation, per_node, error) != PCO_OK) {
        return error_prefix(error, PCO_FAILED, "%s", cli_value(call, "per-node"));
    }
    if (unharmed->plan != NULL) {
        TRY(cli_run_with_progress(unharmed->simulation, "Running without attackers", error));
    }
    return report != NULL ? cli_write_report(call, report, html, outputs, error)
                          : cli_commit(outputs, figures, NULL, error);
}

pco_status cli_simulate(const cli_call *call, const pco_scenario *scenario, pco_result *result,
                        pco_error *error)
{
    g_auto(planned_run) asked = {0};
    g_auto(planned_run) unharmed = {0};
    TRY(prepare(call, scenario, &asked, &unharmed, error));
    TRY(simulate_to_files(call, &asked, &unharmed, error));
    const pco_result *found = pco_simulation_result(asked.simulation);
    if (result != NULL) {
        *result = *found;
    }
    const pco_result *without =
        unharmed.plan != NULL ? pco_simulation_result(unharmed.simulation) : NULL;
    return cli_answer(call, pco_answer_of_run(asked.plan, found, without), error);
}
