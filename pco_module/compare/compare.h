/* A comparison: what the user asked for, and its outcome. */
#ifndef PCO_COMPARE_INTERNAL_H
#define PCO_COMPARE_INTERNAL_H

#include "compare/judging.h"

struct pco_compare {
    pco_scenario *scenario;
    GPtrArray *rules; /* those that were named */
    GArray *wishes;   /* of pco_tunable, whose texts are in `texts` */
    GStringChunk *texts;
    const pco_field *field;
    int64_t count; /* -1 leaves it to the scenario */
    bool tunes;
    uint64_t runs;
    uint64_t run_limit;
    double time_limit;
    uint32_t jobs;
    pco_progress_callback progress;
    void *user;

    /* Of the last run. */
    pco_scenario *conditions; /* the scenario, with the verdict that all rules get */
    pco_plan *network;
    strategy_space space;
    trial_runner runner;
    GPtrArray *entrants; /* of compared_rule */
    GPtrArray *ranked;   /* of pco_ranked_rule, in those */
    GPtrArray *warnings;
    pco_ranking ranking;
};

void compare_drop_outcome(pco_compare *compare);

#endif
