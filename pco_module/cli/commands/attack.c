#include "base/error.h"
#include "searching.h"

static pco_status run(cli_call *call, pco_error *error)
{
    const char *folder = cli_value(call, "output");
    g_autoptr(pco_scenario) scenario = NULL;
    g_autoptr(pco_search) search = NULL;
    g_autoptr(pco_plan) checked = NULL;
    TRY(cli_scenario(call, cli_operand(call, 0), &scenario, error));
    TRY(cli_search(call, scenario, &search, error));
    TRY(cli_plan(scenario, &checked, error));
    TRY(pco_search_check_folder(folder, error));
    g_autoptr(cli_progress) progress = cli_progress_new("Searching");
    pco_search_on_progress(search, cli_progress_update, progress);
    const pco_worst_attack *outcome = NULL;
    const pco_status status = pco_search_attack(search, &outcome, error);
    TRY(cli_conclude_search(call, search, pco_answer_of_attack(search, folder),
                            "The worst attack found", NULL, error));
    return status;
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "count",
     .value = "K",
     .help = "How many nodes attack. The default is as many as in the scenario."},
    {.name = "goal",
     .value = "error|mean-error|sync-time|period|FIELD",
     .help = "What to make largest: the peak arc in the window (the default), the mean error, the "
             "time to synchronize, the change of period, or any other result, such as spread."},
    CLI_BUDGET_OPTION(""),
    CLI_FIND_OPTION,
    CLI_SEARCH_OPTIONS,
};

static const cli_example EXAMPLES[] = {
    {"pco attack deployments/paper/four-colluding.xml --budget 2000 -o worst/",
     "What four attackers can do to the paper's network at worst."},
    {"pco attack --platform ring:20:14 --set delay=uniform:0:10ms --count 3 --goal period "
     "--budget 1000",
     "How far three attackers can move the period of a ring with delay."},
};

const cli_command command_attack = {
    .name = "attack",
    .place = 61,
    .summary = "Search for the worst attack on a network",
    .description =
        "Searches the placement and the timing of stealthy attackers for the most harm to one run "
        "of a scenario, under its own rule, delay, loss and drift. It starts from recordings of "
        "the built-in attackers and from random scripts. The scenario's own attackers are one "
        "more start; otherwise they count as legitimate nodes.\n\n"
        "The result is a deployment with script attackers that replays exactly. The scripts fit "
        "that run's phases and random draws, as if the attackers knew them all.",
    .operands = "[DEPLOYMENT.xml]",
    .most_operands = 1,
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
