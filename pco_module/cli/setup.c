#include "setup.h"

#include "message.h"
#include "progress.h"

#include "base/system.h"
#include "present/facts.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_JOBS = 1024 };

pco_status cli_registry(cli_call *call, const pco_registry **registry, pco_error *error)
{
    const bool is_new = call->registry == NULL;
    *registry = call->registry = is_new ? pco_registry_new() : call->registry;
    if (is_new && cli_has(call, "plugin")) {
        cli_guard_plugins();
    }
    const char *path = NULL;
    for (uint32_t i = 0; is_new && (path = cli_value_at(call, "plugin", i)) != NULL; i++) {
        TRY(pco_registry_load(call->registry, path, error));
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
    const char *setting = NULL;
    for (uint32_t i = 0; (setting = cli_value_at(call, "set", i)) != NULL; i++) {
        const char *equals = strchr(setting, '=');
        if (equals == NULL || equals == setting) {
            return error_set(error, PCO_BAD_INPUT, "--set %s: write it as NAME=VALUE", setting);
        }
        g_autofree char *name = g_strndup(setting, (size_t)(equals - setting));
        TRY(pco_scenario_set(scenario, name, equals + 1, error));
    }
    return PCO_OK;
}

pco_status cli_scenario(cli_call *call, const char *deployment, pco_scenario **scenario,
                        pco_error *error)
{
    const pco_registry *registry = NULL;
    *scenario = NULL;
    TRY(cli_registry(call, &registry, error));
    g_autoptr(pco_scenario) made = pco_scenario_new(registry);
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

pco_status cli_option_output(const cli_call *call, const char *option, pco_output **output,
                             pco_error *error)
{
    const char *path = cli_value(call, option);
    *output = NULL;
    return path != NULL ? cli_output_open(path, output, error) : PCO_OK;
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
    uint32_t choice = *engine;
    const pco_status status = cli_choice(call, "engine", &choice, error);
    *engine = (pco_engine)choice;
    return status;
}

pco_status cli_jobs(const cli_call *call, uint32_t *jobs, pco_error *error)
{
    uint64_t number = MIN(system_cores(), MOST_JOBS);
    const pco_status status = cli_number(call, "jobs", 1, MOST_JOBS, &number, error);
    *jobs = (uint32_t)number;
    return status;
}
