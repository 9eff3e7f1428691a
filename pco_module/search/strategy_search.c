/* Successive halving: each new strategy gets one run, the best of those get three, and the best of
 * those ten. New ones are drawn afresh, or varied from good ones. All get the same runs, except
 * that each fresh one starts with a run of its own: some attacks do harm only in one run of ten. */
#include "search/strategy_search.h"

#include "base/error.h"
#include "scenario/scenario.h"
#include "search/placement.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEVELS = 3, NEW_STRATEGIES = 24, PARENTS = 6, DRAWS_FOR_EACH = 4 };
static const uint32_t RUNS_AT[LEVELS] = {1, 3, 10};
static const uint32_t PROMOTED_TO[LEVELS] = {0, 4, 1};

/* The last level is for those that came this near the worst. */
static const double NEAR = 0.9;

/* A strategy is chosen for its first run, so that one flatters it, and counts for less. */
static const double FIRST_WEIGHT = 0.25;

typedef struct {
    strategy_score score; /* it owns both pointers */
    uint32_t levels;      /* that it has been through */
    uint64_t own_run;     /* its first, counted from the search's */
    double harm_at[LEVELS];
    double harm_sum;
    double period_sum;
    bool is_unsuitable;
} candidate;

struct strategy_search {
    strategy_space *space;
    const pco_scenario *scenario;
    double unharmed_period;
    uint64_t first_run;
    uint32_t levels;
    rng random;
    GPtrArray *candidates;
    GHashTable *known;  /* their words */
    uint32_t *drawn;    /* fresh ones so far, for each kind */
    uint32_t next_kind; /* fresh ones take the kinds in turn */
};

static void candidate_free(void *memory)
{
    candidate *self = memory;
    g_free((strategy *)self->score.attack);
    pco_scenario_free((pco_scenario *)self->score.scenario);
    g_free(self);
}

strategy_search *strategy_search_new(strategy_space *space, const pco_scenario *scenario,
                                     double unharmed_period, bool is_fitted)
{
    const pco_plan_info *info = pco_plan_describe(space->network);
    strategy_search *search = g_new(strategy_search, 1);
    *search =
        (strategy_search){.space = space,
                          .scenario = scenario,
                          .unharmed_period = unharmed_period,
                          .first_run = is_fitted ? info->run : FIRST_SEARCH_RUN,
                          .levels = is_fitted ? 1 : LEVELS,
                          .random = rng_for(info->seed, FIRST_SEARCH_RUN),
                          .candidates = g_ptr_array_new_with_free_func(candidate_free),
                          .known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          .drawn = g_new0(uint32_t, space->kinds->len)};
    return search;
}

void strategy_search_free(strategy_search *search)
{
    if (search != NULL) {
        g_ptr_array_unref(search->candidates);
        g_hash_table_unref(search->known);
        g_free(search->drawn);
        g_free(search);
    }
}

static int rising(const void *left, const void *right)
{
    const uint32_t one = *(const uint32_t *)left;
    const uint32_t other = *(const uint32_t *)right;
    return (one > other) - (one < other);
}

/* Takes `attack`. Returns false if it is known already. */
static bool add(strategy_search *search, strategy *attack, bool is_fresh)
{
    qsort(attack->nodes, search->space->count, sizeof *attack->nodes, rising);
    GString *words = g_string_new(NULL);
    candidate *next = g_new0(candidate, 1);
    next->own_run =
        is_fresh && search->levels > 1 ? RUNS_AT[LEVELS - 1] + search->candidates->len : 0;
    next->score.attack = attack;
    next->score.scenario = strategy_apply(search->space, attack, search->scenario, words);
    const bool is_new = g_hash_table_add(search->known, g_string_free(words, false));
    if (is_new) {
        g_ptr_array_add(search->candidates, next);
    } else {
        candidate_free(next);
    }
    return is_new;
}

void strategy_search_suggest(strategy_search *search, const strategy *attack)
{
    add(search, g_memdup2(attack, strategy_size(search->space)), false);
}

