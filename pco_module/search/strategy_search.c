/* Successive halving, over attackers, their values and their places.
 *
 * The harm of a strategy differs widely from run to run, so one run says little, and ten runs for
 * every strategy would cost too much. Each round therefore has three levels. It gives 24 new
 * strategies one run each. The four worst of all that have had one run get two more, and the worst
 * of all that have had three gets seven more. Only a strategy that has had ten runs is reported, so
 * that it cannot owe its place to luck.
 *
 * Half of the new strategies are drawn afresh, taking the attackers in turn. The other half are
 * small changes to the six worst so far. All strategies meet the same runs, which makes their harms
 * comparable. The exception is the first run of a fresh one, which is a run of its own: some
 * attacks do harm in only one run of ten, and would never be seen on a single shared run.
 *
 * An attack can also drag the whole network to another period without parting its nodes, which the
 * goal does not show. While no such attack is known, the strategy that shifts the period most is
 * one of the parents, and goes up a level if the period moved in most of its runs. */
#include "search/attack.h"

#include "base/error.h"
#include "base/sort.h"
#include "study/ranking.h"

#include <math.h>
#include <stdlib.h>

enum { LEVELS = 3, NEW_STRATEGIES = 24, PARENTS = 6, DRAWS_FOR_EACH = 4 };
static const uint32_t RUNS_AT[LEVELS] = {1, 3, 10};
static const uint32_t PROMOTED_TO[LEVELS] = {UINT32_MAX, 4, 1};

/* The last level is only for a strategy that does at least this share of the worst one's harm. */
static const double NEAR = 0.9;

/* A strategy is promoted for its first run, so that run flatters it, and counts for less. */
static const double FIRST_WEIGHT = 0.25;

typedef struct {
    strategy_score score;
    uint32_t levels;  /* that it has been through */
    uint64_t own_run; /* its first, counted from the search's first */
    double harm_at[LEVELS];
    double harm_sum;
    double shift_sum;
    uint32_t moved_runs; /* in which the period moved */
    bool is_unsuitable;
} candidate;

struct strategy_search {
    const attack_space *space;
    const pco_scenario *scenario;
    uint64_t first_run;
    uint32_t levels;
    rng random;
    GPtrArray *candidates;
    GHashTable *known;  /* a key for each, so that none is tried twice */
    uint32_t *drawn;    /* how many fresh ones each kind has had */
    uint32_t next_kind; /* fresh ones take the kinds in turn */
};

static void candidate_free(void *memory)
{
    attack_free(((candidate *)memory)->score.attack);
    g_free(memory);
}

