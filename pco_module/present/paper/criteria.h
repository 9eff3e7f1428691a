/* The criteria by which claims are judged. Each states itself in words beside its code. */
#ifndef PCO_PRESENT_PAPER_CRITERIA_H
#define PCO_PRESENT_PAPER_CRITERIA_H

#include "present/paper/experiments.h"

typedef struct {
    const evidence *found;
    const char *rule;          /* that the claim is about; NULL if the experiment has only one */
    const char *const *rivals; /* that it is compared with; ends with NULL */
    pco_paper_outcome outcome;
    GString *measured;
} trial;

typedef struct {
    const char *words;
    pco_status (*judge)(trial *self, pco_error *error);
} criterion;

extern const criterion ALWAYS_SYNCHRONIZES;
extern const criterion SYNCHRONIZES_UNDER_ATTACK;
extern const criterion IS_KEPT_APART;
extern const criterion NEIGHBOURS_SPREAD;
extern const criterion ARC_SHRINKS;
extern const criterion HAS_LESS_ERROR;
extern const criterion RIVALS_ERR;

/* Fills in the outcome and the measured numbers. A claim whose rivals are all reconstructions is
 * inconclusive, whatever its criterion gives. */
pco_status trial_judge(trial *self, const criterion *by, pco_error *error);

#endif
