/* The options that several commands share, and what they set up. */
#ifndef PCO_CLI_SETUP_H
#define PCO_CLI_SETUP_H

#include "base/handles.h"
#include "command.h"

#include <pco/answer.h>
#include <pco/guarantee.h>
#include <pco/output.h>
#include <pco/simulation.h>

/* Rows for a command's table of options. */
/* clang-format off */
#define CLI_SOURCES "a file, such as a SimGrid platform or a table of positions or edges, or a " \
    "generator, such as grid:COLSxROWS or complete:N; 'pco list formats' and 'pco list generators' " \
    "name them all"
#define CLI_PLATFORM_OPTION {.name = "platform", .value = "SOURCE", \
    .help = "The network: " CLI_SOURCES "."}
#define CLI_SET_OPTION {.name = "set", .value = "NAME=VALUE", .repeats = true, \
    .help = "Sets an attribute; 'pco list attributes' names them."}
#define CLI_PLUGIN_OPTION {.name = "plugin", .value = "FILE.c|FILE.so", .repeats = true, \
    .help = "Loads rules, attackers and measures from a plug-in; a C file is compiled first."}
#define CLI_SCENARIO_OPTIONS CLI_PLATFORM_OPTION, CLI_SET_OPTION, CLI_PLUGIN_OPTION
#define CLI_ENGINE_OPTION(usual) {.name = "engine", .value = "simgrid|native", \
    .help = "Both give the same results, and native is much faster. The default is " usual "."}
#define CLI_JOBS_OPTION {.name = "jobs", .value = "N", .letter = 'j', \
    .help = "How many runs go on at once. The default is one for each core."}
#define CLI_JSON_OPTION {.name = "json", .help = "Prints JSON in place of text."}
/* clang-format on */

/* The built-in rules and attackers, and those of each --plugin. The call owns the registry. */
pco_status cli_registry(cli_call *call, const pco_registry **registry, pco_error *error);

/* Sets the attribute of each --set. */
pco_status cli_apply_settings(const cli_call *call, pco_scenario *scenario, pco_error *error);

/* The scenario of `deployment` (which may be NULL), --platform, --set and --plugin. */
pco_status cli_scenario(cli_call *call, const char *deployment, pco_scenario **scenario,
                        pco_error *error);

/* Both say which network file the plan read, if any. The second adds its warnings. */
void cli_note_input(const pco_plan *plan);
void cli_note_plan(const pco_plan *plan);

/* As pco_plan_new, and then that. */
pco_status cli_plan(const pco_scenario *scenario, pco_plan **plan, pco_error *error);

/* Opens the file that `option` names, as cli_output_open does. Without the option it is NULL. */
pco_status cli_option_output(const cli_call *call, const char *option, pco_output **output,
                             pco_error *error);

/* Prints the answer's warnings, and the answer as --json asks; then frees it. */
pco_status cli_answer(const cli_call *call, pco_answer *answer, pco_error *error);

/* Leaves `engine` as it is without --engine. */
pco_status cli_engine(const cli_call *call, pco_engine *engine, pco_error *error);

/* Without --jobs, the number of cores that this process may use. */
pco_status cli_jobs(const cli_call *call, uint32_t *jobs, pco_error *error);

/* The full path of a file or folder that comes with pco, such as "deployments/paper".
 * Free it with g_free. */
pco_status cli_shipped_path(const char *name, char **path, pco_error *error);

/* `name`, or the shipped file of that name where only that exists, so that examples work in any
 * folder. Free it with g_free. */
char *cli_locate(const char *name);

#endif
