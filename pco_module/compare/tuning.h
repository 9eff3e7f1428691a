/* Tunes one rule to do best under its worst attack. Settings and attacks take turns: each setting
 * meets every attack that was the worst for an earlier one, and the best meets a search of its own.
 */
#ifndef PCO_COMPARE_TUNING_H
#define PCO_COMPARE_TUNING_H

#include "search/strategy_search.h"

typedef enum {
    STAGE_EXPLORE,     /* new settings join */
    STAGE_CHOOSE,      /* among those that have met a search */
    STAGE_LAST_CHOICE, /* that alone, with no more search */
    STAGE_ATTACK       /* the setting stays */
} tuning_stage;

typedef struct {
    tunable_point point;
    pco_scenario *scenario; /* with the attackers that the user gave */
    pco_scenario *quiet;    /* with none */
    strategy_search *search;

    /* What is known so far, so `harm` can only grow. */
    bool has_run;
    uint64_t attacks_met; /* a bit for each */
    double harm;
    double quiet_period;
    bool loses_period;
} rule_setting;

typedef struct {
    /* The caller sets these. With a count of 0 in `space`, there is no attack. */
    strategy_space *space;
    trial_runner *runner;
    pco_scenario *scenario;
    tunable_set tunables;

    rng random;
    uint32_t drawn;
    GPtrArray *settings;
    GHashTable *known;  /* their words */
    GPtrArray *attacks; /* of strategy, which the searches own */
    rule_setting *best; /* NULL before the first round */
} rule_tuning;

void tuning_start(rule_tuning *tuning);

/* Frees `scenario` and `tunables` too. */
void tuning_clear(rule_tuning *tuning);

/* Gives PCO_UNSUITABLE if no setting suits the network. */
pco_status tuning_round(rule_tuning *tuning, tuning_stage stage, pco_error *error);

#endif
