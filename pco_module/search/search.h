/* The handle that the three searches share. */
#ifndef PCO_SEARCH_SEARCH_H
#define PCO_SEARCH_SEARCH_H

#include "search/attack/fixed_run.h"
#include "search/falsify/claim_search.h"

/* What the last search left: its public outcome, and all that this points to. */
typedef struct {
    pco_error failure; /* its status is PCO_OK if there was none */
    pco_scenario *find;
    pco_plan *plan; /* of the find */
    pco_result result;

    pco_falsification falsification;
    claim_search cases;
    pco_error simgrid_refusal; /* why the find was not run there */
    char *claim;               /* present/ words these two */
    char *account;

    pco_worst_attack attack;
    pco_resilience resilience;
    fixed_run target;
    const pco_field *goal;
    pco_promise promise;
    pco_guarantee *guarantee;
} search_record;

struct pco_search {
    pco_scenario *scenario;
    search_options options;
    search_budget budget;
    search_record last;
};

/* Drops what the last search left, opens the budget, and runs one of the three. */
pco_status search_run(pco_search *search, pco_status (*body)(pco_search *, pco_error *),
                      pco_error *error);

/* Whether a search that ended so has an outcome to give. */
static inline bool search_has_outcome(pco_status status)
{
    return status == PCO_OK || status == PCO_STOPPED;
}

/* Spells out the scenario's run as files, and keeps what these read back as: what a user will load.
 */
pco_status search_keep(pco_search *search, const pco_scenario *scenario, pco_error *error);

/* Keeps an attack. Unless the search was stopped, it checks that the files give `expected`. */
pco_status search_keep_attack(pco_search *search, const attack_script *script,
                              const pco_result *expected, pco_error *error);

#endif
