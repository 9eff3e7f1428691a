/* The two halves of falsifying a claim: finding a case that breaks it, and making that case plain.
 */
#ifndef PCO_SEARCH_FALSIFY_CLAIM_SEARCH_H
#define PCO_SEARCH_FALSIFY_CLAIM_SEARCH_H

#include "search/budget.h"
#include "search/falsify/judge.h"
#include "search/falsify/structure.h"

typedef struct {
    claim about;
    uint64_t runs_with_attackers;
    uint64_t unsuitable_runs;
    pco_error objection; /* to the first of those */
    uint64_t structured_runs;
    structure_cursor sweeps;
    uint64_t shrinking_runs;

    /* The case that breaks the claim; or else, if the tightest value is asked for, the case with
     * that; or NULL. */
    search_case *find;
    judgement verdict;
    double tightest; /* NaN while there is none */
} claim_search;

/* Spends the budget. Unless the tightest value is asked for, it stops at the first breach. */
pco_status claim_search_explore(claim_search *self, search_budget *budget, pco_error *error);

/* Replaces a confirmed find by the plainest that it can reach. */
pco_status claim_search_shrink(claim_search *self, search_budget *budget, pco_error *error);

/* Judges the find in full, and tries to prove it. */
pco_status claim_search_confirm(claim_search *self, search_budget *budget, pco_error *error);

#endif