static bool has_interval(const tunable_set *set)
{
    for (uint32_t index = 0; index < set->count; index++) {
        if (set->items[index].range->values == NULL) {
            return true;
        }
    }
    return false;
}

/* A kind with no interval to cover gets fewer turns. It chooses its own times, which also makes its
 * runs the slowest. */
static bool gets_turn(strategy_search *search, uint32_t kind)
{
    return has_interval(&strategy_kind(search->space, kind)->tunables) ||
           rng_one_in(&search->random, 5);
}

/* Each kind's first has its defaults. */
static strategy *draw_fresh(strategy_search *search)
{
    const strategy_space *space = search->space;
    strategy *attack = g_malloc0(strategy_size(space));
    do {
        attack->kind = search->next_kind++ % space->kinds->len;
    } while (search->drawn[attack->kind] > 0 && !gets_turn(search, attack->kind));
    const tunable_set *tunables = &strategy_kind(space, attack->kind)->tunables;
    const uint32_t number = search->drawn[attack->kind]++;
    attack->point =
        number == 0 ? tunables_default() : tunables_draw(tunables, number, &search->random);
    if (!space->keeps_places) {
        const placement how =
            number == 0 ? PLACE_ON_WEAKEST : (placement)rng_below(&search->random, PLACEMENTS);
        place_nodes(attack->nodes, space->count, 0, how, space->network, &search->random);
    }
    return attack;
}

static strategy *vary(strategy_search *search, const strategy *parent)
{
    const strategy_space *space = search->space;
    strategy *attack = g_memdup2(parent, strategy_size(space));
    const tunable_set *tunables = &strategy_kind(space, attack->kind)->tunables;
    if (space->keeps_places || !rng_one_in(&search->random, has_interval(tunables) ? 3 : 1)) {
        attack->point = tunables_vary(tunables, attack->point, &search->random);
    } else if (rng_one_in(&search->random, 2)) {
        move_node(attack->nodes, space->count, space->network, &search->random);
    } else {
        const placement how = (placement)rng_below(&search->random, PLACEMENTS);
        place_nodes(attack->nodes, space->count, 0, how, space->network, &search->random);
    }
    return attack;
}

/* Of the usable candidates that have been through `levels`, the first that is worst by one of the
 * two measures. With `is_exact`, those that went further do not count. */
static candidate *worst_of(const strategy_search *search, uint32_t levels, bool is_exact,
                           bool by_period, const GPtrArray *skipped)
{
    candidate *worst = NULL;
    double most = -HUGE_VAL;
    for (uint32_t index = 0; index < search->candidates->len; index++) {
        candidate *next = g_ptr_array_index(search->candidates, index);
        const double value = by_period ? next->score.period_move : next->score.harm;
        if ((is_exact ? next->levels == levels : next->levels >= levels) && value > most &&
            !next->is_unsuitable &&
            strategy_kind(search->space, next->score.attack->kind)->failure == NULL &&
            (skipped == NULL || !g_ptr_array_find((GPtrArray *)skipped, next, NULL))) {
            worst = next;
            most = value;
        }
    }
    return worst;
}

const strategy_score *strategy_search_worst(const strategy_search *search)
{
    const candidate *worst = NULL;
    for (uint32_t levels = search->levels; worst == NULL && levels > 0; levels--) {
        worst = worst_of(search, levels, true, false, NULL);
    }
    return worst != NULL ? &worst->score : NULL;
}

const strategy_score *strategy_search_period_mover(const strategy_search *search)
{
    const candidate *mover = worst_of(search, search->levels, true, true, NULL);
    const double tolerance = search->space->period_tolerance;
    return mover != NULL && tolerance > 0 && mover->score.period_move > tolerance ? &mover->score
                                                                                  : NULL;
}

static bool seeks_period(const strategy_search *search)
{
    return search->space->period_tolerance > 0 && strategy_search_period_mover(search) == NULL;
}

