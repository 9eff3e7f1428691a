#include "setup.h"

#include "scenario/survey.h"

#include <pco/planning.h>

#include <inttypes.h>

/* Not the command line itself, since an XML comment cannot hold "--". */
static char *describe_origin(const cli_call *call)
{
    GString *text = g_string_new("Made by pco platform from ");
    g_string_append(text, call->operands[0]);
    const char **settings = cli_values(call, "set");
    for (uint32_t i = 0; settings[i] != NULL; i++) {
        g_string_append_printf(text, "%s %s", i == 0 ? " with" : ",", settings[i]);
    }
    return g_string_free(text, FALSE);
}

static pco_status write_network(const cli_call *call, const pco_scenario *scenario,
                                pco_error *error)
{
    g_autoptr(output_set) outputs = output_set_new();
    g_autoptr(pco_plan) plan = NULL;
    g_autofree char *origin = describe_origin(call);
    const char *format = cli_has(call, "to") ? cli_value(call, "to") : "simgrid";
    const pco_file_kind kind =
        g_str_equal(format, "graphml") ? PCO_FILE_GRAPHML : PCO_FILE_PLATFORM;
    FILE *stream = stdout;
    TRY(cli_option_output(call, "output", kind, outputs, &stream, error));
    TRY(cli_plan(scenario, &plan, error));
    TRY(pco_plan_write_network(plan, format, stream, origin, error));
    TRY(cli_commit(outputs, (output_folder){0}, NULL, error));
    if (g_strcmp0(plan_drawn_part(plan), "network") == 0) {
        cli_note("each run draws this network anew, and this is that of run %" PRIu64,
                 plan->info.run);
    }
    if (cli_has(call, "output")) {
        const pco_plan_info *info = pco_plan_describe(plan);
        cli_note("wrote %s: %u host%s, %" PRIu64 " directed link%s, degree %u",
                 cli_value(call, "output"), info->nodes, info->nodes == 1 ? "" : "s", info->links,
                 info->links == 1 ? "" : "s", info->degree);
    }
    return PCO_OK;
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    g_autofree char *source = cli_locate(call->operands[0]);
    TRY(cli_scenario(call, NULL, &scenario, error));
    TRY(pco_scenario_set(scenario, "platform", source, error));
    file_use_note_input(source); /* it is read only after the output is opened */
    return write_network(call, scenario, error);
}

static const cli_option OPTIONS[] = {
    CLI_SET_OPTION,
    {.name = "to", .value = "FORMAT", .help = "Writes simgrid (the default) or graphml."},
    {.name = "output",
     .letter = 'o',
     .value = "FILE.xml",
     .help = "Writes to this file in place of standard output."},
};

static const cli_example EXAMPLES[] = {
    {"pco platform grid:6x5 --set range=50 -o grid.xml", "The paper's network."},
    {"pco platform motes.txt --set range=40 --set latency=1ms -o lab.xml",
     "A table of positions as a network whose links each take 1 ms."},
    {"pco platform small-world:30:4:0.1 --to graphml -o world.graphml", "For NetworkX or Gephi."},
};

const cli_command command_platform = {
    .name = "platform",
    .place = 30,
    .summary = "Write any network as a SimGrid platform or GraphML",
    .description =
        "Writes a network as a SimGrid platform, with a route and a latency for each link, and "
        "with positions as host properties. SOURCE is " CLI_SOURCES
        ". The attributes range, latency and propagation-speed shape the "
        "links. Nodes that move are written as they start.",
    .operands = "SOURCE",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
