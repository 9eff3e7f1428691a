#include "command.h"
#include "json.h"
#include "message.h"
#include "pages.h"
#include "progress.h"
#include "setup.h"
#include "table.h"

enum { MOST_RUNS = 10000000 };

static pco_status run_experiments(const pco_paper_options *asked, pco_report **report,
                                  pco_error *error)
{
    g_autoptr(cli_progress) progress = cli_progress_new("Running the paper's experiments");
    pco_paper_options options = *asked;
    options.on_progress = cli_progress_update;
    options.user = progress;
    return pco_report_of_paper(&options, report, error);
}

static void print_json(const pco_report *report)
{
    json_t *claims = json_array();
    const pco_paper_claim *claim = NULL;
    for (uint32_t i = 0; (claim = pco_report_claim(report, i)) != NULL; i++) {
        json_array_append_new(claims, json_pack("{ssssssssss}", "name", claim->name, "outcome",
                                                pco_paper_outcome_name(claim->outcome), "statement",
                                                claim->statement, "criterion", claim->criterion,
                                                "measured", claim->measured));
    }
    cli_json_print(json_pack("{so}", "claims", claims));
}

static void print_text(const pco_report *report, const char *page)
{
    g_autoptr(cli_table) table = cli_table_new("rlw");
    const pco_paper_claim *claim = NULL;
    for (uint32_t i = 0; (claim = pco_report_claim(report, i)) != NULL; i++) {
        cli_table_add(table, "%u", i + 1);
        cli_table_add(table, "%s", pco_paper_outcome_name(claim->outcome));
        cli_table_add(table, "%s", claim->statement);
    }
    cli_table_print(table, 0, stdout);
    g_autofree char *name = cli_printable(page);
    printf("\nThe criteria, the numbers and the figures are in %s\n", name);
}

static pco_status read_options(const cli_call *call, pco_paper_options *options, pco_error *error)
{
    pco_status status = cli_number(call, "runs", 1, MOST_RUNS, &options->runs, error);
    if (status == PCO_OK) {
        status = cli_jobs(call, &options->jobs, error);
    }
    return status == PCO_OK ? cli_engine(call, &options->engine, error) : status;
}

static pco_status run(cli_call *call, pco_error *error)
{
    const char *folder = cli_value(call, "output");
    g_autofree char *path = g_build_filename(folder, "index.html", NULL);
    g_autofree char *figures = g_build_filename(folder, "figures", NULL);
    g_autofree char *deployments = NULL;
    g_autoptr(pco_output) page = NULL;
    g_autoptr(pco_report) report = NULL;
    pco_paper_options options = {PCO_DESCRIPTOR(pco_paper_options), .engine = PCO_ENGINE_NATIVE};
    pco_status status = read_options(call, &options, error);
    if (status == PCO_OK) {
        status = cli_shipped_path("deployments/paper", &deployments, error);
        options.deployments = deployments;
    }
    if (status == PCO_OK) {
        status = cli_make_folder(folder, error);
    }
    if (status == PCO_OK) {
        status = cli_make_folder(figures, error);
    }
    if (status == PCO_OK) {
        status = cli_output_open(path, &page, error);
    }
    if (status == PCO_OK) {
        status = run_experiments(&options, &report, error);
    }
    if (status == PCO_OK) {
        status = cli_write_report(call, report, &page, figures, error);
    }
    if (status == PCO_OK && cli_has(call, "json")) {
        print_json(report);
    } else if (status == PCO_OK) {
        print_text(report, path);
    }
    return status;
}

static const cli_option OPTIONS[] = {
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .is_required = true,
     .help = "The folder for index.html, and for the figures as SVG and CSV files."},
    {.name = "runs",
     .value = "N",
     .help = "Runs in each cell. The default is the paper's 10,000 for its comparisons, and 1,000 "
             "elsewhere."},
    CLI_JOBS_OPTION,
    CLI_ENGINE_OPTION("native"),
    CLI_JSON_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco paper -o paper --runs 20", "A first look, in a few seconds."},
    {"pco paper -o paper", "Every experiment at full size, in a few minutes."},
};

const cli_command command_paper = {
    .name = "paper",
    .place = 51,
    .summary = "Run every experiment of the paper, and judge its claims",
    .description =
        "Runs the simulations of Wang and Wang (IEEE TAC 2020) from the files in "
        "deployments/paper, "
        "and writes DIR/index.html. For each claim the page has the criterion, the measured "
        "numbers, the figures and the outcome: reproduced, not reproduced or inconclusive.\n\n"
        "The network and the attackers are our reading of the paper. A claim that rests only on a "
        "reconstructed rule is inconclusive.",
    .options = OPTIONS,
    .option_count = PCO_COUNT(OPTIONS),
    .examples = EXAMPLES,
    .example_count = PCO_COUNT(EXAMPLES),
    .run = run,
};
