/* A store's results, for people and for programs. */
#ifndef PCO_CLI_SUMMARY_H
#define PCO_CLI_SUMMARY_H

#include "command.h"

#include <pco/store.h>

#include <glib.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_store, pco_store_free)

/* clang-format off */
#define CLI_BASELINE_OPTION {.name = "baseline", .value = "NAME=VALUE", \
    .help = "Compares each cell, run by run, with the cell that has this value in place of its own."}
/* clang-format on */

/* One row for each cell, the paired differences and the caveats; `in_full` adds the spread of
 * each measure. */
pco_status cli_print_summary(pco_store *store, bool in_full, pco_error *error);

/* What a reader must know and the numbers do not say, as an array of strings. */
GPtrArray *cli_store_caveats(const pco_store *store);

typedef enum { CLI_EACH_RUN, CLI_EACH_CELL, CLI_EACH_TIME } cli_record_kind;

/* CSV, or a JSON array of objects with the same fields. The caveats go to standard error. */
pco_status cli_print_records(pco_store *store, cli_record_kind kind, bool as_json,
                             pco_error *error);

/* Opens the store that the first operand names, and applies CLI_BASELINE_OPTION. */
pco_status cli_open_store(const cli_call *call, pco_store **store, pco_error *error);

#endif
