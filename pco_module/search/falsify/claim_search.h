/* The two halves of falsifying a claim: finding a case that breaks it, and making that case plain.
 */
#ifndef PCO_SEARCH_FALSIFY_CLAIM_SEARCH_H
#define PCO_SEARCH_FALSIFY_CLAIM_SEARCH_H

#include "search/falsify/judge.h"

typedef struct {
    crew *team;
    const claim *about;
    uint64_t runs_with_attackers;
    uint64_t unsuitable_runs;
    uint64_t shrinking_runs;
    search_case find;
    judgement verdict; /* of a full judgement; with no breach, there is no find */
} claim_search;

/* Spends the budget, or stops at the first find. */
pco_status claim_search_explore(claim_search *self, pco_error *error);

/* Replaces the find by the plainest that it can reach. */
pco_status claim_search_shrink(claim_search *self, pco_error *error);

#endif
