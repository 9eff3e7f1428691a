/* Runs a case, and judges whether it breaks a claim. */
#ifndef PCO_SEARCH_FALSIFY_JUDGE_H
#define PCO_SEARCH_FALSIFY_JUDGE_H

#include "search/crew.h"
#include "search/falsify/case.h"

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
pco_status judge_run(crew *team, const pco_plan *plan, pco_engine engine, uint32_t checks,
                     bool ends_at_growth, evidence *seen, pco_error *error);

/* A suspect case is run again at ten times the length, and for a full judgement at a hundred times.
 */
typedef enum { JUDGE_BRIEFLY = 2, JUDGE_FULLY = 3 } judge_depth;

typedef struct {
    bool is_unsuitable;
    double slowness;      /* how slowly the arc shrank, for its coupling */
    evidence last;        /* of the longest run; its breach is the verdict */
    double shown_periods; /* the shortest run with that breach */
} judgement;

pco_status judge_case(crew *team, const claim *about, const search_case *subject, judge_depth depth,
                      judgement *outcome, pco_error *error);

/* One sentence on a breach. Free it with g_free. */
char *judge_account(const evidence *seen);

#endif
