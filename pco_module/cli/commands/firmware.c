#include "firmware/firmware.h"
#include "setup.h"

static pco_status run(cli_call *call, pco_error *error)
{
    const firmware_request request = {cli_value(call, "node"), cli_value(call, "output"),
                                      cli_has(call, "check")};
    if (request.folder == NULL && !request.checks) {
        return error_set(error, PCO_BAD_INPUT, "give -o DIR to write the files, --check, or both");
    }
    g_autoptr(pco_scenario) scenario = NULL;
    pco_answer *answer = NULL;
    TRY(cli_scenario(call, call->operands[0], &scenario, error));
    const pco_status status = firmware_make(scenario, request, &answer, error);
    if (answer != NULL) {
        TRY(cli_answer(call, answer, error));
    }
    return status;
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "node",
     .value = "NAME",
     .help = "The node whose rule, settings and degree to take. The default is the first that "
             "never attacks."},
    {.name = "output", .value = "DIR", .letter = 'o', .help = "Where to write the files."},
    {.name = "check",
     .help = "Builds them for a Cortex-M0, and replays the node's simulated run on them in QEMU."},
    CLI_JSON_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco firmware --set rule=cutoff --set period=1s -o fw",
     "The paper's rule for a watch crystal, with an example board."},
    {"pco firmware deployments/paper/four-solo.xml --set loss=0.1 --check",
     "Whether the chip does what the simulated node did, and what that takes."},
};

const cli_command command_firmware = {
    .name = "firmware",
    .place = 85,
    .summary = "Write a node as two C files for a microcontroller",
    .description =
        "Writes pco_node.h and pco_node.c: the node code that the engines run, with one rule and "
        "the scenario's settings as constants. They need no heap and no operating system. A board "
        "supplies a counter, a wake-up and a way to send; an example for the micro:bit comes with "
        "them.\n\n"
        "The check needs arm-none-eabi-gcc and qemu-system-arm, and ends with status 1 if a firing "
        "or an alarm differs. With no network the node is one of 30 that all hear each other, and "
        "with no clock-hz it counts at 32,768 Hz.",
    .operands = "[DEPLOYMENT.xml]",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
