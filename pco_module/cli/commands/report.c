#include "setup.h"

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_store) store = NULL;
    g_autoptr(pco_report) report = NULL;
    g_autoptr(output_set) outputs = output_set_new();
    FILE *html = NULL;
    const output_folder figures = cli_folder(call, "figures");
    if (!cli_has(call, "output") && figures.path == NULL) {
        return error_set(error, PCO_BAD_INPUT, "report: give -o FILE.html, --figures DIR or both");
    }
    TRY(cli_open_store(call, &store, error));
    TRY(cli_prepare_figures(call, error));
    TRY(cli_option_output(call, "output", PCO_FILE_PAGE, outputs, &html, error));
    TRY(pco_report_of_store(store, &report, error)); /* which decides the figures' names */
    TRY(figures.path != NULL ? report_check_figures(report, figures, error) : PCO_OK);
    return cli_write_report(call, report, html, outputs, error);
}

static const cli_option OPTIONS[] = {
    {.name = "output", .letter = 'o', .value = "FILE.html", .help = "The page to write."},
    CLI_FIGURES_OPTION,
    CLI_COLUMNS_OPTION,
    CLI_BASELINE_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco report delay.db -o delay.html", "The figures and tables of a study, as one page."},
    {"pco report delay.db --figures figures --columns 1",
     "Its figures, for one column of a journal."},
};

const cli_command command_report = {
    .name = "report",
    .place = 50,
    .summary = "Draw the results of a study",
    .description =
        "Writes one page that works offline. It says which rule and settings are best, and whether "
        "their lead is real, and shows their ranking. The paired comparisons, the error over time, "
        "each measure against a varied attribute, and heat maps are one click away. The study may "
        "be unfinished, or still running.\n\n"
        "For the page of a single run, see 'pco run --report'.",
    .operands = "STORE",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
