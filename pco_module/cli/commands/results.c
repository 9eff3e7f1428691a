#include "message.h"
#include "setup.h"
#include "summary.h"

static pco_status check_options(const cli_call *call, pco_error *error)
{
    if (cli_has(call, "csv") && cli_has(call, "json")) {
        return cli_fail(error, PCO_BAD_INPUT, "choose one of --csv and --json");
    }
    if (cli_has(call, "summary") && cli_has(call, "over-time")) {
        return cli_fail(error, PCO_BAD_INPUT, "choose one of --summary and --over-time");
    }
    if (cli_has(call, "over-time") && !cli_has(call, "csv") && !cli_has(call, "json")) {
        return cli_fail(error, PCO_BAD_INPUT, "--over-time needs --csv or --json");
    }
    return PCO_OK;
}

static pco_status print(const cli_call *call, pco_store *store, pco_error *error)
{
    if (!cli_has(call, "csv") && !cli_has(call, "json")) {
        return cli_print_summary(store, !cli_has(call, "summary"), error);
    }
    cli_record_kind kind = cli_has(call, "over-time") ? CLI_EACH_TIME : CLI_EACH_RUN;
    if (cli_has(call, "summary")) {
        kind = CLI_EACH_CELL;
    } else if (cli_has(call, "baseline")) {
        cli_warn("--baseline has no effect here; add --summary");
    }
    return cli_print_records(store, kind, cli_has(call, "json"), error);
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_store) store = NULL;
    pco_status status = check_options(call, error);
    if (status == PCO_OK) {
        status = cli_open_store(call, &store, error);
    }
    return status == PCO_OK ? print(call, store, error) : status;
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
        "Prints, for each cell of a study, the share of runs that synchronized, and the mean, "
        "deviation and quantiles of sync time, error, period and pulses, with 95% intervals. Runs "
        "that never synchronized are counted, and left out of the sync time only.\n\n"
        "It can read a store that a study is still writing.",
    .operands = "STORE",
    .least_operands = 1,
    .most_operands = 1,
    .options = OPTIONS,
    .option_count = PCO_COUNT(OPTIONS),
    .examples = EXAMPLES,
    .example_count = PCO_COUNT(EXAMPLES),
    .run = run,
};
