/* The search for the worst attack by so many nodes on one run. It takes three kinds of step in
 * turn: a round of strategies that are fitted to the run; a round of scripts; and a round of the
 * general strategies that a comparison of rules searches. The worst strategy of each round is
 * recorded as a script, which starts a line. So do random scripts. A variation of a script takes
 * its parent's place if it does at least as much harm. */
#ifndef PCO_SEARCH_ATTACK_ATTACK_SEARCH_H
#define PCO_SEARCH_ATTACK_ATTACK_SEARCH_H

#include "search/attack/fixed_run.h"
#include "search/bound.h"
#include "search/strategy_search.h"

enum {
    ATTACK_LINES = 8,
    FIRST_STEPS = 3 /* the scenario's own attack, fitted strategies and scripts: some 60 runs */
};

typedef struct {
    attack_script *script;
    damage done; /* its openness tells equal harms apart, above all those of 0 */
    double harm;
} attempt;

typedef struct {
    strategy_space space;
    strategy_search *search;
    uint32_t rounds;
    const strategy_score *recorded; /* last */
} strategy_source;

typedef struct {
    const fixed_run *target;
    const pco_field *goal;
    uint32_t count;
    bool ends_at_breach;         /* of the tolerance */
    const attack_script *larger; /* an attack to take members from, or NULL */

    uint32_t steps;
    uint64_t first_number; /* of this round's scripts */
    strategy_source general;
    strategy_source fitted;
    attempt lines[ATTACK_LINES]; /* the most harmful first */
    uint32_t line_count;
    const char *best_built_in;
    double built_in_harm;
} attack_search;

/* NaN where the run has no such measure. */
double attack_search_harm(const fixed_run *target, const pco_field *goal, const pco_result *result);

/* Whether what the verdict goes by reached the tolerance in the window. */
static inline bool is_breach(const pco_result *result)
{
    return result->verdict == PCO_VERDICT_NOT_SYNCHRONIZED;
}

/* Takes one step, or what the budget has left of it. */
pco_status attack_search_advance(attack_search *self, pco_error *error);

void attack_search_clear(attack_search *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(attack_search, attack_search_clear)

#endif
