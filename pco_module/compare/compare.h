/* A comparison of rules: each is tuned, attacked, judged and ranked. */
#ifndef PCO_COMPARE_COMPARE_H
#define PCO_COMPARE_COMPARE_H

#include "search/attack.h"

#include <pco/store.h>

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

/* Tunes one rule to do best under its worst attack. */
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

/* The runs that judge a tuned rule, with no attack or under one. */
typedef struct {
    pco_scenario *scenario; /* it repeats them */
    const attack *attack;   /* or NULL */
    GArray *trials;
    uint32_t in_step;      /* how many stayed within the tolerance */
    uint32_t synchronized; /* how many kept the period too */
    uint32_t unattacked;   /* in how many its attackers sent nothing */
    uint32_t cut_off_runs;
    uint32_t most_cut_off;
    bool period_moved;
    bool has_phases_apart; /* far further than the firings, so the phase is no clock */
} judged_runs;

/* The mean of a field over the runs that have it, and how many those are. `runs` and `known` may be
 * NULL. */
pco_estimate judged_mean(const judged_runs *runs, const pco_field *field, uint64_t *known);
double judged_value(const judged_runs *runs, const char *field);

typedef struct {
    const pco_rule *rule;
    rule_tuning tuning;
    GPtrArray *shown; /* the names of the attributes that make its setting, tuned or not */
    char *objection;  /* why it is not ranked; all below is then 0 or NULL */

    uint32_t rank; /* from 1; the same for rules that cannot be told apart */
    judged_runs *quiet;
    judged_runs *attacked;     /* under its worst attack; NULL with no attackers */
    judged_runs *mover;        /* under another attack that seemed to move its period, or NULL */
    judged_runs *ranked;       /* the second of those, or else the first */
    judged_runs *period_moved; /* `ranked` or `mover`, if the period moved there; or NULL */
    bool notices_attack;       /* it raises more alarms than with none */
    char *design;              /* the networks that it was made for, if it ran on others; or NULL */
    uint32_t runs_outside_design;
} compared_rule;

/* The outcome of pco_search_compare. */
typedef struct {
    pco_scenario *conditions; /* the user's scenario, with a rule that suits any network */
    pco_plan *network;        /* of that, with no attackers */
    attack_space space;
    GPtrArray *rules; /* of compared_rule; in the end best first, then those with an objection */
    GPtrArray *warnings;
    uint32_t ranked_count;
    uint32_t rounds; /* that every rule had */
    uint32_t runs;   /* that judge each */
    bool was_stopped;
} comparison;

/* The two halves of pco_search_compare. The first refuses bad input, and makes no run. */
pco_status compare_prepare(pco_search *search, pco_error *error);
pco_status compare_run(pco_search *search, pco_error *error);

/* Frees a rule's judged runs. */
void compared_rule_forget(compared_rule *self);

#endif
