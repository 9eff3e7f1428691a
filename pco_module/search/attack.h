/* An attack is an attacker, its values, and the nodes on which it stands. Here is how attacks are
 * made, tried out, and searched for the worst strategy. */
#ifndef PCO_SEARCH_ATTACK_H
#define PCO_SEARCH_ATTACK_H

#include "scenario/mechanism.h"
#include "search/search.h"

#include <pco/guarantee.h>

enum { MOST_TUNABLES = 12, MILLION = 1000000, SHARE_UNSET = -1 };

typedef struct {
    const value_range *range;
    value_range *own_range; /* the same, unless it is borrowed */
} tunable;

/* Start with {0}. */
typedef struct {
    tunable items[MOST_TUNABLES];
    uint32_t count;

    /* True for an attack, whose times need four digits and an even scale. A rule gets two digits,
     * on a logarithmic scale where a range spans more than a decade. */
    bool is_fine;
} tunable_set;

/* For each tunable, how far through its range the value lies, in millionths. SHARE_UNSET leaves the
 * attribute at its default, unless the range is the user's. */
typedef struct {
    int32_t shares[MOST_TUNABLES];
} tunable_point;

/* All three skip an attribute that the set has already, or that the user set in `scenario`. The
 * first borrows its range. The last searches all values that the attribute allows, and skips texts
 * and lists too. */
pco_status tunables_add(tunable_set *set, const pco_scenario *scenario, const value_range *range,
                        pco_error *error);
pco_status tunables_add_declared(tunable_set *set, const pco_scenario *scenario,
                                 const pco_tunable *declared, pco_error *error);
void tunables_add_whole(tunable_set *set, const pco_scenario *scenario,
                        const pco_attribute *attribute);
void tunables_clear(tunable_set *set);

/* Whether it takes one of a list of values, and not any between two ends. */
static inline bool tunable_is_listed(const tunable *item)
{
    return item->range->values != NULL;
}

/* Whether one of the attributes is a list or a curve that has no value for the whole run. */
bool attributes_need_input(const pco_attribute *attributes, uint32_t count,
                           const pco_scenario *scenario);

tunable_point tunables_at_defaults(void);

/* The points of successive numbers cover the ranges evenly. */
tunable_point tunables_draw(const tunable_set *set, uint32_t number, rng *random);
tunable_point tunables_vary(const tunable_set *set, tunable_point point, rng *random);

void tunables_apply(const tunable_set *set, const tunable_point *point, pco_scenario *scenario);

/* A text that is the same for all points that round to the same values in `scenario`. */
GString *tunables_key(const tunable_set *set, const tunable_point *point,
                      const pco_scenario *scenario);

/* An attacker of the registry, with those of its attributes that a search may choose. */
typedef struct {
    const pco_attacker *attacker;
    tunable_set tunables;
    pco_error failure; /* if its own code has failed; it is then left out */
} attacker_kind;

/* Makes it the scenario's `attack`, with those values. */
void attacker_kind_apply(const attacker_kind *kind, const tunable_point *point,
                         pco_scenario *scenario);

/* What the attacker says of itself at the values of `scenario`, of which `network` is a plan. */
pco_status attacker_threat(const pco_attacker *attacker, const pco_scenario *scenario,
                           const pco_plan *network, pco_threat *threat, pco_error *error);

/* The attacks that a search may try on one network, and what it looks for. */
typedef struct {
    const pco_scenario *scenario; /* what the user has set there is never chosen */
    const pco_plan *network;
    uint32_t count;      /* of attacking nodes */
    bool keeps_places;   /* those of the scenario's own attackers */
    bool keeps_attacker; /* the scenario's `attack` */
    GPtrArray *kinds;    /* of attacker_kind */

    const pco_field *goal;   /* what to make worst, or largest if it has no better way */
    bool aims_at_period;     /* in place of that: the distance from the rule's own period */
    bool seeks_moved_period; /* an attack that moves the period is wanted too, whatever its harm */
} attack_space;

/* Fills in `kinds` from the registry. The ranges of `wishes`, which may be NULL, replace those that
 * an attacker declares. */
pco_status attack_space_add_kinds(attack_space *space, const search_options *wishes,
                                  pco_error *error);

/* Refuses a number of attackers that does not leave two legitimate nodes. */
pco_status attack_admit_count(const pco_plan *network, uint32_t count, pco_error *error);

enum { TRUTHFUL = -1 };

/* With a `kind`, it is called a strategy: the attacker decides when to send as the run unfolds.
 * With none it is a script: the attacker is `script`, and its values are `times` and `lateness`. */
typedef struct {
    const attack_space *space;
    attacker_kind *kind;
    tunable_point point;
    GArray **times;     /* of pco_ticks, for each member */
    pco_ticks lateness; /* that the members' frames claim, or TRUTHFUL */
    uint32_t count;
    uint32_t nodes[];
} attack;

