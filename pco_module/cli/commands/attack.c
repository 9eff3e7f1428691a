#include "searching.h"

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_search) search = NULL;
    TRY(cli_search(call, &search, error));
    return cli_find(call, search, pco_search_attack, "The worst attack found", error);
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "count",
     .value = "K",
     .help = "How many nodes attack. The default is as many as in the scenario."},
    {.name = "goal",
     .value = "FIELD|period",
     .help = "The result to make worst, such as spread or sync_time; the default is peak_arc. "
             "'period' is the distance of period_ratio from the rule's own period."},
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
        "the attackers that pco knows and from random scripts. The scenario's own attackers are "
        "one more start; otherwise they count as legitimate nodes.\n\n"
        "The result is a deployment with script attackers that replays exactly. The scripts fit "
        "that run's phases and random draws, as if the attackers knew them all.",
    .operands = "[DEPLOYMENT.xml]",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
