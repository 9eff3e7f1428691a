/* The course of a comparison.
 *
 * It goes in rounds, and each round gives every rule one step of tuning and attack. Then each rule
 * settles on a setting and is judged. Every rule has an equal share of the budget, so a slow one
 * costs only itself. Time that a rule leaves goes to those that are judged after it. */
#include "compare/compare.h"

#include "base/error.h"

#include "base/words.h"
#include "study/ranking.h"

#include <math.h>

enum { LEAST_ROUNDS = 2, LEAST_RUNS_A_RULE = 60, RUNS_AFTER_STOP = 10, PERIODS_AFTER_STOP = 100 };

/* The shares of a rule's runs, and of its time, that the rounds take. */
static const double ROUNDS_RUNS = 0.7;
static const double ROUNDS_TIME = 0.35;

/* The share of the rounds after which no new setting joins. */
static const double EXPLORING = 0.5;

/* What each rule may spend; 0 for no limit. */
typedef struct {
    double runs;
    double time; /* microseconds */
} allowance;

/* A failure of a rule's runs takes that rule out of the comparison, which goes on. */
static pco_status settle(compared_rule *self, const pco_error *failure, pco_error *error)
{
    if (failure->status == PCO_STOPPED || self->tuning.budget->lacks_workers) {
        return error_copy(error, failure);
    }
    if (failure->status != PCO_OK) {
        compared_rule_forget(self);
        self->objection = g_strdup(failure->message);
    }
    return PCO_OK;
}

static pco_status take_step(rule_tuning *tuning, bool explores, pco_error *error)
{
    rule_setting *before = tuning->best;
    budget_allow(tuning->budget, 0.5);
    TRY(explores || (tuning->space->count == 0 && !setting_fails(before))
            ? tuning_explore(tuning, error)
            : tuning_choose(tuning, CHOOSE_PROMISING, error));
    budget_allow(tuning->budget, 1);
    const pco_status status = tuning->space->count > 0 && !setting_fails(tuning->best)
                                  ? tuning_attack(tuning, error)
                                  : PCO_OK;
    /* A setting whose search was cut short would look better than it is. */
    tuning->best = status != PCO_OK && before != NULL ? before : tuning->best;
    return status;
}

static double share_spent(const comparison *self, const compared_rule *rule, allowance each)
{
    return each.runs > 0 ? (double)rule->runs / floor(ROUNDS_RUNS * each.runs)
           : each.time > 0
               ? (double)rule->time / (ROUNDS_TIME * each.time)
               : fmax((double)self->rounds / self->exam.rounds,
                      self->rounds < LEAST_ROUNDS ? 0 : (double)rule->work / self->exam.work);
}

/* Ends when no rule has made a run, for want of budget or of anything new to try. */
static pco_status run_rounds(comparison *self, search_budget *budget, allowance each,
                             pco_error *error)
{
    for (uint64_t runs = UINT64_MAX; budget->runs != runs; self->rounds += budget->runs != runs) {
        runs = budget->runs;
        for (uint32_t index = 0; index < self->rules->len; index++) {
            compared_rule *next = self->rules->pdata[index];
            const double share = share_spent(self, next, each);
            if (next->objection != NULL || share > 0.95) {
                continue;
            }
            const int64_t start = g_get_monotonic_time();
            const uint64_t first = budget->runs;
            const uint64_t work = budget->work;
            budget->own_share = ROUNDS_TIME * share + 1e-9;
            budget->last_run =
                each.runs > 0 ? first + (uint64_t)(ROUNDS_RUNS * each.runs) - next->runs : 0;
            budget->deadline =
                each.time > 0 ? start + (int64_t)(ROUNDS_TIME * each.time) - next->time : 0;

            pco_error failure = {0};
            take_step(&next->tuning, share < EXPLORING, &failure);
            TRY(settle(next, &failure, error));
            next->runs += budget->runs - first;
            next->work += budget->work - work;
            next->time += g_get_monotonic_time() - start;
        }
    }
    return PCO_OK;
}

/* A rule that still holds has the hunt before it, so it gets three times as long. */
static double weight_of(const compared_rule *rule)
{
    return rule->objection != NULL || rule->quiet != NULL                  ? 0
           : rule->tuning.best == NULL || setting_fails(rule->tuning.best) ? 1
                                                                           : 3;
}

/* `end` is the time by which all must be judged, or 0. The light ones come first. */
static pco_status judge_all(comparison *self, search_budget *budget, double runs, int64_t end,
                            pco_error *error)
{
    const int64_t last_moment = budget->last_moment;
    for (double all = 0;;) {
        compared_rule *next = NULL;
        double left = 0;
        for (uint32_t index = 0; index < self->rules->len; index++) {
            compared_rule *rule = self->rules->pdata[index];
            left += weight_of(rule);
            next = weight_of(rule) > 0 && (next == NULL || weight_of(rule) < weight_of(next))
                       ? rule
                       : next;
        }
        if (next == NULL) {
            return PCO_OK;
        }
        all = fmax(all, left);
        const int64_t now = g_get_monotonic_time();
        budget->own_share = 1 - (1 - ROUNDS_TIME) * left / all;
        budget->last_run = runs > 0 ? budget->runs + (uint64_t)runs - next->runs : 0;
        budget->deadline =
            end > 0 ? now + (int64_t)((double)(end - now) * weight_of(next) / left) : 0;
        /* A rule may run over by twice its own time, and no more. */
        budget->last_moment =
            end > 0
                ? MIN(3 * MAX(budget->deadline, now) - 2 * now + G_USEC_PER_SEC / 10, last_moment)
                : 0;
        pco_error failure = {0};
        if (judge_rule(next, self->was_stopped, &failure) == PCO_STOPPED) {
            compared_rule_forget(next);
        }
        TRY(settle(next, &failure, error));
    }
}

