#include "setup.h"

#include <unistd.h>

enum { MOST_TOLERATED = 1000000 };

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    g_autoptr(pco_plan) plan = NULL;
    uint64_t tolerate = 0;
    TRY(cli_number(call, "tolerate", 0, MOST_TOLERATED, &tolerate, error));
    TRY(cli_scenario(call, call->operands[0], &scenario, error));
    TRY(pco_plan_new(scenario, &plan, error));
    /* The text has the warnings too, and a terminal needs them only once. */
    (isatty(STDOUT_FILENO) && !cli_has(call, "json") ? cli_note_input : cli_note_plan)(plan);
    const pco_plan_info *info = pco_plan_describe(plan);
    if (!cli_has(call, "tolerate")) {
        tolerate = MAX(info->attackers, 1);
    } else if (!info->has_positions) {
        cli_warn("--tolerate: no range can be planned, since the nodes have no positions");
    }
    return cli_answer(call, pco_answer_of_check(plan, (uint32_t)tolerate), error);
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "tolerate",
     .value = "K",
     .help = "Plans the range for K attackers. The default is the scenario's number, or 1."},
    CLI_JSON_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco check deployments/paper/four-colluding.xml",
     "Why the guarantee does not cover four attackers that collude."},
    {"pco check --platform motes.txt --set range=30 --tolerate 3",
     "The radio range that a testbed needs against three attackers."},
};

const cli_command command_check = {
    .name = "check",
    .place = 20,
    .summary = "Check a scenario against the paper's guarantees, and plan a radio range",
    .description =
        "Checks a scenario without running it. It gives the degrees, the diameter, the vertex "
        "connectivity and the robustness with their weakest places, the thresholds, the attackers "
        "that each of the paper's rules tolerates, and each condition of the guarantee that is not "
        "met. Where the nodes have positions, it also gives the least radio range for each goal, "
        "and the nodes that limit it.",
    .operands = "[DEPLOYMENT.xml]",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
