#include "setup.h"

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(cli_scenario(call, call->operands[0], &scenario, error));
    return cli_simulate(call, scenario, NULL, error);
}

static const cli_option OPTIONS[] = {CLI_SCENARIO_OPTIONS, CLI_RUN_OPTIONS};

static const cli_example EXAMPLES[] = {
    {"pco run deployments/paper/four-solo.xml",
     "The paper's network under four attackers that do not collude."},
    {"pco run --platform grid:6x5 --set range=50 --set attackers=1,6 --set attack=colluding --json",
     "A scenario with no file, and its result for a script."},
    {"pco run deployments/paper/four-colluding.xml --compare --trace events.csv",
     "What the attackers changed, and every event of their run."},
    {"pco run --platform grid:6x5 --set range=15 --set rule=conventional --set "
     "drift=uniform:-40:40 --per-node nodes.csv",
     "Which nodes are early or late, and how far each is from its neighbours."},
    {"pco run deployments/paper/four-solo.xml --report run.html",
     "A page with the figures of the run."},
};

const cli_command command_run = {
    .name = "run",
    .place = 10,
    .summary = "Simulate one run, and say whether the network synchronized",
    .description =
        "Simulates one run, and says whether the network synchronized, when and how closely, what "
        "the attackers did, and whether the paper's guarantee covers the case.\n\n"
        "With no deployment, every host of the platform is an oscillator. A node's own property "
        "wins over --set, and --set wins over the deployment's scenario actor. A path under "
        "deployments/ or platforms/ that does not exist names the file that comes with pco.",
    .operands = "[DEPLOYMENT.xml]",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
