/* From a claim to a counter-example that has been shrunk, written out and run on both engines. */
#ifndef PCO_SEARCH_FALSIFY_FALSIFY_H
#define PCO_SEARCH_FALSIFY_FALSIFY_H

#include "search/falsify/judge.h"
#include "search/falsify/structure.h"

/* The outcome of pco_search_falsify. */
typedef struct {
    claim about;
    uint64_t runs_with_attackers;
    uint64_t unsuitable_runs; /* the budget's `objection` is to the last of them */
    uint64_t structured_runs;
    structure_cursor sweeps;
    double tightest; /* NaN unless it is asked for; infinite if a run had no value at all */

    /* The case that breaks the claim, or else the one with the tightest value, or NULL. */
    search_case *subject;
    judgement verdict;
    uint32_t first_nodes; /* before shrinking, as is the next */
    uint32_t first_attackers;
    uint64_t shrinking_runs;

    search_find *find;
    bool has_result;           /* false if the search was stopped before the find was replayed */
    double simgrid_periods;    /* of the replay there, or 0 */
    pco_error simgrid_refusal; /* why there was none */
} falsification;

/* Judges the subject fully and tries to prove its breach. Then it replaces the subject by the
 * plainest case that it can reach. */
pco_status falsification_shrink(falsification *self, search_budget *budget, pco_error *error);

#endif
