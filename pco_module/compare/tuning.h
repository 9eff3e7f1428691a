/* Tunes one rule to do best under its worst attack. */
#ifndef PCO_COMPARE_TUNING_H
#define PCO_COMPARE_TUNING_H

#include "search/strategy_search.h"

typedef enum {
    STAGE_EXPLORE,     /* new settings join, and the best of all is attacked */
    STAGE_CHOOSE,      /* the best of those that were attacked before is attacked again */
    STAGE_LAST_CHOICE, /* the same choice, with no more attack */
    STAGE_ATTACK       /* the setting stays, and is attacked again */
} tuning_stage;

typedef struct {
    tunable_point point;
    pco_scenario *scenario;  /* with the attackers that the user gave */
    pco_scenario *quiet;     /* with none */
    strategy_search *search; /* its own, once it has been the best */

    uint64_t attacks_met; /* a bit for each of the tuning's `attacks` */
    double harm;          /* the worst so far, so it can only grow; -HUGE_VAL before any run */
    bool loses_period;
} rule_setting;

typedef struct {
    const attack_space *space; /* with a count of 0, there is no attack */
    search_budget *budget;
    pco_scenario *scenario;
    tunable_set tunables;

    rng random;
    uint32_t drawn;
    GPtrArray *settings;
    GHashTable *known;  /* a key for each, so that none is tried twice */
    GPtrArray *attacks; /* each was the worst for some setting, whose search owns it */
    rule_setting *best; /* NULL before the first round */
} rule_tuning;

/* The caller then adds to `tunables`. */
void tuning_init(rule_tuning *tuning, const pco_rule *rule, const attack_space *space,
                 search_budget *budget);
void tuning_clear(rule_tuning *tuning);

/* Gives PCO_UNSUITABLE if no setting suits the network. */
pco_status tuning_round(rule_tuning *tuning, tuning_stage stage, pco_error *error);

#endif
