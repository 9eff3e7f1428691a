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
/* The rows of an option table that cli_run follows. */
#define CLI_RUN_OPTIONS \
    CLI_ENGINE_OPTION("simgrid"), CLI_JSON_OPTION, CLI_TRACE_OPTION, CLI_REPORT_OPTION, \
    CLI_FIGURES_OPTION, CLI_COMPARE_OPTION
/* clang-format on */

pco_status cli_run(const cli_call *call, const pco_scenario *scenario, pco_error *error);

typedef struct {
    const pco_plan *plan;
    const pco_guarantee *guarantee;
    const pco_result *result;
    const pco_result *without_attackers; /* NULL without --compare */
} cli_outcome;

void cli_print_outcome_text(const cli_outcome *outcome);
void cli_print_outcome_json(const cli_outcome *outcome);

#endif
