/* Runs of scenarios under attacks, and the search among them for the worst strategy. */
#ifndef PCO_SEARCH_TRIALS_H
#define PCO_SEARCH_TRIALS_H

#include "search/attack.h"

/* The length of a run, in periods: it settles, and is then judged in a window. A run that needs
 * longer to settle is made again. With a window of 0, the run is as its scenario has it. */
typedef struct {
    double settling;
    double window;
    double origin;   /* the last scheduled join, crash or restart, from which settling counts */
    double limit;    /* the most settling for a run whose spread is still falling */
    double patience; /* and for one whose nodes are still scattered over the circle */
} trial_span;

/* A firing costs about as much as so many deliveries, and a slow attacker makes a run so many times
 * as long. */
enum { FIRING_WORK = 6, SLOW_FACTOR = 12 };

/* Sets `periods` and `window`; and `warmup` too, unless `given` has one. */
void trial_span_apply(const trial_span *span, const pco_scenario *given, pco_scenario *scenario);

typedef struct {
    const pco_scenario *scenario;
    const attack *attack; /* or NULL for the scenario as it is */
    uint64_t run;
    trial_span span; /* in the end, with the settling that it had */
    bool ends_batch; /* if it fails, the trials after it are not made */
    void *user;

    bool is_done;
    bool is_unsuitable; /* every number of the result is then NaN or 0 */
    uint64_t work;      /* of all its attempts, counted in deliveries */
    pco_result result;
    double period_shift; /* how far period_ratio is from the rule's own period, or NaN */

    /* Only with a span. */
    bool has_started;  /* it came within the tolerance before its window, or was so throughout it */
    bool is_scattered; /* its nodes never formed one group */
    double needs;      /* the settling that is enough for it */
    double broke_at; /* the first period of the window with too large a spread, or the end; 0 if it
                        never started */
} trial;

static inline bool trial_failed(const trial *done)
{
    return done->is_done && done->result.verdict == PCO_VERDICT_NOT_SYNCHRONIZED;
}

GArray *trials_new(void);

/* Adds `count` trials like `first`, with rising run numbers. They wrap at `runs`, unless that is 0,
 * and none comes twice. */
void trials_add(GArray *trials, trial first, uint32_t count, uint32_t runs);

/* Runs the trials in order, as far as the budget goes, unless they are free of it, and removes
 * those that were not made. If an attacker's own code fails, its kind gets the failure, its trials
 * are removed, and the others go on. A span keeps only the measures that `goal` needs. */
pco_status trials_run(search_budget *budget, GArray *trials, const pco_field *goal, bool is_free,
                      pco_error *error);

/* What the space's goal measures. A run that lacks it counts as worse than any number. */
double trial_harm(const trial *done, const attack_space *space);

/* So many times as bad. A harm is negative where more of the goal is better. */
static inline double harm_times(double harm, double factor)
{
    return harm < 0 ? harm / factor : harm * factor;
}

/* What some runs under one attack have shown. Start with {0}. */
typedef struct {
    uint32_t runs;
    uint32_t failures;
    uint32_t unsuitable; /* among those */
    uint32_t moved_runs; /* in which the period moved */
    double harm_sum;
    double arc;  /* the largest, in radians, on a network that had started */
    trial worst; /* the first that failed, or else the one with most harm */
} trial_tally;

void tally_add(trial_tally *tally, const trial *done, const attack_space *space);

enum { STRATEGY_USUAL_ROUNDS = 9 };

/* How many nodes fall silent in turn, where a search looks for one that all depend on. */
enum { MOST_SILENCES = 128 };

typedef struct {
    attack *attack;
    double harm; /* the mean over the runs that it had, of which the first counts for less */
    trial_tally seen;
} strategy_score;

/* A random strategy that is not slow, often at an edge; NULL if the space has none. */
attack *attack_draw_cheap(const attack_space *space, rng *random);

/* The search for the worst strategy of attack on one scenario. */
typedef struct strategy_search strategy_search;

/* `space`, `scenario` and `span`, which may be NULL, must outlive the search. With `is_fitted`,
 * each strategy meets only the scenario's own run, so the worst is the one that fits that run's
 * random draws best. */
strategy_search *strategy_search_new(const attack_space *space, const pco_scenario *scenario,
                                     const trial_span *span, bool is_fitted);
void strategy_search_free(strategy_search *search);

/* The next round first tries this one, which another search of the same space found; or silence at
 * each of so many weak spots. */
void strategy_search_suggest(strategy_search *search, const attack *found);
void strategy_search_silence(strategy_search *search, uint32_t spots);

/* Tells of a run that was made elsewhere. Only its arc counts, unless it failed. */
void strategy_search_tell(strategy_search *search, const trial *done);

/* Takes about 40 runs, and the first round some 80. */
pco_status strategy_search_round(strategy_search *search, search_budget *budget, pco_error *error);

/* Each of these lasts as long as the search, and is NULL if there is none. They are the worst among
 * those that had the most runs, the one that throws the phases furthest, and the one that moves the
 * period most. */
const strategy_score *strategy_search_worst(const strategy_search *search);
const strategy_score *strategy_search_phase_thrower(const strategy_search *search);
const strategy_score *strategy_search_period_mover(const strategy_search *search);

/* Up to `count` strategies for longer runs: in turn, harmful ones and those that throw the phases.
 */
GPtrArray *strategy_search_leaders(const strategy_search *search, uint32_t count);

#endif