static void propose(strategy_search *search)
{
    g_autoptr(GPtrArray) parents = g_ptr_array_new();
    for (uint32_t index = 0; index < PARENTS; index++) {
        /* Half come from those with more runs, as the best of single runs are often lucky. */
        const uint32_t levels = index % 2 == 0 ? MIN(2, search->levels) : 1;
        const bool by_period = index == 3 && seeks_period(search);
        candidate *parent = worst_of(search, levels, false, by_period, parents);
        if (parent != NULL) {
            g_ptr_array_add(parents, parent);
        }
    }
    uint32_t added = 0;
    for (uint32_t draw = 0; added < NEW_STRATEGIES && draw < DRAWS_FOR_EACH * NEW_STRATEGIES;
         draw++) {
        if (parents->len == 0 || draw % 2 == 0) {
            added += add(search, draw_fresh(search), true);
        } else {
            const candidate *parent =
                g_ptr_array_index(parents, rng_low(&search->random, parents->len));
            added += gets_turn(search, parent->score.attack->kind) &&
                     add(search, vary(search, parent->score.attack), false);
        }
    }
}

/* Those that go through `level` next. */
static GPtrArray *choose(const strategy_search *search, uint32_t level)
{
    GPtrArray *chosen = g_ptr_array_new();
    for (uint32_t index = 0; level == 0 && index < search->candidates->len; index++) {
        candidate *next = g_ptr_array_index(search->candidates, index);
        if (next->levels == 0) {
            g_ptr_array_add(chosen, next);
        }
    }
    const candidate *leader =
        level == LEVELS - 1 ? worst_of(search, LEVELS, true, false, NULL) : NULL;
    const double least =
        leader == NULL ? -HUGE_VAL : NEAR * fmin(leader->harm_at[level - 1], leader->score.harm);
    for (uint32_t count = 0; count < PROMOTED_TO[level]; count++) {
        candidate *next = worst_of(search, level, true, false, chosen);
        if (next != NULL && next->score.harm >= least) {
            g_ptr_array_add(chosen, next);
        }
    }
    candidate *mover = level > 0 ? worst_of(search, level, true, true, chosen) : NULL;
    if (mover != NULL && seeks_period(search) &&
        mover->score.period_move > search->space->period_tolerance) {
        g_ptr_array_add(chosen, mover);
    }
    return chosen;
}

static pco_status run_level(strategy_search *search, uint32_t level, trial_runner *runner,
                            pco_error *error)
{
    g_autoptr(GPtrArray) chosen = choose(search, level);
    g_autoptr(GArray) trials = trials_new();
    const uint32_t before = level > 0 ? RUNS_AT[level - 1] : 0;
    const uint32_t runs = RUNS_AT[level] - before;
    for (uint32_t index = 0; index < chosen->len; index++) {
        candidate *next = g_ptr_array_index(chosen, index);
        const uint64_t first = search->first_run + (level > 0 ? before : next->own_run);
        trials_add(trials, next->score.scenario, first, first + runs, next);
    }
    const pco_status status = strategy_trials_run(search->space, runner, trials, error);
    for (uint32_t index = 0; index < trials->len; index++) {
        const trial *done = &g_array_index(trials, trial, index);
        /* A stop keeps the candidates whose runs all ended. */
        if (!g_array_index(trials, trial, index - index % runs + runs - 1).is_done) {
            break;
        }
        candidate *next = done->user;
        next->harm_sum +=
            (level == 0 ? FIRST_WEIGHT : 1) * strategy_harm(search->space, &done->result);
        next->period_sum += period_of(&done->result);
        next->is_unsuitable |= done->is_unsuitable && level == 0;
        next->levels = level + 1;
        next->score.harm = next->harm_at[level] =
            next->harm_sum / (RUNS_AT[level] - 1 + FIRST_WEIGHT);
        next->score.period_move =
            period_move(next->period_sum / RUNS_AT[level], search->unharmed_period);
    }
    return status;
}

pco_status strategy_search_round(strategy_search *search, trial_runner *runner, pco_error *error)
{
    propose(search);
    for (uint32_t level = 0; level < search->levels; level++) {
        TRY(run_level(search, level, runner, error));
    }
    return PCO_OK;
}
