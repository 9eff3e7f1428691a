/* What the commands falsify, attack and tolerance share. */
#ifndef PCO_CLI_SEARCHING_H
#define PCO_CLI_SEARCHING_H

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

#define CLI_USUAL_BUDGET ((cli_budget){.seconds = 30})

/* Leaves `budget` as it is without --budget. */
pco_status cli_read_budget(const cli_call *call, cli_budget *budget, pco_error *error);

/* A search with the call's budget, jobs and engine, and those of its options that the library
 * takes. */
pco_status cli_search(const cli_call *call, const pco_scenario *scenario, pco_search **search,
                      pco_error *error);

/* Writes the find and report.html into `folder`, unless that is NULL. `paragraphs` end with NULL.
 * After an interrupt it leaves out the report. */
pco_status cli_keep_find(const cli_call *call, const pco_search *search, const char *folder,
                         const char *title, const char *const *paragraphs, pco_error *error);

/* Keeps the find in the folder of --output, and prints the answer, which it frees. Without an
 * answer it does nothing. `claim` is one more paragraph for the report, or NULL. */
pco_status cli_conclude_search(const cli_call *call, const pco_search *search, pco_answer *answer,
                               const char *title, const char *claim, pco_error *error);

#endif
