/* The search for the worst strategy of attack on one scenario. */
#ifndef PCO_SEARCH_STRATEGY_SEARCH_H
#define PCO_SEARCH_STRATEGY_SEARCH_H

#include "search/trials.h"

/* Searches use the runs from this one on, so the runs that judge their outcome are new to them. */
#define FIRST_SEARCH_RUN (UINT64_C(1) << 32U)

enum { STRATEGY_USUAL_ROUNDS = 9 };

typedef struct {
    attack *attack;
    double harm; /* the mean over the runs that it had */
} strategy_score;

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

#endif
