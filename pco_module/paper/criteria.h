/* The criteria by which claims are judged. Each states itself in words beside its code. */
#ifndef PCO_PAPER_CRITERIA_H
#define PCO_PAPER_CRITERIA_H

#include "paper/experiments.h"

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

typedef struct {
    const evidence *found;
    const char *rule;          /* that the claim is about; NULL if the experiment has only one */
    const char *const *rivals; /* that it is compared with; ends with NULL */

    GArray *readings; /* those that the criterion took, in its order */
    pco_paper_outcome by_criterion;
    bool
        rests_on_reconstructions; /* then the claim is inconclusive, whatever its criterion gives */
    pco_paper_outcome outcome;
} judgement;

typedef enum {
    ALWAYS_SYNCHRONIZES,
    SYNCHRONIZES_UNDER_ATTACK,
    IS_KEPT_APART,
    NEIGHBOURS_SPREAD,
    ARC_SHRINKS,
    HAS_LESS_ERROR,
    RIVALS_ERR
} criterion;

const char *criterion_words(criterion which);

/* Adds to `readings`, and fills in the members after it. */
pco_status criterion_judge(criterion which, judgement *self, pco_error *error);

#endif
