/* The paper's claims, in our words. */
#ifndef PCO_PAPER_CLAIMS_H
#define PCO_PAPER_CLAIMS_H

#include "paper/criteria.h"

typedef struct {
    const char *name;
    experiment_id experiment;
    criterion criterion;
    const char *statement;
    const char *rule;
    const char *rivals[3];
} claim;

/* In the order of their experiments. Returns NULL past the last. */
const claim *claim_at(uint32_t index);

#endif
