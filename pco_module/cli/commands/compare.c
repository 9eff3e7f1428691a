#include "present/search/answers.h"
#include "searching.h"

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_search) search = NULL;
    TRY(cli_search(call, &search, error));
    TRY(compare_prepare(search, error));
    cli_note_plan(((const comparison *)search->outcome)->network);
    const char *folder = cli_value(call, "output");
    TRY(folder != NULL ? search_check_folder(search, cli_folder(call, "output"), "", error)
                       : PCO_OK);
    TRY(folder != NULL ? folder_make(folder, error) : PCO_OK);
    cli_progress_start("Comparing");
    search->budget.progress = cli_progress_update;
    const pco_status status = compare_run(search, error);
    cli_progress_erase();
    if (search->has_answer) {
        /* The answer comes first, so that a folder that fails does not lose it. */
        TRY(cli_answer(call, pco_answer_of_search(search, folder), error));
        TRY(folder != NULL ? pco_search_write(search, folder, error) : PCO_OK);
    }
    return status;
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "rules",
     .value = "A,B",
     .repeats = true,
     .help = "The rules to compare. The default is all that need no input; those of a plug-in "
             "always join."},
    {.name = "count",
     .value = "K",
     .help = "How many nodes attack, from 0. The default is as many as in the scenario, or 1 if it "
             "has none."},
    {.name = "by",
     .value = "FIELD",
     .help = "The result to rank by, best first; tuning and attack aim at it too. The default is "
             "spread."},
    {.name = "tune",
     .value = "NAME=VALUES",
     .repeats = true,
     .help =
         "Tunes an attribute over FROM..TO or A,B,C, beside or in place of the rule's own choice."},
    {.name = "no-tune", .help = "Tunes nothing but what --tune names."},
    {.name = "budget",
     .value = "TIME|RUNS",
     .help = "A time for all of it, such as 20s or 10min, or the number of runs for the search, of "
             "which each rule gets at least 60. The default is up to 9 rounds."},
    {.name = "runs", .value = "N", .help = "How many runs judge each rule. The default is 40."},
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .help = "Writes index.html, ranking.csv, ranking.tex and each RULE/deployment.xml there."},
    CLI_JOBS_OPTION,
    CLI_JSON_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco compare --platform grid:6x5 --set range=50 --set loss=0.05 --rules cutoff,midpoint "
     "--count 2 --budget 500",
     "Which of two rules withstands two attackers better, on the paper's network with loss."},
    {"pco compare --platform complete:8 --set period=1s --set delay=uniform:0:1ms --count 0 "
     "--budget 500 -o ranking/",
     "Every rule under delay alone, with a page and a deployment for each."},
};

const cli_command command_compare = {
    .name = "compare",
    .place = 15,
    .summary = "Rank rules, each tuned and under its own worst attack",
    .description =
        "Tunes every rule, searches for the stealthy attack that does it most harm, and judges it "
        "from cold starts, over at least 4,000 periods after it has settled. A rule that failed in "
        "any run ranks after all that did not, and rules that the runs cannot tell apart share a "
        "rank. What you set stands: it is never tuned, and phase, periods and window replace the "
        "test's own.\n\n"
        "The attackers of a deployment give the default count, and are otherwise searched anew; "
        "--set attackers=... and --set attack=... hold the places and the attacker. Ctrl-C ends "
        "the search, and still ranks what it has.",
    .operands = "[DEPLOYMENT.xml]",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
