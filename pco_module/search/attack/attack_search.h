/* Evolves attacks of one size. Recordings of the built-in attackers and random scripts each start a
 * line, and a variation takes its parent's place if it does at least as much harm. */
#ifndef PCO_SEARCH_ATTACK_ATTACK_SEARCH_H
#define PCO_SEARCH_ATTACK_ATTACK_SEARCH_H

#include "search/attack/fixed_run.h"
#include "search/bound.h"

enum { ATTACK_LINES = 8 };

typedef struct {
    attack_script *script;
    damage done; /* its openness tells equal harms apart, above all those of 0 */
    double harm;
} attempt;

typedef struct {
    const fixed_run *target;
    const pco_field *goal;
    uint32_t count;
    bool ends_at_breach;         /* of the tolerance */
    const attack_script *larger; /* an attack to take members from, or NULL */

    uint64_t runs;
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

/* Makes one round of runs, or what the budget has left of it. */
pco_status attack_search_advance(attack_search *self, pco_error *error);

void attack_search_clear(attack_search *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(attack_search, attack_search_clear)

#endif
