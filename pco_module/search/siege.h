/* Evolves raids of one size. Recordings of the built-in attackers and random scripts each found a
 * line, and a variation takes its parent's place if it does at least as much harm. */
#ifndef PCO_SEARCH_SIEGE_H
#define PCO_SEARCH_SIEGE_H

#include "search/arena.h"
#include "search/options.h"

enum { SIEGE_LINES = 8 };

typedef struct {
    raid *plot;
    damage done; /* its openness tells equal harms apart, above all those of 0 */
    double harm;
} attempt;

typedef struct {
    const arena *field;
    attack_goal goal;
    uint32_t count;
    bool ends_at_breach; /* of the tolerance */
    const raid *larger;  /* a raid to take members from, or NULL */

    uint64_t runs;
    attempt lines[SIEGE_LINES]; /* the most harmful first */
    uint32_t line_count;
    const char *best_built_in;
    double built_in_harm;
} siege;

/* NaN where the run has no such measure. */
double siege_harm(const arena *field, attack_goal goal, const pco_result *result);

/* Whether the arc reached the tolerance in the window. */
bool siege_is_breach(const arena *field, const pco_result *result);

/* Makes one round of runs, or what the budget has left of it. */
pco_status siege_advance(siege *self, pco_error *error);

void siege_clear(siege *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(siege, siege_clear)

#endif
