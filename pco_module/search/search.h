/* The handle that the three searches share. */
#ifndef PCO_SEARCH_SEARCH_H
#define PCO_SEARCH_SEARCH_H

#include "search/crew.h"
#include "search/find.h"
#include "search/options.h"

/* What the last search left: its public outcome, and all that this points to. */
typedef struct {
    pco_falsification falsification;
    pco_worst_attack attack;
    pco_resilience resilience;
    pco_scenario *find;
    pco_result result;
    pco_result unharmed;
    pco_promise promise;
    pco_guarantee *guarantee;
    char *claim;
    char *account;
} search_record;

struct pco_search {
    pco_scenario *scenario;
    search_options options;
    crew team;
    search_record last;
};

/* Drops what the last search left, and opens the budget. */
void search_begin(pco_search *search);

/* Whether a search that ended so has an outcome to give. */
static inline bool search_has_outcome(pco_status status)
{
    return status == PCO_OK || status == PCO_STOPPED;
}

#endif
