/* The course of a comparison: rounds of tuning and attack, the judging runs, and the ranking. */
#include "base/error.h"
#include "compare/compare.h"
#include "study/ranking.h"

#include <math.h>

enum { LEAST_ROUNDS = 3, RUNS_AFTER_STOP = 10 };

/* Deliveries in a run of the paper's network. A larger one gets fewer rounds by default. */
static const double USUAL_WORK = 30000;

/* Shares of the search, after which no new setting joins, and the chosen one stays. */
static const double EXPLORING = 0.4;
static const double CHOOSING = 0.65;

/* A worst attack takes longer to run than the average one that is tried. */
static const double JUDGING_COST = 1.5;

typedef struct {
    pco_compare *compare;
    int64_t started; /* microseconds */
    uint32_t rounds; /* that are planned; 0 under a budget */
    double turns;    /* rounds done, with a fraction for the rules that have had the next */
    double share;    /* of all the work, as last shown */
    bool is_judging;
} progress;

static double seconds_spent(const progress *state)
{
    return (double)(g_get_monotonic_time() - state->started) / G_USEC_PER_SEC;
}

static double judging_runs(const pco_compare *compare)
{
    double runs = 0;
    for (uint32_t index = 0; index < compare->entrants->len; index++) {
        const compared_rule *entrant = g_ptr_array_index(compare->entrants, index);
        runs += entrant->objection == NULL ? (double)compare->runs : 0;
    }
    return compare->space.count > 0 ? 2 * runs : runs;
}

/* Of the search alone. It may pass 1. */
static double share_searched(const progress *state)
{
    const pco_compare *compare = state->compare;
    const double runs = (double)compare->runner.runs;
    double share = state->rounds > 0 ? state->turns / state->rounds : 0;
    if (compare->run_limit > 0) {
        share = fmax(share, runs / (double)compare->run_limit);
    }
    if (compare->time_limit > 0 && runs > 0) {
        const double judging = JUDGING_COST * judging_runs(compare) * seconds_spent(state) / runs;
        share = fmax(share, seconds_spent(state) / fmax(compare->time_limit - judging, 1e-3));
    }
    return share;
}

static bool tick(void *user)
{
    progress *state = user;
    pco_compare *compare = state->compare;
    pco_ranking *ranking = &compare->ranking;
    const double runs = (double)compare->runner.runs;
    const double searched = (double)ranking->search_runs;
    const double planned =
        state->is_judging ? searched : runs / CLAMP(share_searched(state), 1e-3, 1);
    state->share = fmax(state->share, fmin(runs / (planned + judging_runs(compare) + 1), 1));
    if (ranking->was_stopped || compare->progress == NULL) {
        return true;
    }
    ranking->was_stopped = !compare->progress(state->share, compare->user);
    return !ranking->was_stopped;
}

/* A rule's own failure becomes its objection. */
static pco_status settle(compared_rule *entrant, pco_status status, const pco_error *failure,
                         pco_error *error)
{
    if (status == PCO_STOPPED) {
        return error_set(error, status, "the comparison was stopped");
    }
    if (status != PCO_OK && entrant->tuning.runner->lacks_workers) {
        return error_set(error, status, "%s", failure->message);
    }
    if (status != PCO_OK) {
        compared_rule_object(entrant, "%s", failure->message);
    }
    return PCO_OK;
}

static pco_status run_round(progress *state, tuning_stage stage, pco_error *error)
{
    pco_compare *compare = state->compare;
    for (uint32_t index = 0; index < compare->entrants->len; index++) {
        compared_rule *entrant = g_ptr_array_index(compare->entrants, index);
        pco_error failure = {0};
        if (entrant->objection == NULL) {
            TRY(settle(entrant, tuning_round(&entrant->tuning, stage, &failure), &failure, error));
        }
        state->turns = compare->ranking.rounds + (index + 1.0) / compare->entrants->len;
    }
    return PCO_OK;
}

static uint32_t usual_rounds(const pco_plan_info *info)
{
    const double work = (double)info->links * pco_to_periods(info->duration);
    const double rounds = STRATEGY_USUAL_ROUNDS * sqrt(USUAL_WORK / fmax(work, USUAL_WORK));
    return (uint32_t)fmax(rounds, LEAST_ROUNDS);
}

static bool tunes_any(const pco_compare *compare)
{
    for (uint32_t index = 0; index < compare->entrants->len; index++) {
        if (((const compared_rule *)compare->entrants->pdata[index])->tuning.tunables.count > 0) {
            return true;
        }
    }
    return false;
}

