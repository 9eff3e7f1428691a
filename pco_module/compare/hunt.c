/* The hunt for a rare failure. Short runs have shown which attacks do most harm, and which throw
 * the phases although the firings recover. Those now get long runs, in stages with ever fewer
 * attacks and more runs. The runs are among those that judge the rule, so that whatever the hunt
 * finds shows in the ranking. The first failure ends it. */
#include "compare/compare.h"

#include "base/error.h"
#include "base/sort.h"
#include "study/ranking.h"

#include <math.h>

enum { MOST_QUARRIES = 12, START_WINDOW = 8 };

static const struct {
    uint32_t by_harm;
    uint32_t by_phase;
    uint32_t runs;
} STAGES[] = {{MOST_QUARRIES, 0, 1}, {3, 2, 3}, {1, 1, 10}};

/* A slow attacker gets a shorter window, and must do clearly more harm to lead. */
static const double SLOW_WINDOW = 0.25;
static const double SLOW_WEIGHT = 0.8;

typedef struct {
    const attack *attack;
    trial_tally seen;
    double score;
} quarry;

static int by_score(const void *one, const void *other, G_GNUC_UNUSED void *user)
{
    return SORT_ORDER(((const quarry *)other)->score, ((const quarry *)one)->score);
}

static int by_arc(const void *one, const void *other, G_GNUC_UNUSED void *user)
{
    return SORT_ORDER(((const quarry *)other)->seen.arc, ((const quarry *)one)->seen.arc);
}

/* The mean and the worst run both count, since the ranking shows both. */
static pco_status run_stage(rule_tuning *tuning, quarry *pack, uint32_t count, uint32_t runs,
                            pco_error *error)
{
    rule_setting *best = tuning->best;
    g_autoptr(GArray) trials = trials_new();
    for (quarry *each = pack; each < pack + count; each++) {
        trial first = {each->attack != NULL ? best->attacked.scenario : best->quiet.scenario,
                       each->attack,
                       each->seen.runs,
                       best->span,
                       true,
                       .user = each};
        first.span.patience = first.span.limit;
        first.span.window =
            fmax(ceil(tuning->exam->long_window * (attack_is_slow(each->attack) ? SLOW_WINDOW : 1)),
                 first.span.window);
        const uint32_t left = tuning->exam->runs - MIN(each->seen.runs, tuning->exam->runs);
        trials_add(trials, first, MIN(runs, left), 0);
    }
    TRY(trials_run(tuning->budget, trials, tuning->space->goal, false, error));
    for (uint32_t index = 0; index < trials->len; index++) {
        const trial *done = &g_array_index(trials, trial, index);
        quarry *each = done->user;
        tally_add(&each->seen, done, tuning->space);
        if (done->attack != NULL) {
            strategy_search_tell(best->search, done);
        }
        const double harm =
            each->seen.harm_sum / each->seen.runs + trial_harm(&each->seen.worst, tuning->space);
        each->score = trial_failed(done)
                          ? HUGE_VAL
                          : harm_times(harm, attack_is_slow(each->attack) ? SLOW_WEIGHT : 1);
    }
    g_qsort_with_data(pack, (int)count, sizeof *pack, by_score, NULL);
    return PCO_OK;
}

/* Some harm grows so slowly that no judging run would show it. So the worst run goes on for as long
 * as all the short ones together. If that brings news, the judging runs become as long. */
static pco_status run_on(rule_tuning *tuning, quarry *leader, pco_error *error)
{
    const exam *test = tuning->exam;
    trial longest = leader->seen.worst;
    longest.span.window = test->window * test->runs;
    if (test->keeps_window || test->is_fixed || attack_is_slow(leader->attack) ||
        trial_failed(&longest) || longest.span.window <= test->long_window) {
        return PCO_OK;
    }
    g_autoptr(GArray) trials = trials_new();
    trials_add(trials, longest, 1, 0);
    TRY(trials_run(tuning->budget, trials, tuning->space->goal, false, error));
    const trial *done = (const trial *)(void *)trials->data;
    const double usual = trial_harm(&leader->seen.worst, tuning->space);
    if (trials->len > 0 &&
        (trial_failed(done) ||
         (usual > ranking_noise(tuning->space->goal, tuning->space->network->info.period_seconds) &&
          trial_harm(done, tuning->space) > SURPRISE * usual))) {
        tuning->best->window = longest.span.window;
        leader->seen = (trial_tally){0};
        tally_add(&leader->seen, done, tuning->space);
    }
    return PCO_OK;
}

