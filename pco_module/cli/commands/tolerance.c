#include "searching.h"

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_search) search = NULL;
    TRY(cli_search(call, &search, error));
    return cli_find(call, search, pco_search_tolerance,
                    "The fewest attackers that broke the error budget", error);
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "rules",
     .value = "A,B,...",
     .help = "The rules to compare. The default is the scenario's."},
    {.name = "count",
     .value = "K",
     .help = "The most attackers to try. The default is just under half of the nodes."},
    CLI_BUDGET_OPTION(". The rules share a time, and each gets the number of runs"),
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .help = "Writes each run that broke the budget into DIR/RULE, with a report."},
    CLI_SEARCH_OPTIONS,
};

static const cli_example EXAMPLES[] = {
    {"pco tolerance deployments/paper/no-attack.xml --set tolerance=1ms --rules "
     "cutoff,conventional --budget 1000",
     "How many attackers take the paper's network past an error of 1 ms."},
};

const cli_command command_tolerance = {
    .name = "tolerance",
    .place = 62,
    .summary = "Find how few attackers break an error budget",
    .description =
        "For each rule, gives the error with no attack, the fewest stealthy attackers with which a "
        "search made the verdict not-synchronized, and the number of colluding attackers that the "
        "paper's Table 1 promises to bear. The error budget is the attribute tolerance, for the "
        "measure that the attribute judge names.\n\n"
        "The search is that of 'pco attack', on one run of the scenario. A breach is a fact, and "
        "replays exactly. The lack of one proves nothing.",
    .operands = "[DEPLOYMENT.xml]",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
