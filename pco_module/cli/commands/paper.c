#include "present/paper.h"
#include "setup.h"

enum { MOST_RUNS = 10000000 };

static pco_status check_folder(output_folder folder, pco_error *error)
{
    TRY(folder_check(folder, "", "index.html", error));
    for (experiment_id id = 0; id < EXPERIMENT_COUNT; id++) {
        g_autofree char *names = g_strconcat(EXPERIMENTS[id].name, "-*", NULL);
        TRY(figures_check(folder, "figures", names, error));
    }
    return PCO_OK;
}

static pco_status run(cli_call *call, pco_error *error)
{
    const output_folder folder = cli_folder(call, "output");
    g_autofree char *path = g_build_filename(folder.path, "index.html", NULL);
    g_autofree char *deployments = NULL;
    g_autoptr(file_set) files = file_set_new();
    g_autoptr(pco_report) report = NULL;
    g_auto(paper_findings) findings = {0};
    paper_options options = {.engine = PCO_ENGINE_NATIVE};
    TRY(cli_number(call, "runs", 1, MOST_RUNS, &options.runs, error));
    TRY(cli_jobs(call, &options.jobs, error));
    TRY(cli_engine(call, &options.engine, error));
    TRY(cli_shipped_path("deployments/paper", &deployments, error));
    TRY(cli_number(call, "columns", 1, 2, &(uint64_t){0}, error));
    TRY(check_folder(folder, error));

    cli_progress_start("Running the paper's experiments");
    options.deployments = deployments;
    options.on_progress = cli_progress_update;
    TRY(paper_run(&options, &findings, error));
    TRY(report_of_paper(&findings, &report, error));
    report->command = call->command_line;
    TRY(report_add_page(report, "index.html", files, error));
    TRY(cli_add_figures(call, report, "figures", files, error));
    TRY(cli_commit(NULL, folder, files, error));
    TRY(cli_answer(call, answer_of_paper(&findings), error));
    cli_note("the criteria, the numbers and the figures are in %s", path);
    return PCO_OK;
}

static const cli_option OPTIONS[] = {
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .is_required = true,
     .help = "The folder for index.html, and for the figures in figures/."},
    {.name = "runs",
     .value = "N",
     .help = "Runs in each cell. The default is the paper's 10,000 for its comparisons, and 1,000 "
             "elsewhere."},
    CLI_COLUMNS_OPTION,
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
        "deployments/paper, and writes DIR/index.html. For each claim the page has the criterion, "
        "the measured numbers, the figures and the outcome: reproduced, not reproduced or "
        "inconclusive.\n\n"
        "The network and the attackers are our reading of the paper. A claim that rests only on a "
        "reconstructed rule is inconclusive.",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
