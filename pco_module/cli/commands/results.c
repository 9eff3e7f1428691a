#include "setup.h"

static pco_status run(cli_call *call, pco_error *error)
{
    const bool is_summary = cli_has(call, "summary");
    const bool is_for_programs = cli_has(call, "csv") || cli_has(call, "json");
    if (cli_has(call, "csv") && cli_has(call, "json")) {
        return error_set(error, PCO_BAD_INPUT, "choose one of --csv and --json");
    }
    if (cli_has(call, "over-time") && (is_summary || !is_for_programs)) {
        return error_set(error, PCO_BAD_INPUT, "%s",
                         is_summary ? "choose one of --summary and --over-time"
                                    : "--over-time needs --csv or --json");
    }
    g_autoptr(pco_store) store = NULL;
    TRY(cli_open_store(call, &store, error));
    if (is_for_programs && !is_summary && cli_has(call, "baseline")) {
        cli_warn("--baseline has no effect here; add --summary");
    }
    const pco_records each = cli_has(call, "over-time") ? PCO_RECORDS_TIMES : PCO_RECORDS_RUNS;
    return cli_print_store(call, store, is_summary ? PCO_RECORDS_CELLS : each, error);
}

static const cli_option OPTIONS[] = {
    {.name = "csv", .help = "Prints CSV, with one row for each run."},
    {.name = "json", .help = "Prints the same rows as an array of JSON objects."},
    {.name = "summary", .help = "One row for each cell."},
    {.name = "over-time",
     .help = "With --csv or --json: one row for each cell and time, with the mean and the "
             "deviation of the error."},
    CLI_BASELINE_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco results delay.db --baseline rule=conventional",
     "Every statistic, and how far each rule is from the conventional one."},
    {"pco results delay.db --csv", "One row for each run."},
    {"pco results delay.db --csv --summary", "One row for each cell."},
};

const cli_command command_results = {
    .name = "results",
    .place = 41,
    .summary = "Print a study's statistics or its runs",
    .description =
        "Says which cells of a study are best. Then it prints, for each cell, the share of runs "
        "that synchronized, and the mean, deviation and quantiles of each measure, with 95% "
        "intervals. Runs that never synchronized are counted, and left out of the sync time "
        "only.\n\n"
        "It can read a store that a study is still writing.",
    .operands = "STORE",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
