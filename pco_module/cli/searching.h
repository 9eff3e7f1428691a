/* What the commands falsify, attack and tolerance share. */
#ifndef PCO_CLI_SEARCHING_H
#define PCO_CLI_SEARCHING_H

#include "facts.h"
#include "progress.h"
#include "setup.h"

#include <pco/search.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_search, pco_search_free)

/* clang-format off */
#define CLI_BUDGET_OPTION(more) {.name = "budget", .value = "TIME|RUNS", \
    .help = "How long to search: a time such as 30s, 10min or 2h, or a number of runs" more \
            ". The default is 30s."}
#define CLI_FIND_OPTION {.name = "output", .letter = 'o', .value = "DIR", \
    .help = "Writes the find there, as platform.xml, deployment.xml and report.html."}
#define CLI_SEARCH_OPTIONS CLI_JOBS_OPTION, CLI_ENGINE_OPTION("native"), CLI_JSON_OPTION
/* clang-format on */

/* One of the two is 0. */
typedef struct {
    uint64_t runs;
    double seconds;
} cli_budget;

pco_status cli_read_budget(const cli_call *call, cli_budget *budget, pco_error *error);

/* A search with the call's jobs and engine, and those of its options that the library takes. */
pco_status cli_search(const cli_call *call, const pco_scenario *scenario, cli_budget budget,
                      cli_progress *progress, pco_search **search, pco_error *error);

/* Refuses, before any work, a folder that cannot be written or in which a find would overwrite an
 * input. `folder` may be NULL. */
pco_status cli_check_find_folder(const cli_call *call, const pco_scenario *scenario,
                                 const char *folder, pco_error *error);

/* The call's scenario and its search, after the checks above. */
pco_status cli_prepare_search(cli_call *call, cli_progress *progress, pco_scenario **scenario,
                              pco_search **search, pco_error *error);

/* Writes the find and report.html into `folder`, unless that is NULL. `paragraphs` end with NULL.
 * After an interrupt it leaves out the report. */
pco_status cli_keep_find(const cli_call *call, const pco_search *search, const char *folder,
                         const char *title, const char *const *paragraphs, pco_error *error);

/* An object with the scenario's `rule` and its `fidelity`. */
json_t *cli_json_searched_rule(const pco_scenario *scenario);

/* A find's run as `run --json` has it. `result` may be NULL. */
json_t *cli_json_find(const pco_plan *plan, const pco_result *result);

/* Rows for a table made with "lw": that the rule is a reconstruction, if it is; how much was tried;
 * and where the find is. */
void cli_add_fidelity_row(cli_table *table, const pco_scenario *scenario);
void cli_add_effort_row(cli_table *table, const pco_scenario *scenario, uint64_t runs);
void cli_add_files_row(cli_table *table, const char *folder);

#endif