/* Where only some runs hold, those that do not count as worse than any number. So do those for
 * which the time ran out. */
static void list_values(const comparison *self, const compared_rule *rule, uint32_t runs,
                        double *values)
{
    const GArray *trials = rule->ranked->trials;
    for (uint32_t run = 0; run < runs; run++) {
        const trial *done = &g_array_index(trials, trial, MIN(run, trials->len - 1));
        const bool is_lost = run >= trials->len || (trial_failed(done) && rule->ranked->held > 0);
        values[run] = is_lost ? (double)NAN : trial_harm(done, &self->space);
    }
}

/* A network that agrees on the wrong time is no clock, so among rules that fared alike, one that
 * loses its period comes last. */
static uint32_t tier_of(const comparison *self, const compared_rule *rule)
{
    const bool is_quiet = rule->ranked == rule->quiet && rule->failed != NULL;
    const rule_fate fate =
        self->all_break && rule->failed != NULL ? MAX(rule->fate, FARES_BREAKS) : rule->fate;
    return 2 * fate + (is_quiet ? rule->quiet->period_moved : rule->period_moved != NULL);
}

static void rank_all(comparison *self)
{
    g_autofree ranked_entry *entries = g_new0(ranked_entry, self->rules->len);
    self->ranked_count = 0;
    self->all_break = self->space.count > 0;
    for (uint32_t index = 0; index < self->rules->len;) {
        const compared_rule *next = self->rules->pdata[index];
        if (next->objection != NULL) {
            index++;
            continue;
        }
        self->all_break &= next->failed != NULL || next->period_moved != NULL;
        entries[self->ranked_count++] = (ranked_entry){
            .name = next->rule->name, .user = g_ptr_array_steal_index(self->rules, index)};
    }
    uint32_t runs = self->exam.runs; /* that all have had, but those that had under half */
    for (uint32_t index = 0; index < self->ranked_count; index++) {
        compared_rule *rule = entries[index].user;
        const bool is_quiet = rule->attacked == NULL || rule->failed == rule->quiet ||
                              (self->all_break && rule->failed != NULL);
        rule->ranked = is_quiet ? rule->quiet : rule->attacked;
        const uint32_t own = rule->ranked->trials->len;
        runs = 2 * own >= self->exam.runs ? MIN(runs, own) : runs;
    }
    g_autofree double *values = g_new(double, (size_t)runs * self->ranked_count);
    for (uint32_t index = 0; index < self->ranked_count; index++) {
        list_values(self, entries[index].user, runs, &values[(size_t)runs * index]);
        entries[index].values = &values[(size_t)runs * index];
        entries[index].tier = tier_of(self, entries[index].user);
    }
    rank_entries(entries, self->ranked_count, runs,
                 ranking_noise(self->space.goal, self->network->info.period_seconds));
    for (uint32_t index = 0; index < self->ranked_count; index++) {
        ((compared_rule *)entries[index].user)->rank = entries[index].rank;
        g_ptr_array_insert(self->rules, (int)index, entries[index].user);
    }
}

/* What the search had reached is still judged, on a few short runs that nothing can stop. */
static pco_status judge_after_stop(comparison *self, search_budget *budget, pco_error *error)
{
    exam *test = &self->exam;
    budget->progress = NULL;
    budget->was_stopped = false;
    test->runs = MIN(test->runs, RUNS_AFTER_STOP);
    if (!test->keeps_window) {
        test->window = fmin(test->window, PERIODS_AFTER_STOP);
    }
    return judge_all(self, budget, 0, 0, error);
}

pco_status compare_run(pco_search *search, pco_error *error)
{
    comparison *self = search->outcome;
    search_budget *budget = &search->budget;
    const double rules = self->rules->len;
    const double time = budget->time_limit * G_USEC_PER_SEC;
    const int64_t end = time > 0 ? budget->started + (int64_t)time : 0;
    const allowance each = {budget->run_limit > 0
                                ? fmax(floor((double)budget->run_limit / rules), LEAST_RUNS_A_RULE)
                                : 0,
                            time / rules};
    budget->times_free_runs = true;
    pco_status status = run_rounds(self, budget, each, error);
    status = status == PCO_OK ? judge_all(self, budget, each.runs, end, error) : status;
    self->was_stopped = status == PCO_STOPPED;
    TRY(self->was_stopped ? judge_after_stop(self, budget, error) : status);
    rank_all(self);
    for (uint32_t index = 0; index < self->space.kinds->len; index++) {
        const attacker_kind *kind = self->space.kinds->pdata[index];
        if (kind->failure.status != PCO_OK) {
            sentence_add(self->warnings, "the attacker '%s' is left out: %s", kind->attacker->name,
                         kind->failure.message);
        }
    }
    search_end(search, status);
    return status;
}

pco_status pco_search_compare(pco_search *search, pco_error *error)
{
    REQUIRE(search != NULL, error);
    TRY(compare_prepare(search, error));
    return compare_run(search, error);
}