static int slowest_first(const void *one, const void *other)
{
    return SORT_ORDER(((const trial *)other)->needs, ((const trial *)one)->needs);
}

static pco_status run_starts(rule_tuning *tuning, GArray *trials, pco_error *error)
{
    TRY(trials_run(tuning->budget, trials, tuning->space->goal, false, error));
    if (trials->len > 0 && trial_failed(&g_array_index(trials, trial, trials->len - 1))) {
        strategy_search_tell(tuning->best->search, &g_array_index(trials, trial, trials->len - 1));
        tuning_learn(tuning, &strategy_search_worst(tuning->best->search)->seen);
    }
    return PCO_OK;
}

/* A start can fail in one of a hundred combinations of phases, places and lags. Starts are short,
 * so hundreds are tried, or fewer where the rule is slow to settle. A start that was held up is a
 * near miss, so the attacks of the slowest then meet every run. */
static pco_status try_starts(rule_tuning *tuning, pco_error *error)
{
    const exam *test = tuning->exam;
    trial first = {tuning->best->attacked.scenario, .span = tuning->best->span, .ends_batch = true};
    first.span.patience = first.span.limit;
    first.span.window = fmin(first.span.window, START_WINDOW);
    const double half =
        test->start_periods / 2 / (fmax(first.span.settling, 2 * START_WINDOW) + START_WINDOW);
    g_autoptr(GPtrArray) drawn = g_ptr_array_new_with_free_func((GDestroyNotify)attack_free);
    g_autoptr(GArray) trials = trials_new();
    for (; drawn->len < half; first.run++) {
        g_ptr_array_add(drawn, attack_draw_cheap(tuning->space, &tuning->random));
        first.attack = drawn->pdata[drawn->len - 1];
        trials_add(trials, first, first.attack != NULL ? 1 : 0, test->runs);
    }
    TRY(run_starts(tuning, trials, error));
    g_array_sort(trials, slowest_first);
    g_autoptr(GArray) again = trials_new();
    for (uint32_t index = 0;
         index < trials->len && again->len < half && !setting_fails(tuning->best); index++) {
        first.attack = g_array_index(trials, trial, index).attack;
        trials_add(again, first, test->runs, test->runs);
    }
    return run_starts(tuning, again, error);
}

pco_status hunt_failure(rule_tuning *tuning, pco_error *error)
{
    rule_setting *best = tuning->best;
    best->was_hunted = true;
    /* With no attackers, there is only the rule itself to follow. */
    quarry pack[MOST_QUARRIES] = {{.score = -HUGE_VAL}};
    uint32_t count = 1;
    if (tuning->space->count > 0) {
        budget_allow(tuning->budget, 0.2);
        TRY(try_starts(tuning, error));
        if (setting_fails(best)) {
            return PCO_OK;
        }
        budget_allow(tuning->budget, 0.35);
        g_autoptr(GPtrArray) leaders = strategy_search_leaders(best->search, MOST_QUARRIES);
        for (count = 0; count < leaders->len; count++) {
            pack[count] = (quarry){((const strategy_score *)leaders->pdata[count])->attack,
                                   .score = -HUGE_VAL};
        }
    }
    for (uint32_t stage = 0; stage < (tuning->space->count > 0 ? PCO_COUNT(STAGES) : 1) &&
                             count > 0 && pack->seen.failures == 0;
         stage++) {
        const uint32_t harmful = MIN(STAGES[stage].by_harm, count);
        g_qsort_with_data(pack + harmful, (int)(count - harmful), sizeof *pack, by_arc, NULL);
        count = MIN(harmful + STAGES[stage].by_phase, count);
        TRY(run_stage(tuning, pack, count, STAGES[stage].runs, error));
    }
    if (count > 0 && pack->seen.runs > 0) {
        quarry *cheap = pack + (count > 1 && attack_is_slow(pack->attack) &&
                                pack->seen.failures == 0 && pack[1].seen.runs > 0);
        TRY(run_on(tuning, cheap, error));
        const quarry *worst = best->window > 0 ? cheap : pack;
        best->worst = worst->attack;
        tuning_learn(tuning, &worst->seen);
    }
    return PCO_OK;
}
