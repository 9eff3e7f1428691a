/* What the commands compare, falsify, attack and tolerance share. */
#ifndef PCO_CLI_SEARCHING_H
#define PCO_CLI_SEARCHING_H

#include "search/search.h"
#include "setup.h"

/* clang-format off */
#define CLI_BUDGET_OPTION(more) {.name = "budget", .value = "TIME|RUNS", \
    .help = "How long to search: a time such as 30s, 10min or 2h, or a number of runs" more \
            ". The default is 30s."}
#define CLI_FIND_OPTION {.name = "output", .letter = 'o', .value = "DIR", \
    .help = "Writes the find there, as platform.xml, deployment.xml and report.html."}
#define CLI_SEARCH_OPTIONS CLI_JOBS_OPTION, CLI_ENGINE_OPTION("native"), CLI_JSON_OPTION
/* clang-format on */

/* A search of the call's scenario, with the call's options. */
pco_status cli_search(cli_call *call, pco_search **search, pco_error *error);

/* All of a command that looks for runs. It makes the search with `run`, writes its finds into the
 * folder of --output, each with a report of that title, and prints the answer. */
pco_status cli_find(const cli_call *call, pco_search *search,
                    pco_status (*run)(pco_search *search, pco_error *error), const char *title,
                    pco_error *error);

#endif
