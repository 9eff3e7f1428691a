/* Ways to make a case plainer. They only propose: a run must show that it still breaks. */
#ifndef PCO_SEARCH_FALSIFY_SIMPLIFY_H
#define PCO_SEARCH_FALSIFY_SIMPLIFY_H

#include "search/falsify/case.h"

/* How many ways there are. The boldest come first. */
uint32_t simplify_ways(void);

/* How many proposals a way makes for this case. A way that looks for another case altogether is
 * worth one try only, and makes none unless `is_first_try`. */
uint32_t simplify_proposals(uint32_t way, const search_case *self, const claim *about,
                            bool is_first_try);

/* A case that meets the claim and is plainer, or NULL. */
search_case *simplify_propose(uint32_t way, uint32_t index, const search_case *self,
                              const claim *about, rng *random);

#endif
