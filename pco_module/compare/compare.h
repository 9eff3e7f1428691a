/* A comparison of rules: each is tuned, attacked, judged and ranked. */
#ifndef PCO_COMPARE_COMPARE_H
#define PCO_COMPARE_COMPARE_H

#include "search/trials.h"

#include <pco/store.h>

enum { USUAL_JUDGING_RUNS = 40 };

/* The test that every rule takes. Lengths are in periods. */
typedef struct {
    uint32_t runs;
    bool draws_networks;
    bool keeps_window;    /* as the user has set it */
    trial_span search;    /* of a short run, before anything is known of its rule */
    bool is_fixed;        /* every judged run settles for the span's limit, and no less */
    double window;        /* of the runs that judge a rule which is known to fail */
    double long_window;   /* of those that judge any other */
    double start_periods; /* for all the starts of a hunt */

    /* Where no budget decides, a rule gets so many rounds of tuning and attack, or fewer if its
     * runs are so long that it comes to this much work first. */
    uint32_t rounds;
    double work;
} exam;

/* `given` is the plan of the user's scenario. So many rules share the budget. */
exam exam_for(const pco_search *search, const pco_plan *given, uint32_t rules);

/* The runs that judge a tuned rule, with no attack or under one. */
typedef struct {
    pco_scenario *scenario; /* it repeats them */
    const attack *attack;   /* or NULL */
    GArray *trials;         /* at least one */
    trial_span span;
    trial_tally seen;
    uint32_t started;
    uint32_t held;
    uint32_t synchronized; /* how many kept the period too */
    uint32_t unattacked;   /* in how many its attackers sent nothing */
    uint32_t cut_off_runs;
    uint32_t most_cut_off;
    bool period_moved;
} judged_runs;

void judged_runs_free(judged_runs *runs);

/* Over the runs that have the field. `known` is how many those are. `runs` and `known` may be NULL.
 * The second gives the mean. The last gives the least for a `share` of 0, the largest for 1, and
 * for 0.5 the typical value: the median of the runs that held, or of all if none did. */
pco_estimate judged_mean(const judged_runs *runs, const pco_field *field, uint64_t *known);
double judged_value(const judged_runs *runs, const char *field);
double judged_quantile(const judged_runs *runs, const pco_field *field, double share);

/* What is known of a setting with no attack, or under attack. */
typedef struct {
    pco_scenario *scenario;
    trial_tally seen;
    double harm; /* -HUGE_VAL before any run */
    bool loses_period;
    judged_runs *judged; /* or NULL */
} setting_side;

typedef struct {
    setting_side quiet;
    setting_side attacked;
    tunable_point point;
    trial_span span;
    GPtrArray *unmet;        /* the tuning's tests that it has yet to take, the newest last */
    strategy_search *search; /* its own, once it has been the best */
    uint32_t rounds;         /* of that */
    bool is_finalist;
    bool was_silenced; /* each node has fallen silent in turn */
    bool was_hunted;
    const attack *worst; /* that the hunt found, or NULL */
    double window; /* that its harm takes to show, if that is longer than the exam's; else 0 */
} rule_setting;

static inline bool setting_fails(const rule_setting *setting)
{
    return setting->quiet.seen.failures + setting->attacked.seen.failures > 0;
}

/* A run that is so many times as bad as all before it is news. */
#define SURPRISE 2.5

/* Tunes one rule to do best under its worst attack. */
typedef struct {
    const attack_space *space; /* with a count of 0, there is no attack */
    const exam *exam;
    search_budget *budget;
    pco_scenario *scenario;
    tunable_set tunables;

    rng random;
    uint32_t drawn;
    GPtrArray *settings;
    GHashTable *known;  /* a key for each, so that none is tried twice */
    GPtrArray *tests;   /* each did most harm to some setting */
    GPtrArray *retired; /* the searches of settings that started over */
    rule_setting *best; /* NULL before the first round */
} rule_tuning;

/* The caller then adds to `tunables`. */
void tuning_init(rule_tuning *tuning, const pco_rule *rule, const attack_space *space,
                 const exam *test, search_budget *budget);
void tuning_clear(rule_tuning *tuning);

/* Lets new settings join. This and the next give PCO_UNSUITABLE if no setting suits the network. */
pco_status tuning_explore(rule_tuning *tuning, pco_error *error);

/* Which settings may become the best: any, those that promise to be far better than the ones that
 * were examined more closely, or only the finalists. */
typedef enum { CHOOSE_ANY, CHOOSE_PROMISING, CHOOSE_FINALIST } tuning_choice;
pco_status tuning_choose(rule_tuning *tuning, tuning_choice choice, pco_error *error);

/* The search for an attack on the best setting, and one round of it. */
strategy_search *tuning_search(rule_tuning *tuning);
pco_status tuning_attack(rule_tuning *tuning, pco_error *error);

/* Tells the best setting what some runs under one attack, or none, have shown. If that is news, the
 * other settings must take those runs too. */
void tuning_learn(rule_tuning *tuning, const trial_tally *seen);

/* Tries the leading attacks on the best setting over long runs. */
pco_status hunt_failure(rule_tuning *tuning, pco_error *error);

/* How a rule fared, from the best on. */
typedef enum {
    FARES_HOLDS,
    FARES_BREAKS_AT_TIMES, /* under attack */
    FARES_BREAKS,
    FARES_FAILS_AT_TIMES, /* even with none */
    FARES_FAILS
} rule_fate;

typedef struct {
    const pco_rule *rule;
    rule_tuning tuning;
    GPtrArray *shown; /* the names of the attributes that make its setting, tuned or not */
    uint64_t runs;    /* that its rounds have taken, and their work and microseconds */
    uint64_t work;
    int64_t time;
    char *objection; /* why it is not ranked; all below is then 0 or NULL */

    uint32_t rank; /* from 1; the same for rules that cannot be told apart */
    rule_fate fate;
    const judged_runs *quiet;
    const judged_runs *attacked; /* under its worst attack; NULL with no attackers */
    judged_runs *mover;          /* under another attack that seemed to move its period, or NULL */
    const judged_runs *ranked;   /* one of the first two */
    const judged_runs *failed;   /* the first of those two in which a run failed, or NULL */
    const judged_runs *period_moved; /* any of the three in which the period moved, or NULL */
    const attack *thrower;           /* the attack that threw the phases furthest, or NULL */
    double largest_arc;              /* that it reached, in radians; or NaN */
    bool notices_attack;             /* it raises more alarms than with none */
    char *design; /* the networks that it was made for, if it ran on others; or NULL */
    uint32_t runs_outside_design;
} compared_rule;

/* Settles on a setting, and judges it. In a hurry, that is the best one so far. */
pco_status judge_rule(compared_rule *self, bool is_hurried, pco_error *error);

/* Drops what judge_rule has filled in. */
void compared_rule_forget(compared_rule *self);

/* The outcome of pco_search_compare. */
typedef struct {
    pco_scenario *conditions; /* the user's scenario, with a rule that suits any network */
    pco_plan *given;          /* of that */
    pco_plan *network;        /* the same with no attackers */
    attack_space space;
    exam exam;
    GPtrArray *rules; /* of compared_rule; in the end best first, then those with an objection */
    GPtrArray *warnings;
    uint32_t ranked_count;
    uint32_t rounds;
    bool all_break; /* or lose their period, so those that break are ranked as they work unattacked
                     */
    bool was_stopped;
} comparison;

/* The two halves of pco_search_compare. The first refuses bad input, and makes no run. */
pco_status compare_prepare(pco_search *search, pco_error *error);
pco_status compare_run(pco_search *search, pco_error *error);

#endif
