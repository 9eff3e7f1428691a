/* The paper's claims in our words, and the criteria by which they are judged. */
#ifndef PCO_PAPER_CLAIMS_H
#define PCO_PAPER_CLAIMS_H

#include "paper/experiments.h"

/* A claim that needs two parts has the lesser of their outcomes, and one that needs either has the
 * greater. */
typedef enum { CLAIM_NOT_REPRODUCED, CLAIM_INCONCLUSIVE, CLAIM_REPRODUCED } claim_outcome;

typedef enum {
    ALWAYS_SYNCHRONIZES,
    SYNCHRONIZES_UNDER_ATTACK,
    IS_KEPT_APART,
    NEIGHBOURS_SPREAD,
    ARC_SHRINKS,
    HAS_LESS_ERROR,
    RIVALS_ERR
} criterion;

typedef struct {
    const char *name;
    experiment_id experiment;
    criterion criterion;
    const char *statement;
    const char *rule;      /* that it is about; NULL if the experiment has only one */
    const char *rivals[3]; /* that it is compared with; ends with NULL */
} claim;

/* What one cell of an experiment measured. */
typedef struct {
    const char *rule;  /* NULL if the experiment has only one */
    const char *scope; /* of the delay; NULL, as is the coupling, unless they were varied */
    const char *coupling;
    const pco_cell *cell;
    pco_estimate sync_time;
    pco_estimate peak_arc;
    pco_estimate mean_error;
    pco_estimate period;
    pco_estimate difference; /* for a rival under delay: the claim's mean error minus this one */
} reading;

/* The most readings are those of three rules, at two couplings and two scopes of the delay. */
enum { CLAIM_COUNT = 23, MOST_READINGS = 12 };

typedef struct {
    const claim *about;
    const evidence *found;
    const char *criterion;           /* in words */
    reading readings[MOST_READINGS]; /* those that the criterion took, in its order */
    uint32_t reading_count;
    pco_error failure; /* of a reading */
    claim_outcome by_criterion;
    bool rests_on_reconstructions; /* which makes the outcome inconclusive */
    claim_outcome outcome;
} judgement;

typedef struct {
    evidence found[EXPERIMENT_COUNT];
    judgement claims[CLAIM_COUNT]; /* in the order of their experiments */
} paper_findings;

/* Runs the experiments and judges the claims. Start `findings` as zeros, and clear it whatever the
 * status. */
pco_status paper_run(const paper_options *options, paper_findings *findings, pco_error *error);
void paper_findings_clear(paper_findings *findings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(paper_findings, paper_findings_clear)

#endif
