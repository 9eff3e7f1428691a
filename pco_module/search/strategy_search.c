/* Successive halving, over attackers, their values and their places.
 *
 * The harm of a strategy differs widely from run to run, so one run says little, and ten runs for
 * every strategy would cost too much. Each round therefore has three levels. It gives 24 new
 * strategies one run each. The four worst of all that have had one run get two more, and the worst
 * of all that have had three gets seven more. Only a strategy that has had ten runs is reported, so
 * that it cannot owe its place to luck.
 *
 * The first round begins with the cheap and obvious: silence, and each attacker's time at the edge
 * of a quarter period. Otherwise half of the new strategies are drawn afresh, taking the attackers
 * in turn. The other half are small changes to the six worst so far. All strategies meet the same
 * runs, which makes their harms comparable. The exception is the first run of a fresh one, which is
 * a run of its own: some attacks do harm in only one run of ten, and would never be seen on a
 * single shared run.
 *
 * An attack can also drag the whole network to another period without parting its nodes, which the
 * goal does not show. While no such attack is known, the strategy that shifts the period most is
 * one of the parents, and goes up a level if the period moved in most of its runs. An attack that
 * throws the phases, though the firings recover, is one step from a breach, so it is a parent too.
 */
#include "search/trials.h"

#include "base/error.h"
#include "base/sort.h"
#include "study/ranking.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEVELS = 3, NEW_STRATEGIES = 24, PARENTS = 6, DRAWS_FOR_EACH = 4, FIRST_SILENCES = 4 };
static const uint32_t RUNS_AT[LEVELS] = {1, 3, 10};
static const uint32_t PROMOTED_TO[LEVELS] = {UINT32_MAX, 4, 1};

/* Where no runs are set apart for judging, the search takes them from this one on. */
static const uint64_t FIRST_RUN = UINT64_C(1) << 32U;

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
    bool is_unsuitable;
} candidate;

struct strategy_search {
    const attack_space *space;
    const pco_scenario *scenario;
    const trial_span *span;
    uint64_t first_run;
    uint32_t levels;
    uint32_t rounds;
    bool has_failure; /* where the space seeks one */
    rng random;
    GPtrArray *candidates;
    GHashTable *known;  /* the same by a key, so that none is tried twice */
    uint32_t *drawn;    /* how many fresh ones each kind has had */
    uint32_t next_kind; /* fresh ones take the kinds in turn */
};

static void candidate_free(void *memory)
{
    attack_free(((candidate *)memory)->score.attack);
    g_free(memory);
}

