#include "setup.h"

#include <inttypes.h>

static void warn_of_differences(const pco_store *store, uint32_t cell, uint64_t number)
{
    const char *version = pco_store_describe(store)->version;
    const pco_cell *found = pco_store_cell(store, cell);
    if (!g_str_equal(version, pco_version())) {
        cli_warn("pco %s made the store, and this is pco %s: the result may differ", version,
                 pco_version());
    }
    if (found->skipped == NULL && number >= found->planned_runs) {
        cli_warn("run %" PRIu64 " is not in the study, whose last is run %" PRIu64, number,
                 found->planned_runs - 1);
    }
}

/* Any other attribute would make it another run. */
static pco_status check_settings(const cli_call *call, pco_error *error)
{
    for (const char **setting = cli_values(call, "set"); *setting != NULL; setting++) {
        if (!g_regex_match_simple(
                "^(format|encoding|columns|comments|coordinates|directed)=", *setting, 0, 0)) {
            return error_set(error, PCO_BAD_INPUT,
                             "--set %s: a replay takes only 'format', 'encoding', 'columns', "
                             "'comments', 'coordinates' and 'directed'",
                             *setting);
        }
    }
    return PCO_OK;
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_store) store = NULL;
    g_autoptr(pco_scenario) scenario = NULL;
    uint64_t number = 0;
    uint32_t cell = 0;
    pco_result result;
    TRY(cli_number(call, "run", 0, INT64_MAX, &number, error));
    TRY(pco_store_open(call->operands[0], &store, error));
    const pco_status status = pco_store_find_cell(store, cli_values(call, "cell"), &cell, error);
    if (status != PCO_OK) {
        return error_prefix(error, status, "--cell NAME=VALUE");
    }
    TRY(cli_registry(call, error));
    warn_of_differences(store, cell, number);
    TRY(pco_store_scenario(store, cell, number, call->registry, &scenario, error));
    TRY(check_settings(call, error));
    TRY(cli_apply_settings(call, scenario, error));
    TRY(cli_simulate(call, scenario, &result, error));
    return store_check_run(store, cell, number, &result, pco_registry_fields(call->registry),
                           error);
}

static const cli_option OPTIONS[] = {
    {.name = "run", .value = "NUMBER", .is_required = true, .help = "The run, counted from 0."},
    {.name = "cell",
     .value = "NAME=VALUE",
     .repeats = true,
     .help = "The run's value of a varied attribute. Give as many as single out one cell."},
    {.name = "set",
     .value = "NAME=VALUE",
     .repeats = true,
     .help = "Answers a question about a stored file, as with 'format' or 'encoding'."},
    CLI_PLUGIN_OPTION,
    CLI_RUN_OPTIONS,
};

static const cli_example EXAMPLES[] = {
    {"pco replay delay.db --cell rule=cutoff --cell coupling=0.3 --run 17 --trace events.csv",
     "Every event of one run of a study."},
};

const cli_command command_replay = {
    .name = "replay",
    .place = 43,
    .summary = "Do one run of a study again, from its store",
    .description = "Does one run of a study again, as 'pco run' would, on either engine. It needs "
                   "no file but the store, and the study's plug-ins, which must match byte for "
                   "byte. It fails if the result is not the stored one.",
    .operands = "STORE",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
