/* The options that several commands share, and what they do. */
#ifndef PCO_CLI_SETUP_H
#define PCO_CLI_SETUP_H

#include "base/handles.h"
#include "command.h"
#include "present/page.h"
#include "study/store.h"
#include "terminal.h"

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
#define CLI_ENGINES "simgrid|native" /* in the order of pco_engine */
#define CLI_ENGINE_OPTION(usual) {.name = "engine", .value = CLI_ENGINES, \
    .help = "Both give the same results, and native is much faster. The default is " usual "."}
#define CLI_JOBS_OPTION {.name = "jobs", .value = "N", .letter = 'j', \
    .help = "How many runs go on at once. The default is one for each core."}
#define CLI_JSON_OPTION {.name = "json", .help = "Prints JSON in place of text."}
#define CLI_BASELINE_OPTION {.name = "baseline", .value = "NAME=VALUE", \
    .help = "Compares each cell, run by run, with the cell that has this value in place of its own."}
#define CLI_REPORT_OPTION {.name = "report", .value = "FILE.html", \
    .help = "Writes a page with the figures of the run, and a player."}
#define CLI_FIGURES_OPTION {.name = "figures", .value = "DIR", \
    .help = "Writes each figure of the page as SVG and PDF, with its data as CSV and its caption as LaTeX."}
#define CLI_COLUMNS_OPTION {.name = "columns", .value = "1|2", \
    .help = "Makes the figures' files that many columns of a journal wide: 3.5 or 7.16 inches."}
#define CLI_TRACE_OPTION {.name = "trace", .value = "FILE.csv", \
    .help = "Writes every event, with the columns time, node, event, phase and reason."}
#define CLI_PER_NODE_OPTION {.name = "per-node", .value = "FILE.csv", \
    .help = "Writes each legitimate node's degree, offset, spread, local spread and current."}
#define CLI_COMPARE_OPTION {.name = "compare", \
    .help = "Also shows the same run with every attacker as a legitimate oscillator."}
/* The rows of an option table that cli_simulate follows. */
#define CLI_RUN_OPTIONS \
    CLI_ENGINE_OPTION("simgrid, where it is installed"), CLI_JSON_OPTION, CLI_TRACE_OPTION, CLI_PER_NODE_OPTION, \
    CLI_REPORT_OPTION, CLI_FIGURES_OPTION, CLI_COLUMNS_OPTION, CLI_COMPARE_OPTION
/* clang-format on */

/* Makes the call's registry, with the plug-in of each --plugin. cli_scenario does this itself. */
pco_status cli_registry(cli_call *call, pco_error *error);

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

/* If `option` is given, defers interrupts, and adds the file that it names to `outputs`. */
pco_status cli_option_output(const cli_call *call, const char *option, pco_file_kind kind,
                             output_set *outputs, FILE **stream, pco_error *error);

/* The folder that `option` names, or else one without a path. */
output_folder cli_folder(const cli_call *call, const char *option);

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

/* With --csv or --json the records, and the caveats on standard error. Otherwise the summary, in
 * full unless the records are those of cells. */
pco_status cli_print_store(const cli_call *call, pco_store *store, pco_records records,
                           pco_error *error);

/* Opens the store that the first operand names, and applies CLI_BASELINE_OPTION. */
pco_status cli_open_store(const cli_call *call, pco_store **store, pco_error *error);

/* Checks --columns, and makes the folder of --figures, as other outputs may go there too. */
pco_status cli_prepare_figures(const cli_call *call, pco_error *error);

/* As report_add_figures, with --columns, and prints its warning. */
pco_status cli_add_figures(const cli_call *call, pco_report *report, const char *inner,
                           file_set *files, pco_error *error);

/* Writes the page into `html`, which may be NULL, and the figures if --figures asks for them; and
 * commits those with all of `outputs`. */
pco_status cli_write_report(const cli_call *call, pco_report *report, FILE *html,
                            output_set *outputs, pco_error *error);

/* Does one run, writes its files, and prints its answer. `result` gets a copy of the run's, unless
 * it is NULL. */
pco_status cli_simulate(const cli_call *call, const pco_scenario *scenario, pco_result *result,
                        pco_error *error);

/* As pco_simulation_run, under a line of progress with that label. */
pco_status cli_run_with_progress(pco_simulation *simulation, const char *label, pco_error *error);

#endif