strategy_search *strategy_search_new(const attack_space *space, const pco_scenario *scenario,
                                     bool is_fitted)
{
    const pco_plan_info *info = &space->network->info;
    strategy_search *search = g_new(strategy_search, 1);
    *search =
        (strategy_search){.space = space,
                          .scenario = scenario,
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

/* Takes over `made`. Returns false if it is known already. */
static bool add(strategy_search *search, attack *made, bool is_fresh)
{
    qsort(made->nodes, made->count, sizeof *made->nodes, nodes_rising);
    GString *key = tunables_key(&made->kind->tunables, &made->point, search->scenario);
    g_string_append(key, made->kind->attacker->name);
    for (uint32_t member = 0; member < made->count; member++) {
        g_string_append_printf(key, " %u", made->nodes[member]);
    }
    if (!g_hash_table_add(search->known, g_string_free(key, false))) {
        attack_free(made);
        return false;
    }
    candidate *next = g_new0(candidate, 1);
    next->score.attack = made;
    next->own_run =
        is_fresh && search->levels > 1 ? RUNS_AT[LEVELS - 1] + search->candidates->len : 0;
    g_ptr_array_add(search->candidates, next);
    return true;
}

void strategy_search_suggest(strategy_search *search, const attack *found)
{
    add(search, attack_copy(found), false);
}

static bool has_interval(const attacker_kind *kind)
{
    for (uint32_t index = 0; index < kind->tunables.count; index++) {
        if (!tunable_is_listed(&kind->tunables.items[index])) {
            return true;
        }
    }
    return false;
}

/* An attacker with no interval of values to cover gets a fifth of its turns. Such an attacker
 * works out its own times, so its runs are also the slowest. */
static bool gets_turn(strategy_search *search, const attacker_kind *kind)
{
    return has_interval(kind) || rng_one_in(&search->random, 5);
}

/* The first strategy of each kind has the attacker's defaults. */
static attack *draw_fresh(strategy_search *search)
{
    const attack_space *space = search->space;
    uint32_t kind = 0;
    do {
        kind = search->next_kind++ % space->kinds->len;
    } while (search->drawn[kind] > 0 && !gets_turn(search, space->kinds->pdata[kind]));
    attack *made = attack_new(space, space->kinds->pdata[kind], space->count);
    const uint32_t number = search->drawn[kind]++;
    made->point = number == 0 ? tunables_at_defaults()
                              : tunables_draw(&made->kind->tunables, number, &search->random);
    if (!space->keeps_places) {
        const placement how =
            number == 0 ? PLACE_ON_WEAKEST : (placement)rng_below(&search->random, PLACEMENTS);
        attack_place(made, how, &search->random);
    }
    return made;
}

static attack *vary(strategy_search *search, const attack *parent)
{
    rng *random = &search->random;
    attack *child = attack_copy(parent);
    if (search->space->keeps_places || !rng_one_in(random, has_interval(child->kind) ? 3 : 1)) {
        child->point = tunables_vary(&child->kind->tunables, child->point, random);
    } else if (rng_one_in(random, 2)) {
        attack_move_member(child, random);
    } else {
        attack_place(child, (placement)rng_below(random, PLACEMENTS), random);
    }
    return child;
}

static bool moves_period(const candidate *self)
{
    return self != NULL && period_moved_in_most(self->moved_runs, RUNS_AT[self->levels - 1]);
}

typedef enum { BY_HARM, BY_PERIOD } ordering;

/* The worst of the usable candidates that have been through `least` to `most` levels, and are not
 * among the `skipped`. By the period, any that moves it is worse than all that do not. */
static candidate *worst_of(const strategy_search *search, uint32_t least, uint32_t most,
                           ordering order, GPtrArray *skipped)
{
    candidate *worst = NULL;
    double highest = -HUGE_VAL;
    for (uint32_t index = 0; index < search->candidates->len; index++) {
        candidate *next = search->candidates->pdata[index];
        if (next->levels < least || next->levels > most || next->is_unsuitable ||
            next->score.attack->kind->failure.status != PCO_OK) {
            continue;
        }
        const double value = order == BY_HARM
                                 ? next->score.harm
                                 : moves_period(next) + next->shift_sum / RUNS_AT[next->levels - 1];
        if (value > highest && (skipped == NULL || !g_ptr_array_find(skipped, next, NULL))) {
            worst = next;
            highest = value;
        }
    }
    return worst;
}

const strategy_score *strategy_search_worst(const strategy_search *search)
{
    const candidate *worst = NULL;
    for (uint32_t levels = search->levels; worst == NULL && levels > 0; levels--) {
        worst = worst_of(search, levels, levels, BY_HARM, NULL);
    }
    return worst != NULL ? &worst->score : NULL;
}

const strategy_score *strategy_search_period_mover(const strategy_search *search)
{
    const candidate *mover = worst_of(search, search->levels, LEVELS, BY_PERIOD, NULL);
    return moves_period(mover) ? &mover->score : NULL;
}

static bool seeks_period(const strategy_search *search)
{
    return search->space->seeks_moved_period && strategy_search_period_mover(search) == NULL;
}

static void propose(strategy_search *search)
{
    g_autoptr(GPtrArray) parents = g_ptr_array_new();
    for (uint32_t index = 0; index < PARENTS; index++) {
        /* Half of the parents must have had three runs, as the worst single runs are often luck. */
        const uint32_t least = index % 2 == 0 ? MIN(2, search->levels) : 1;
        const ordering order = index == 3 && seeks_period(search) ? BY_PERIOD : BY_HARM;
        candidate *parent = worst_of(search, least, LEVELS, order, parents);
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
            const candidate *parent = parents->pdata[rng_low(&search->random, parents->len)];
            added += gets_turn(search, parent->score.attack->kind) &&
                     add(search, vary(search, parent->score.attack), false);
        }
    }
}

/* The candidates that go through `level` next. */
static GPtrArray *choose(const strategy_search *search, uint32_t level)
{
    GPtrArray *chosen = g_ptr_array_new();
    const candidate *leader =
        level == LEVELS - 1 ? worst_of(search, LEVELS, LEVELS, BY_HARM, NULL) : NULL;
    const double least =
        leader == NULL ? -HUGE_VAL
                       : harm_times(fmin(leader->harm_at[level - 1], leader->score.harm), NEAR);
    candidate *next = NULL;
    while (chosen->len < PROMOTED_TO[level] &&
           (next = worst_of(search, level, level, BY_HARM, chosen)) != NULL &&
           next->score.harm >= least) {
        g_ptr_array_add(chosen, next);
    }
    candidate *mover = level > 0 ? worst_of(search, level, level, BY_PERIOD, chosen) : NULL;
    if (moves_period(mover) && seeks_period(search)) {
        g_ptr_array_add(chosen, mover);
    }
    return chosen;
}

static pco_status run_level(strategy_search *search, uint32_t level, search_budget *budget,
                            pco_error *error)
{
    g_autoptr(GPtrArray) chosen = choose(search, level);
    g_autoptr(GArray) trials = trials_new();
    const uint32_t before = level > 0 ? RUNS_AT[level - 1] : 0;
    const uint32_t runs = RUNS_AT[level] - before;
    for (uint32_t index = 0; index < chosen->len; index++) {
        candidate *next = chosen->pdata[index];
        const uint64_t first = search->first_run + (level > 0 ? before : next->own_run);
        trials_add(trials, search->scenario, next->score.attack, first, first + runs, next);
    }
    const pco_status status = trials_run(budget, trials, false, error);
    for (uint32_t index = 0; index < trials->len; index++) {
        const trial *done = &g_array_index(trials, trial, index);
        /* If the batch was cut short, only the candidates whose runs all ended count. */
        if (!g_array_index(trials, trial, index - index % runs + runs - 1).is_done) {
            break;
        }
        candidate *next = done->user;
        next->harm_sum += (level == 0 ? FIRST_WEIGHT : 1) * trial_harm(done, search->space);
        next->shift_sum += fmin(done->period_shift, 1); /* nodes that never fire count as 1 */
        next->moved_runs += done->result.period_moved;
        next->is_unsuitable |= done->is_unsuitable && level == 0;
        next->levels = level + 1;
        next->score.harm = next->harm_at[level] =
            next->harm_sum / (RUNS_AT[level] - 1 + FIRST_WEIGHT);
    }
    return status;
}

pco_status strategy_search_round(strategy_search *search, search_budget *budget, pco_error *error)
{
    propose(search);
    for (uint32_t level = 0; level < MIN(search->levels, LEVELS); level++) {
        TRY(run_level(search, level, budget, error));
    }
    return PCO_OK;
}
