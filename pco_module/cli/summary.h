/* A store's results, for people and for programs. */
#ifndef PCO_CLI_SUMMARY_H
#define PCO_CLI_SUMMARY_H

#include "command.h"
#include "study/store.h"

#include <pco/report.h>

/* clang-format off */
#define CLI_BASELINE_OPTION {.name = "baseline", .value = "NAME=VALUE", \
    .help = "Compares each cell, run by run, with the cell that has this value in place of its own."}
/* clang-format on */

/* With --csv or --json the records, and the caveats on standard error. Otherwise the summary, in
 * full unless the records are those of cells. */
pco_status cli_print_store(const cli_call *call, pco_store *store, pco_records records,
                           pco_error *error);

/* Opens the store that the first operand names, and applies CLI_BASELINE_OPTION. */
pco_status cli_open_store(const cli_call *call, pco_store **store, pco_error *error);

#endif