static pco_status search(progress *state, pco_error *error)
{
    pco_compare *compare = state->compare;
    if (compare->run_limit == 0 && !(compare->time_limit > 0)) {
        state->rounds = usual_rounds(pco_plan_describe(compare->network));
    }
    /* The first choice of a setting is made before any attack is known. */
    const uint32_t least = compare->space.count > 0 && tunes_any(compare) ? 2 : 1;
    for (double share = 0;;) {
        const uint64_t runs = compare->runner.runs;
        const double before = share;
        const tuning_stage stage = share < EXPLORING || compare->ranking.rounds < least
                                       ? STAGE_EXPLORE
                                   : share < CHOOSING ? STAGE_CHOOSE
                                                      : STAGE_ATTACK;
        TRY(run_round(state, stage, error));
        compare->ranking.rounds++;
        share = share_searched(state);
        const bool is_spent = share + (share - before) > 1 + 1e-9 || compare->runner.runs == runs;
        if (is_spent && compare->ranking.rounds >= least) {
            return stage == STAGE_ATTACK ? PCO_OK : run_round(state, STAGE_LAST_CHOICE, error);
        }
    }
}

static pco_status judge_all(pco_compare *compare, uint64_t runs, pco_error *error)
{
    compare->ranking.runs = runs;
    for (uint32_t index = 0; index < compare->entrants->len; index++) {
        compared_rule *entrant = g_ptr_array_index(compare->entrants, index);
        pco_error failure = {0};
        if (entrant->objection == NULL) {
            TRY(settle(entrant, judge_rule(entrant, runs, &failure), &failure, error));
        }
    }
    return PCO_OK;
}

static void rank_all(pco_compare *compare)
{
    const uint64_t runs = compare->ranking.runs;
    g_autofree ranked_entry *entries = g_new(ranked_entry, compare->entrants->len);
    g_autofree double *values = g_new(double, compare->entrants->len *runs);
    uint32_t count = 0;
    for (uint32_t index = 0; index < compare->entrants->len; index++) {
        pco_ranked_rule *rule = &((compared_rule *)compare->entrants->pdata[index])->shown;
        if (rule->objection != NULL) {
            g_ptr_array_add(compare->ranked, rule);
            continue;
        }
        const pco_judged_runs *judged = rule->attacked != NULL ? rule->attacked : rule->quiet;
        for (uint64_t run = 0; run < runs; run++) {
            values[count * runs + run] = pco_field_value(compare->field, judged->results[run]);
        }
        entries[count] = (ranked_entry){.name = rule->rule->name,
                                        .values = &values[count * runs],
                                        .tier = rule->period_moved != NULL,
                                        .user = rule};
        count++;
    }
    rank_entries(
        entries, count, runs,
        ranking_floor(compare->field, pco_plan_describe(compare->network)->period_seconds));
    compare->ranking.ranked_count = count;
    for (uint32_t index = 0; index < count; index++) {
        ((pco_ranked_rule *)entries[index].user)->rank = entries[index].rank;
        g_ptr_array_insert(compare->ranked, (int)index, entries[index].user);
    }
}

static void conclude(pco_compare *compare)
{
    compare->ranked = g_ptr_array_new();
    rank_all(compare);
    for (uint32_t index = 0; index < compare->space.kinds->len; index++) {
        const attacker_kind *kind = strategy_kind(&compare->space, index);
        if (kind->failure != NULL) {
            g_ptr_array_add(compare->warnings,
                            g_strdup_printf("the attacker '%s' is left out: %s",
                                            kind->attacker->name, kind->failure));
        }
    }
    g_ptr_array_add(compare->warnings, NULL);
    pco_ranking *ranking = &compare->ranking;
    ranking->rules = (const pco_ranked_rule *const *)compare->ranked->pdata;
    ranking->rule_count = compare->ranked->len;
    ranking->warnings = (const char *const *)compare->warnings->pdata;
}

pco_status pco_compare_run(pco_compare *compare, const pco_ranking **ranking, pco_error *error)
{
    REQUIRE(compare != NULL && ranking != NULL, error);
    *ranking = NULL;
    TRY(pco_compare_check(compare, NULL, error));
    progress state = {.compare = compare, .started = g_get_monotonic_time()};
    compare->runner = (trial_runner){.jobs = compare->jobs, .tick = tick, .user = &state};
    compare->ranking = (pco_ranking){.attackers = compare->space.count,
                                     .field = compare->field,
                                     .network = compare->network,
                                     .period_tolerance = compare->space.period_tolerance};
    pco_status status = search(&state, error);
    compare->ranking.search_runs = compare->runner.runs;
    state.is_judging = true;
    if (status == PCO_OK) {
        status = judge_all(compare, compare->runs, error);
    }
    if (status == PCO_STOPPED) {
        TRY(judge_all(compare, MIN(compare->runs, RUNS_AFTER_STOP), error));
    } else {
        TRY(status);
    }
    conclude(compare);
    *ranking = &compare->ranking;
    return status;
}
