/* Runs a case, and rules on whether it breaks a claim. */
#ifndef PCO_SEARCH_TRIAL_H
#define PCO_SEARCH_TRIAL_H

#include "search/crew.h"
#include "search/specimen.h"

/* What one run showed. */
typedef struct {
    pco_breach breach;
    bool is_suspect; /* a longer run may show a breach */
    double periods;
    double lingering; /* the area under the arc, in periods of its initial length */
    pco_ticks time;   /* of a growth */
    pco_ticks arc_before;
    pco_ticks arc; /* after a growth; otherwise the peak of the run's last quarter */
    pco_result result;
} evidence;

/* Watches the whole run, unless it `ends_at_growth`; the result is then missing. */
pco_status trial_watch(crew *team, const pco_plan *plan, pco_engine engine, uint32_t checks,
                       bool ends_at_growth, evidence *seen, pco_error *error);

/* A suspect case is run again at ten times the length, and for a full trial at a hundred times. */
typedef enum { TRIAL_BRIEF = 2, TRIAL_FULL = 3 } trial_depth;

typedef struct {
    bool is_unsuitable;
    double slowness;      /* how slowly the arc shrank, for its coupling */
    evidence last;        /* of the longest run; its breach is the ruling */
    double shown_periods; /* the shortest run with that breach */
} ruling;

pco_status trial_hold(crew *team, const claim *about, const specimen *subject, trial_depth depth,
                      ruling *outcome, pco_error *error);

/* One sentence on a breach. Free it with g_free. */
char *trial_account(const evidence *seen);

#endif
