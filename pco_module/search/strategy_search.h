/* The search for the worst strategy. Each is judged over several runs, so it cannot fit the draws
 * of one. */
#ifndef PCO_SEARCH_STRATEGY_SEARCH_H
#define PCO_SEARCH_STRATEGY_SEARCH_H

#include "search/strategy.h"

/* Searches use the runs from this one on, which no study reaches. */
#define FIRST_SEARCH_RUN (UINT64_C(1) << 32U)

enum { STRATEGY_USUAL_ROUNDS = 9 };

typedef struct {
    const strategy *attack;
    const pco_scenario *scenario;
    double harm;        /* the mean over the runs that it had */
    double period_move; /* likewise, from the unharmed period, as a share of that */
} strategy_score;

typedef struct strategy_search strategy_search;

/* `scenario` and `space` must outlive the search. `unharmed_period` is the mean cycle_ratio with
 * no attack. With `is_fitted`, strategies meet the network's own run and no other. */
strategy_search *strategy_search_new(strategy_space *space, const pco_scenario *scenario,
                                     double unharmed_period, bool is_fitted);
void strategy_search_free(strategy_search *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(strategy_search, strategy_search_free)

/* The next round also tries this one, which another search of the space found. */
void strategy_search_suggest(strategy_search *search, const strategy *attack);

/* Tries two dozen strategies, and gives the best ones more runs: about 40 runs in all. */
pco_status strategy_search_round(strategy_search *search, trial_runner *runner, pco_error *error);

/* Among those that had most runs; NULL if there is none. They last as long as the search. */
const strategy_score *strategy_search_worst(const strategy_search *search);

/* The one that moves the period most, if that is past the tolerance. */
const strategy_score *strategy_search_period_mover(const strategy_search *search);

#endif
