/* Ways to make a case plainer. They only propose: a run must show that it still breaks. */
#ifndef PCO_SEARCH_FALSIFY_SIMPLIFY_H
#define PCO_SEARCH_FALSIFY_SIMPLIFY_H

#include "search/falsify/case.h"

typedef struct {
    uint32_t proposals;
    bool starts_afresh; /* it looks for another case, which is worth one try only */

    /* Changes the case into proposal number `index`. Returns false if there is no such. */
    bool (*propose)(search_case *self, const claim *about, uint32_t index, rng *random);
} simplification;

/* The boldest first; NULL past the last. */
const simplification *simplification_at(uint32_t index);

/* Compares attackers, then nodes, links, the attack, and how round the numbers are. */
bool case_is_plainer(const search_case *self, const search_case *other, const claim *about);

#endif