strategy_search *strategy_search_new(const attack_space *space, const pco_scenario *scenario,
                                     const trial_span *span, bool is_fitted)
{
    const pco_plan_info *info = &space->network->info;
    strategy_search *search = g_new(strategy_search, 1);
    *search =
        (strategy_search){.space = space,
                          .scenario = scenario,
                          .span = span,
                          .first_run = is_fitted                 ? info->run
                                       : space->judging_runs > 0 ? 0
                                                                 : FIRST_RUN,
                          .levels = is_fitted ? 1 : LEVELS,
                          .random = rng_for(info->seed, FIRST_RUN),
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

/* Takes over `made`, unless it is known already. */
static candidate *find_or_add(strategy_search *search, attack *made, bool is_fresh)
{
    qsort(made->nodes, made->count, sizeof *made->nodes, nodes_rising);
    g_autoptr(GString) key = tunables_key(&made->kind->tunables, &made->point, search->scenario);
    g_string_append(key, made->kind->attacker->name);
    for (uint32_t member = 0; member < made->count; member++) {
        g_string_append_printf(key, " %u", made->nodes[member]);
    }
    candidate *next = g_hash_table_lookup(search->known, key->str);
    if (next != NULL) {
        attack_free(made);
        return next;
    }
    next = g_new0(candidate, 1);
    next->score.attack = made;
    next->own_run =
        is_fresh && search->levels > 1 ? RUNS_AT[LEVELS - 1] + search->candidates->len : 0;
    g_ptr_array_add(search->candidates, next);
    g_hash_table_insert(search->known, g_strdup(key->str), next);
    return next;
}

void strategy_search_suggest(strategy_search *search, const attack *found)
{
    find_or_add(search, attack_copy(found), false);
}

void strategy_search_tell(strategy_search *search, const trial *done)
{
    candidate *known = find_or_add(search, attack_copy(done->attack), false);
    trial_tally *seen = &known->score.seen;
    seen->arc = fmax(seen->arc, done->has_started ? done->result.peak_arc : 0);
    if (trial_failed(done) && seen->failures == 0) {
        tally_add(seen, done, search->space);
        seen->worst.attack = known->score.attack;
        search->has_failure = true;
    }
}

static void add_on_weak_spot(strategy_search *search, attacker_kind *kind, tunable_point point,
                             uint32_t spot)
{
    attack *made = attack_new(search->space, kind, search->space->count);
    made->point = point;
    if (!search->space->keeps_places) {
        attack_place_on_weak_spot(made, spot, &search->random);
    }
    find_or_add(search, made, true);
}

void strategy_search_silence(strategy_search *search, uint32_t spots)
{
    const attack_space *space = search->space;
    for (uint32_t index = 0; index < space->kinds->len; index++) {
        attacker_kind *kind = space->kinds->pdata[index];
        const bool is_silent = strcmp(kind->attacker->name, "silent") == 0;
        for (uint32_t spot = 0; is_silent && spot < MIN(spots, space->network->info.nodes);
             spot++) {
            add_on_weak_spot(search, kind, tunables_at_defaults(), spot);
        }
    }
}

/* Within the scatter of the delay, a pulse comes before the firing of some victims and after that
 * of others. */
static int32_t hair_of(const attack_space *space)
{
    const pco_ticks scatter = space->network->delay_horizon - space->network->delay_min;
    return (int32_t)CLAMP(0.8 * pco_to_periods(scatter) * MILLION, 1, MILLION / 8.0);
}

attack *attack_draw_cheap(const attack_space *space, rng *random)
{
    enum { EDGES = 32, TRIES = 64 };
    for (uint32_t tried = 0; tried < TRIES; tried++) {
        attacker_kind *kind = space->kinds->pdata[rng_below(random, space->kinds->len)];
        const uint32_t number = rng_below(random, EDGES);
        tunable_point point;
        /* An attacker comes as often as it has edges, and a few times more with other values. */
        if (kind->is_slow || kind->failure.status != PCO_OK ||
            (!tunables_at_edge(&kind->tunables, number, hair_of(space), &point) &&
             number < EDGES - EDGES / 8)) {
            continue;
        }
        attack *made = attack_new(space, kind, space->count);
        made->point = number < EDGES - EDGES / 8
                          ? point
                          : tunables_draw(&kind->tunables, rng_below(random, MILLION), random);
        if (!space->keeps_places) {
            attack_place(made, (placement)rng_below(random, PLACEMENTS), random);
        }
        return made;
    }
    return NULL;
}

static void propose_edges(strategy_search *search)
{
    const GPtrArray *kinds = search->space->kinds;
    for (uint32_t edge = 0, any = 1; any > 0; edge++) {
        any = 0;
        for (uint32_t index = 0; index < kinds->len; index++) {
            attacker_kind *kind = kinds->pdata[index];
            tunable_point point;
            if (kind->has_interval &&
                tunables_at_edge(&kind->tunables, edge, hair_of(search->space), &point)) {
                add_on_weak_spot(search, kind, point, search->candidates->len);
                any++;
            }
        }
        strategy_search_silence(search, MIN(edge, FIRST_SILENCES));
    }
}

/* An attacker with no interval of values to cover gets a fifth of its turns. Once the rule is known
 * to fail, a slow one gets none. */
static bool gets_turn(strategy_search *search, const attacker_kind *kind)
{
    return kind->has_interval ||
           (rng_one_in(&search->random, 5) && !(kind->is_slow && search->has_failure));
}

/* The first strategy of each kind has the attacker's defaults. */
static attack *draw_fresh(strategy_search *search)
{
    const attack_space *space = search->space;
    uint32_t kind = search->next_kind++ % space->kinds->len;
    for (uint32_t left = space->kinds->len;
         left > 0 && (search->drawn[kind] > 0 || search->has_failure) &&
         !gets_turn(search, space->kinds->pdata[kind]);
         left--) {
        kind = search->next_kind++ % space->kinds->len;
    }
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
    if (search->space->keeps_places || !rng_one_in(random, child->kind->has_interval ? 3 : 1)) {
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
    return self != NULL && period_moved_in_most(self->score.seen.moved_runs, self->score.seen.runs);
}

typedef enum { BY_HARM, BY_PHASE, BY_PERIOD } ordering;

/* By the period, any that moves it is worse than all that do not. */
static double value_of(const candidate *self, ordering order)
{
    const strategy_score *score = &self->score;
    return order == BY_HARM    ? score->harm
           : order == BY_PHASE ? score->seen.arc
                               : moves_period(self) + self->shift_sum / score->seen.runs;
}

static bool breaks(const strategy_search *search, const candidate *self)
{
    return search->space->seeks_failure && self->score.seen.failures > 0;
}

/* The worst of the usable candidates that have been through `least` to `most` levels, and are not
 * among the `skipped`. */
static candidate *worst_of(const strategy_search *search, uint32_t least, uint32_t most,
                           ordering order, GPtrArray *skipped)
{
    candidate *worst = NULL;
    for (uint32_t index = 0; index < search->candidates->len; index++) {
        candidate *next = search->candidates->pdata[index];
        if (next->levels < least || next->levels > most || next->is_unsuitable ||
            next->score.attack->kind->failure.status != PCO_OK) {
            continue;
        }
        const bool is_worse =
            worst == NULL || (order == BY_HARM && breaks(search, next) != breaks(search, worst)
                                  ? breaks(search, next)
                                  : value_of(next, order) > value_of(worst, order));
        if (is_worse && (skipped == NULL || !g_ptr_array_find(skipped, next, NULL))) {
            worst = next;
        }
    }
    return worst;
}

const strategy_score *strategy_search_worst(const strategy_search *search)
{
    const candidate *worst = NULL;
    for (uint32_t levels = search->levels + 1; levels-- > 0;) {
        const candidate *next = worst_of(search, levels, levels, BY_HARM, NULL);
        if (worst == NULL || (next != NULL && breaks(search, next) && !breaks(search, worst))) {
            worst = next;
        }
    }
    return worst != NULL ? &worst->score : NULL;
}

const strategy_score *strategy_search_phase_thrower(const strategy_search *search)
{
    const candidate *thrower = worst_of(search, 0, LEVELS, BY_PHASE, NULL);
    return thrower != NULL ? &thrower->score : NULL;
}

/* A score is the first member of its candidate. Half of the harmful ones must have had three runs,
 * as the worst single runs are often luck. */
GPtrArray *strategy_search_leaders(const strategy_search *search, uint32_t count)
{
    GPtrArray *leaders = g_ptr_array_new();
    for (uint32_t index = 0; index < count; index++) {
        const uint32_t least = index % 3 == 0 ? MIN(2, search->levels) : 1;
        const bool by_phase = index % 3 == 2 && search->span != NULL;
        candidate *next = worst_of(search, least, LEVELS, by_phase ? BY_PHASE : BY_HARM, leaders);
        if (next != NULL) {
            g_ptr_array_add(leaders, next);
        }
    }
    return leaders;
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

static void propose(strategy_search *search, uint32_t count)
{
    g_autoptr(GPtrArray) parents = strategy_search_leaders(search, PARENTS);
    candidate *mover = worst_of(search, 1, LEVELS, BY_PERIOD, parents);
    if (mover != NULL && seeks_period(search)) {
        g_ptr_array_insert(parents, (int)parents->len / 2, mover);
    }
    const uint32_t end = search->candidates->len + count;
    for (uint32_t draw = 0; search->candidates->len < end && draw < DRAWS_FOR_EACH * NEW_STRATEGIES;
         draw++) {
        if (parents->len == 0 || search->rounds == 1 || draw % 2 == 0) {
            find_or_add(search, draw_fresh(search), true);
            continue;
        }
        const candidate *parent = parents->pdata[rng_low(&search->random, parents->len)];
        if (gets_turn(search, parent->score.attack->kind)) {
            find_or_add(search, vary(search, parent->score.attack), false);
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
           (next->score.harm >= least || breaks(search, next))) {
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
    trial first = {.scenario = search->scenario,
                   .span = search->span != NULL ? *search->span : (trial_span){0},
                   .ends_batch = search->space->seeks_failure && !search->has_failure};
    /* More time would only show the same failure again. */
    first.span.patience = search->has_failure ? 0 : first.span.patience;
    for (uint32_t index = 0; index < chosen->len; index++) {
        const candidate *next = first.user = chosen->pdata[index];
        first.attack = next->score.attack;
        first.run = search->first_run + (level > 0 ? before : next->own_run);
        if (level > 0 || !(first.attack->kind->is_slow && search->has_failure)) {
            trials_add(trials, first, runs, search->space->judging_runs);
        }
    }
    const pco_status status = trials_run(budget, trials, search->space->goal, false, error);
    for (uint32_t index = 0; index < trials->len; index++) {
        const trial *done = &g_array_index(trials, trial, index);
        candidate *next = done->user;
        tally_add(&next->score.seen, done, search->space);
        next->harm_sum += (level == 0 ? FIRST_WEIGHT : 1) * trial_harm(done, search->space);
        next->shift_sum += fmin(done->period_shift, 1); /* nodes that never fire count as 1 */
        next->is_unsuitable |= done->is_unsuitable && level == 0;
        next->levels = level + 1;
        next->score.harm = next->harm_at[level] =
            next->harm_sum / (next->score.seen.runs - 1 + FIRST_WEIGHT);
        search->has_failure |= breaks(search, next) && !next->is_unsuitable;
    }
    return status;
}

pco_status strategy_search_round(strategy_search *search, search_budget *budget, pco_error *error)
{
    const bool had_failure = search->has_failure;
    const bool is_first = search->rounds++ == 0;
    if (is_first) {
        propose_edges(search);
    }
    propose(search, is_first ? search->space->kinds->len : NEW_STRATEGIES);
    for (uint32_t level = 0;
         level < MIN(search->levels, LEVELS) && search->has_failure == had_failure; level++) {
        TRY(run_level(search, level, budget, error));
    }
    return PCO_OK;
}
