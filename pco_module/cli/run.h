/* One run, from a scenario to its printed result. */
#ifndef PCO_CLI_RUN_H
#define PCO_CLI_RUN_H

#include "pages.h"
#include "setup.h"

/* clang-format off */
#define CLI_TRACE_OPTION {.name = "trace", .value = "FILE.csv", \
    .help = "Writes every event, with the columns time, node, event, phase and reason."}
#define CLI_COMPARE_OPTION {.name = "compare", \
    .help = "Also shows the same run with every attacker as a legitimate oscillator."}
/* The rows of an option table that cli_simulate follows. */
#define CLI_RUN_OPTIONS \
    CLI_ENGINE_OPTION("simgrid, where it is installed"), CLI_JSON_OPTION, CLI_TRACE_OPTION, CLI_REPORT_OPTION, \
    CLI_FIGURES_OPTION, CLI_COLUMNS_OPTION, CLI_COMPARE_OPTION
/* clang-format on */

/* `result` gets a copy of the run's, unless it is NULL. */
pco_status cli_simulate(const cli_call *call, const pco_scenario *scenario, pco_result *result,
                        pco_error *error);

#endif