/* All its members are on node 0, and those of a script send nothing. */
attack *attack_new(const attack_space *space, attacker_kind *kind, uint32_t count);
void attack_free(attack *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(attack, attack_free)
attack *attack_copy(const attack *self);

/* A copy of `scenario` under the attack, which may be NULL. The attack is held to stealth, unless
 * the user has set `stealthy`. */
pco_scenario *attack_apply(const attack *self, const pco_scenario *scenario);

typedef enum {
    PLACE_ON_WEAKEST,    /* the nodes of the least degree */
    PLACE_ON_LOUDEST,    /* those with the most listeners */
    PLACE_AROUND_VICTIM, /* those that one node hears */
    PLACE_ANYWHERE,
    PLACEMENTS
} placement;

void attack_place(attack *self, placement how, rng *random);

/* Moves one member to a random node, unless another stands there. */
void attack_move_member(attack *self, rng *random);

/* Holds back each pulse until it is more than T/2 after the last, and drops those past the end. */
void script_make_stealthy(attack *self);

/* Both leave the script stealthy. */
void script_draw_times(attack *self, rng *random);
void script_vary(attack *self, rng *random);

/* One run of a scenario under an attack. */
typedef struct {
    const pco_scenario *scenario;
    const attack *attack; /* or NULL for the scenario as it is */
    uint64_t run;
    void *user;

    bool is_done;
    bool is_unsuitable; /* every number of the result is then NaN or 0 */
    pco_result result;
    double period_shift; /* how far period_ratio is from the rule's own period, or NaN */
} trial;

GArray *trials_new(void);

/* Adds the runs from `first` up to `end`, not included. */
void trials_add(GArray *trials, const pco_scenario *scenario, const attack *under, uint64_t first,
                uint64_t end, void *user);

/* Runs the trials in order, as far as the budget goes, unless they are free of it. If an attacker's
 * own code fails, its kind gets the failure, its trials are removed, and the others go on. */
pco_status trials_run(search_budget *budget, GArray *trials, bool is_free, pco_error *error);

/* What the space's goal measures. A run that lacks it counts as worse than any number. */
double trial_harm(const trial *done, const attack_space *space);

/* So many times as bad. A harm is negative where more of the goal is better. */
static inline double harm_times(double harm, double factor)
{
    return harm < 0 ? harm / factor : harm * factor;
}

/* Searches use the runs from this one on, so the runs that judge their outcome are new to them. */
#define FIRST_SEARCH_RUN (UINT64_C(1) << 32U)

enum { STRATEGY_USUAL_ROUNDS = 9 };

typedef struct {
    attack *attack;
    double harm; /* the mean over the runs that it had */
} strategy_score;

/* The search for the worst strategy of attack on one scenario. */
typedef struct strategy_search strategy_search;

/* `scenario` and `space` must outlive the search. With `is_fitted`, each strategy meets only the
 * scenario's own run, so the worst is the one that fits that run's random draws best. */
strategy_search *strategy_search_new(const attack_space *space, const pco_scenario *scenario,
                                     bool is_fitted);
void strategy_search_free(strategy_search *search);

/* The next round also tries this one, which another search of the same space found. */
void strategy_search_suggest(strategy_search *search, const attack *found);

/* Takes about 40 runs. */
pco_status strategy_search_round(strategy_search *search, search_budget *budget, pco_error *error);

/* The worst among those that had the most runs, and the one that moves the period most. Both last
 * as long as the search, and are NULL if there is none. */
const strategy_score *strategy_search_worst(const strategy_search *search);
const strategy_score *strategy_search_period_mover(const strategy_search *search);

/* The searches for the worst attack on one run of a scenario, and for the fewest attackers that
 * break its error budget. */

/* The run to attack: the scenario's own, with every node legitimate and every draw spelt out. */
typedef struct {
    pco_scenario *given;
    uint32_t own_attackers; /* how many `given` has */
    pco_plan *plan;
    pco_scenario *pinned;
    attack_space scripts;
    trial unharmed;
} attack_target;

/* The worst script that a search has found. */
typedef struct {
    attack *script; /* NULL if none was tried; the caller frees it */
    pco_result result;
    double harm;
    const pco_attacker *strategy; /* the attacker whose recording did most harm, or NULL */
    double strategy_harm;
} worst_script;

/* The outcome of pco_search_attack. */
typedef struct {
    attack_target target;
    worst_script found;
    search_find *find; /* NULL if it was stopped before any run ended */
} worst_attack;

/* One rule in a search for the tolerance. */
typedef struct {
    const pco_rule *rule;
    pco_error objection; /* if the rule cannot work on this network; nothing below is then set */
    bool was_searched;
    attack_target target;
    uint64_t runs;
    search_find *find;  /* the run that broke the error budget, or NULL */
    uint32_t attackers; /* in that run, possibly 0; or else the most that were tried */
    paper_promise promise;
    pco_guarantee *guarantee; /* NULL, as there is no promise, unless Table 1 has the rule */
} rule_tolerance;

/* The outcome of pco_search_tolerance. */
typedef struct {
    rule_tolerance *rules;
    uint32_t count;
    uint32_t searched;          /* how many of them were */
    const rule_tolerance *best; /* the first of those that bore most attackers */
} tolerances;

#endif
