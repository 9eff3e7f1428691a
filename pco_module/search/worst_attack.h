/* The searches for the worst attack on one run of a scenario, and for the fewest attackers that
 * break its error budget. */
#ifndef PCO_SEARCH_WORST_ATTACK_H
#define PCO_SEARCH_WORST_ATTACK_H

#include "search/trials.h"

#include <pco/guarantee.h>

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
