/* The two halves of falsifying a claim: finding a case that breaks it, and making that case plain.
 */
#ifndef PCO_SEARCH_HUNT_H
#define PCO_SEARCH_HUNT_H

#include "search/trial.h"

typedef struct {
    crew *team;
    const claim *about;
    uint64_t runs_with_attackers;
    uint64_t unsuitable_runs;
    uint64_t shrinking_runs;
    specimen find;
    ruling verdict; /* of a full trial; with no breach, there is no find */
} hunt;

/* Spends the budget, or stops at the first find. */
pco_status hunt_explore(hunt *self, pco_error *error);

/* Replaces the find by the plainest that it can reach. */
pco_status hunt_shrink(hunt *self, pco_error *error);

#endif
