#include "command.h"
#include "message.h"
#include "pages.h"
#include "progress.h"
#include "setup.h"
#include "summary.h"

static pco_status make_report(const cli_call *call, pco_report **report, pco_error *error)
{
    g_autoptr(pco_store) store = NULL;
    const pco_status status = cli_open_store(call, &store, error);
    return status == PCO_OK ? pco_report_of_store(store, report, error) : status;
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_report) report = NULL;
    g_autoptr(pco_output) page = NULL;
    if (!cli_has(call, "output") && !cli_has(call, "figures")) {
        return cli_fail(error, PCO_BAD_INPUT, "report: give -o FILE.html, --figures DIR or both");
    }
    pco_status status = make_report(call, &report, error);
    if (status == PCO_OK) {
        status = cli_make_folder(cli_value(call, "figures"), error);
    }
    if (status == PCO_OK) {
        status = cli_option_output(call, "output", &page, error);
    }
    return status == PCO_OK
               ? cli_write_report(call, report, &page, cli_value(call, "figures"), error)
               : status;
}

static const cli_option OPTIONS[] = {
    {.name = "output", .letter = 'o', .value = "FILE.html", .help = "The page to write."},
    CLI_FIGURES_OPTION,
    CLI_BASELINE_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco report delay.db -o delay.html", "The figures and tables of a study, as one page."},
    {"pco report delay.db --figures figures", "Its figures as SVG and CSV files."},
};

const cli_command command_report = {
    .name = "report",
    .place = 50,
    .summary = "Draw the results of a study",
    .description =
        "Writes one page that works offline: the summary, the paired comparisons, the error over "
        "time, each measure against a varied attribute, and heat maps where two numbers were "
        "varied. The study may be unfinished, or still running.\n\n"
        "For the page of a single run, see 'pco run --report'.",
    .operands = "STORE",
    .least_operands = 1,
    .most_operands = 1,
    .options = OPTIONS,
    .option_count = PCO_COUNT(OPTIONS),
    .examples = EXAMPLES,
    .example_count = PCO_COUNT(EXAMPLES),
    .run = run,
};
