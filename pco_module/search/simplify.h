/* Ways to make a specimen plainer. They only propose: a trial must show that it still breaks. */
#ifndef PCO_SEARCH_SIMPLIFY_H
#define PCO_SEARCH_SIMPLIFY_H

#include "search/specimen.h"

typedef struct {
    uint32_t proposals;
    bool starts_afresh; /* it looks for another case, which is worth one try only */

    /* Changes the specimen into proposal number `index`. Returns false if there is no such. */
    bool (*propose)(specimen *self, const claim *about, uint32_t index, dice *luck);
} simplification;

/* The boldest first; NULL past the last. */
const simplification *simplification_at(uint32_t index);

/* Compares attackers, then nodes, links, the attack, and how round the numbers are. */
bool specimen_is_plainer(const specimen *self, const specimen *other, const claim *about);

#endif
