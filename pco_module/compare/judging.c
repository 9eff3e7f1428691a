/* From the best setting of a rule to the runs that judge it.
 *
 * The best setting becomes a finalist, and is examined step by step: more of the attack search, the
 * hunt over long runs, and then the judging runs themselves. If it fails at any step, the tuning
 * learns of that, and another setting may take its place. The setting that is left in the end is
 * judged on runs that show its failure, if it has one. */
#include "compare/compare.h"

#include "base/error.h"
#include "base/sort.h"
#include "study/ranking.h"
#include "study/statistics.h"

#include <math.h>

enum { MOST_FINALISTS = 6, FINAL_ROUNDS = 3, BROKEN_ROUNDS = 2, FIRST_PILOTS = 4, NEAR_MISSES = 9 };

/* On a dense network no one node matters, so only a sparse one has each fall silent in turn. */
enum { SPARSE_DEGREE = 10 };

/* A period differs little from run to run, so a few runs show whether an attack moves it. */
enum { PERIOD_RUNS = 10 };

static GArray *known_values(const judged_runs *runs, const pco_field *field, bool only_held)
{
    GArray *values = g_array_new(false, false, sizeof(double));
    for (uint32_t run = 0; runs != NULL && run < runs->trials->len; run++) {
        const trial *done = &g_array_index(runs->trials, trial, run);
        const double value = pco_field_value(field, &done->result);
        if (!isnan(value) && !(only_held && trial_failed(done))) {
            g_array_append_val(values, value);
        }
    }
    return values;
}

pco_estimate judged_mean(const judged_runs *runs, const pco_field *field, uint64_t *known)
{
    g_autoptr(GArray) values = known_values(runs, field, false);
    moments sample = {0};
    for (uint32_t index = 0; index < values->len; index++) {
        moments_add(&sample, g_array_index(values, double, index));
    }
    if (known != NULL) {
        *known = sample.count;
    }
    return moments_mean(&sample);
}

double judged_value(const judged_runs *runs, const char *field)
{
    return judged_mean(runs, pco_field_named(NULL, field), NULL).value;
}

static int reals_rising(const void *one, const void *other)
{
    return SORT_ORDER(*(const double *)one, *(const double *)other);
}

double judged_quantile(const judged_runs *runs, const pco_field *field, double share)
{
    g_autoptr(GArray) values =
        known_values(runs, field, share > 0 && share < 1 && runs != NULL && runs->held > 0);
    g_array_sort(values, reals_rising);
    const double *sorted = (const double *)(void *)values->data;
    const double place = share * (values->len - 1);
    return values->len > 0 ? (sorted[(size_t)floor(place)] + sorted[(size_t)ceil(place)]) / 2
                           : (double)NAN;
}

void judged_runs_free(judged_runs *runs)
{
    if (runs != NULL) {
        pco_scenario_free(runs->scenario);
        g_array_unref(runs->trials);
        g_free(runs);
    }
}

void compared_rule_forget(compared_rule *self)
{
    g_clear_pointer(&self->mover, judged_runs_free);
    g_clear_pointer(&self->design, g_free);
    self->quiet = self->attacked = self->ranked = self->failed = self->period_moved = NULL;
    self->runs_outside_design = 0;
}

static setting_side *side_of(const rule_tuning *tuning, const attack *under)
{
    return under != NULL ? &tuning->best->attacked : &tuning->best->quiet;
}

/* All judging runs have one length, so short pilots first find the time that the slowest needs. If
 * one of the first few stays scattered with no attack, all get the whole wait, so that the chance
 * to start is measured. If none of them starts under attack, the rest are not waited for, and nor
 * are the late ones of a setting that is known to fail. */
static pco_status find_settling(rule_tuning *tuning, const attack *under, double *settling,
                                pco_error *error)
{
    const exam *test = tuning->exam;
    trial first = {side_of(tuning, under)->scenario, under, .span = tuning->best->span};
    const judged_runs *quiet = tuning->best->quiet.judged;
    if (under != NULL && quiet != NULL && setting_fails(tuning->best)) {
        first.span.limit = fmax(first.span.patience, quiet->span.settling);
    }
    first.span.patience = first.span.limit;
    *settling = test->is_fixed ? test->search.limit : first.span.settling;
    budget_allow(tuning->budget, 0.2);
    for (bool goes_on = !test->is_fixed; goes_on && first.run < test->runs;) {
        g_autoptr(GArray) trials = trials_new();
        trials_add(trials, first, first.run == 0 ? FIRST_PILOTS : test->runs - FIRST_PILOTS,
                   test->runs);
        first.run += trials->len;
        TRY(trials_run(tuning->budget, trials, tuning->space->goal, true, error));
        goes_on = false;
        for (uint32_t index = 0; index < trials->len; index++) {
            const trial *done = &g_array_index(trials, trial, index);
            *settling = CLAMP(done->needs, *settling, first.span.limit);
            goes_on |= done->has_started;
            if (done->is_scattered && under == NULL && index < FIRST_PILOTS &&
                first.run <= FIRST_PILOTS) {
                *settling = fmax(*settling, done->span.settling);
                return PCO_OK;
            }
        }
    }
    return PCO_OK;
}

static pco_status object_to(const judged_runs *self, const search_budget *budget, pco_error *error)
{
    const uint32_t runs = self->trials->len;
    uint32_t storms = 0;
    uint32_t unsuitable = 0;
    for (uint32_t run = 0; run < runs; run++) {
        storms += g_array_index(self->trials, trial, run).result.storm;
        unsuitable += g_array_index(self->trials, trial, run).is_unsuitable;
    }
    if (unsuitable > 0) {
        return error_set(error, PCO_UNSUITABLE, "in %u of %u runs, %s", unsuitable, runs,
                         budget->objection.message);
    }
    return self->attack == NULL && 2 * storms > runs
               ? error_set(error, PCO_UNSUITABLE,
                           "it floods the network: %u of %u runs end in a storm of firings, with "
                           "no attack",
                           storms, runs)
               : PCO_OK;
}

/* Makes `runs` runs like `first`, with no more time to settle than it has. Under a budget of time
 * they may be fewer, but the `least` of them are waited for a while longer. */
static pco_status judge(rule_tuning *tuning, trial first, uint32_t runs, uint64_t least,
                        judged_runs **judged, pco_error *error)
{
    first.scenario = side_of(tuning, first.attack)->scenario;
    first.span.limit = first.span.patience = first.span.settling;
    g_autoptr(GArray) trials = trials_new();
    trials_add(trials, first, runs, 0);
    TRY(trials_run(tuning->budget, trials, tuning->space->goal, true, error));
    if (trials->len < least && tuning->budget->deadline > 0) {
        g_autoptr(GArray) rest = trials_new();
        first.run = trials->len;
        trials_add(rest, first, (uint32_t)(least - first.run), 0);
        tuning->budget->times_free_runs = false;
        const pco_status status =
            trials_run(tuning->budget, rest, tuning->space->goal, true, error);
        tuning->budget->times_free_runs = true;
        TRY(status);
        g_array_append_vals(trials, rest->data, rest->len);
    }
    if (trials->len < MAX(least, 1)) {
        error_set(error, PCO_UNSUITABLE, "%s",
                  first.attack != NULL && first.attack->kind->failure.status != PCO_OK
                      ? "its worst attacker failed"
                      : TOO_SLOW);
        return PCO_UNSUITABLE;
    }
    judged_runs_free(*judged);
    judged_runs *self = *judged = g_new(judged_runs, 1);
    *self = (judged_runs){attack_apply(first.attack, first.scenario), first.attack,
                          g_steal_pointer(&trials), .span = first.span};
    trial_span_apply(&first.span, first.scenario, self->scenario);
    for (uint32_t run = 0; run < self->trials->len; run++) {
        const trial *done = &g_array_index(self->trials, trial, run);
        tally_add(&self->seen, done, tuning->space);
        self->started += done->has_started;
        self->held += !trial_failed(done);
        self->synchronized += done->result.verdict == PCO_VERDICT_SYNCHRONIZED;
        self->unattacked += first.attack != NULL && done->result.attack_pulses == 0;
        self->cut_off_runs += done->result.cut_off > 0;
        self->most_cut_off = MAX(self->most_cut_off, done->result.cut_off);
    }
    self->period_moved = period_moved_in_most(self->seen.moved_runs, self->seen.runs);
    return PCO_OK;
}

/* Judges one side of the best setting, which has not failed there so far. A failure ends that. */
static pco_status judge_sound(rule_tuning *tuning, const attack *under, double share,
                              pco_error *error)
{
    setting_side *side = side_of(tuning, under);
    trial first = {.attack = under, .span = tuning->best->span, .ends_batch = true};
    /* The long runs go to the side that decides the rank, unless its attacker is a slow one. */
    const bool is_long = !attack_is_slow(under) && (under != NULL || tuning->space->count == 0);
    first.span.window =
        is_long ? fmax(tuning->exam->long_window, tuning->best->window) : tuning->exam->window;
    TRY(find_settling(tuning, under, &first.span.settling, error));
    budget_allow(tuning->budget, share);
    const pco_status status = judge(tuning, first, tuning->exam->runs, 1, &side->judged, error);
    if (status != PCO_OK) {
        /* If the attacker's own code has failed, another takes its place. */
        return status == PCO_UNSUITABLE && under != NULL && under->kind->failure.status != PCO_OK
                   ? PCO_OK
                   : status;
    }
    tuning_learn(tuning, &side->judged->seen);
    if (side->judged->seen.failures > 0) {
        g_clear_pointer(&side->judged, judged_runs_free);
    }
    return PCO_OK;
}

/* Judges one side of a setting that fails, on runs that are long enough to hold `failure`, if that
 * is not NULL. Should it still fall outside their window, they get the time that it had. */
static pco_status judge_unsound(rule_tuning *tuning, const attack *under, const trial *failure,
                                double share, pco_error *error)
{
    const exam *test = tuning->exam;
    judged_runs **judged = &side_of(tuning, under)->judged;
    trial first = {.attack = under, .span = tuning->best->span};
    TRY(find_settling(tuning, under, &first.span.settling, error));
    const double needed = failure != NULL ? failure->broke_at + 4 - first.span.settling : 0;
    first.span.window =
        test->keeps_window || test->is_fixed ? test->window : fmax(needed, test->window);
    budget_allow(tuning->budget, share);
    TRY(judge(tuning, first, test->runs, 1, judged, error));
    if (failure == NULL || (test->is_fixed && (*judged)->trials->len > failure->run) ||
        (*judged)->seen.failures > 0) {
        return PCO_OK;
    }
    if (!test->is_fixed) {
        first.span = failure->span;
        first.span.window = fmax(first.span.window, test->window);
    }
    budget_allow(tuning->budget, share);
    return judge(tuning, first, test->runs, failure->run + 1, judged, error);
}

/* NULL if every attacker's own code has failed. */
static const attack *worst_attack_on(rule_tuning *tuning)
{
    const rule_setting *best = tuning->best;
    const strategy_score *found = strategy_search_worst(tuning_search(tuning));
    return best->worst != NULL && best->attacked.seen.failures == 0 &&
                   best->worst->kind->failure.status == PCO_OK
               ? best->worst
           : found != NULL ? found->attack
                           : NULL;
}

/* Takes the next step with the best setting, or says that there is none. */
static pco_status examine(rule_tuning *tuning, bool *is_done, pco_error *error)
{
    rule_setting *best = tuning->best;
    const bool is_attacked = tuning->space->count > 0 && !setting_fails(best);
    budget_allow(tuning->budget, 0.1);
    if (is_attacked && (best->rounds < FINAL_ROUNDS || !best->was_silenced)) {
        best->was_silenced = best->rounds + 1 >= FINAL_ROUNDS;
        const bool is_sparse = tuning->space->network->info.degree < SPARSE_DEGREE;
        strategy_search_silence(tuning_search(tuning),
                                best->was_silenced && is_sparse ? MOST_SILENCES : 0);
        return tuning_attack(tuning, error);
    }
    if (!setting_fails(best) && !best->was_hunted) {
        budget_allow(tuning->budget, 0.4);
        return hunt_failure(tuning, error);
    }
    if (is_attacked && best->attacked.judged == NULL && worst_attack_on(tuning) != NULL) {
        return judge_sound(tuning, worst_attack_on(tuning), 0.6, error);
    }
    if (best->quiet.seen.failures == 0 && best->quiet.judged == NULL) {
        return judge_sound(tuning, NULL, is_attacked || tuning->space->count == 0 ? 0.8 : 0.5,
                           error);
    }
    *is_done = true;
    return PCO_OK;
}

/* No new finalist comes once half of the rule's time has gone, or much work has been done. */
static pco_status choose_finalist(rule_tuning *tuning, pco_error *error)
{
    search_budget *budget = tuning->budget;
    const int64_t half_time = budget->deadline / 2 + g_get_monotonic_time() / 2;
    const double much_work = (double)budget->work + 2 * tuning->exam->work;
    uint32_t finalists = 0;
    for (bool is_done = false; !is_done;) {
        const bool is_late = (budget->deadline > 0 && g_get_monotonic_time() > half_time) ||
                             (double)budget->work > much_work;
        budget_allow(budget, 0.15);
        TRY(tuning_choose(tuning,
                          finalists == MOST_FINALISTS || (is_late && finalists > 0)
                              ? CHOOSE_FINALIST
                              : CHOOSE_PROMISING,
                          error));
        finalists += !tuning->best->is_finalist;
        tuning->best->is_finalist = true;
        TRY(examine(tuning, &is_done, error));
    }
    return PCO_OK;
}

/* As judge, for runs that the rule can do without: they are NULL if there was no time for them. */
static pco_status judge_spare(rule_tuning *tuning, const attack *under, uint32_t runs,
                              judged_runs **judged, pco_error *error)
{
    trial first = {.attack = under, .span = tuning->best->attacked.judged->span};
    first.span.window = tuning->exam->window;
    budget_allow(tuning->budget, 0.5);
    pco_error failure = {0};
    const pco_status status = judge(tuning, first, runs, 0, judged, &failure);
    return status == PCO_OK || status == PCO_UNSUITABLE ? PCO_OK : error_copy(error, &failure);
}

/* The search ends at the first failure. If that is a rare one, a near miss may well be worse. */
static pco_status try_worse(rule_tuning *tuning, const attack *near_miss, pco_error *error)
{
    judged_runs **known = &tuning->best->attacked.judged;
    if (4 * (*known)->seen.failures > (*known)->seen.runs || (*known)->seen.failures == 0 ||
        near_miss == (*known)->attack || attack_is_slow(near_miss)) {
        return PCO_OK;
    }
    judged_runs *other = NULL;
    TRY(judge_spare(tuning, near_miss, tuning->exam->runs, &other, error));
    if (other != NULL && other->seen.failures > 0 &&
        other->seen.harm_sum > (*known)->seen.harm_sum) {
        judged_runs_free(*known);
        *known = g_steal_pointer(&other);
    }
    judged_runs_free(other);
    return PCO_OK;
}

static pco_status judge_attacked(compared_rule *self, bool is_hurried, pco_error *error)
{
    rule_tuning *tuning = &self->tuning;
    rule_setting *best = tuning->best;
    for (uint32_t round = 0; best->attacked.judged == NULL && round < BROKEN_ROUNDS &&
                             (!is_hurried || best->search == NULL);
         round++) {
        budget_allow(tuning->budget, 0.15);
        TRY(tuning_attack(tuning, error));
    }
    const attack *worst = worst_attack_on(tuning);
    if (worst == NULL) {
        return error_set(error, PCO_UNSUITABLE, "no attack was tried on it");
    }
    if (best->attacked.judged == NULL) {
        const trial_tally *seen = &strategy_search_worst(best->search)->seen;
        TRY(judge_unsound(tuning, worst, seen->failures > 0 ? &seen->worst : NULL, 0.9, error));
    }
    const strategy_score *thrower = strategy_search_phase_thrower(best->search);
    g_autoptr(GPtrArray) leaders =
        strategy_search_leaders(best->search, is_hurried ? 0 : NEAR_MISSES);
    for (uint32_t index = 0; index < leaders->len; index++) {
        TRY(try_worse(tuning, ((const strategy_score *)leaders->pdata[index])->attack, error));
    }
    self->attacked = best->attacked.judged;
    g_assert(self->attacked != NULL);
    /* Where the attack alone keeps the nodes from starting, their arc is its doing too. */
    const double arc = self->quiet->seen.failures == 0 || self->attacked->started == 0
                           ? judged_quantile(self->attacked, pco_field_named(NULL, "peak_arc"), 1)
                           : self->attacked->seen.arc;
    const bool is_other = thrower != NULL && thrower->seen.arc > arc;
    self->thrower = is_other ? thrower->attack : self->attacked->attack;
    self->largest_arc = is_other ? thrower->seen.arc : arc;
    const double periods[] = {self->quiet->span.settling + self->quiet->span.window,
                              self->attacked->span.settling + self->attacked->span.window};
    self->notices_attack = judged_value(self->attacked, "alarms") >=
                           judged_value(self->quiet, "alarms") * periods[1] / periods[0] * 2 + 1;

    const strategy_score *mover = strategy_search_period_mover(best->search);
    if (mover != NULL && !self->quiet->period_moved && !self->attacked->period_moved) {
        TRY(judge_spare(tuning, mover->attack, MIN(tuning->exam->runs, PERIOD_RUNS), &self->mover,
                        error));
    }
    return object_to(self->attacked, tuning->budget, error);
}

static pco_status compare_with_design(compared_rule *self, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(self->quiet->scenario, &plan, error));
    const rule_design design = plan_design_of(plan, self->rule);
    for (uint32_t run = 0; run < self->quiet->trials->len; run++) {
        self->runs_outside_design +=
            g_array_index(self->quiet->trials, trial, run).result.degree < design.least_degree;
    }
    self->design = self->runs_outside_design > 0 ? g_strdup(design.networks) : NULL;
    return PCO_OK;
}

pco_status judge_rule(compared_rule *self, bool is_hurried, pco_error *error)
{
    rule_tuning *tuning = &self->tuning;
    const bool is_attacked = tuning->space->count > 0;
    compared_rule_forget(self);
    if (tuning->best == NULL) {
        return error_set(error, PCO_UNSUITABLE, "the comparison was stopped before its turn");
    }
    TRY(is_hurried ? PCO_OK : choose_finalist(tuning, error));
    setting_side *quiet = &tuning->best->quiet;
    if (quiet->judged == NULL) {
        TRY(judge_unsound(tuning, NULL, quiet->seen.failures > 0 ? &quiet->seen.worst : NULL,
                          is_attacked ? 0.4 : 0.95, error));
    }
    self->quiet = quiet->judged;
    TRY(object_to(self->quiet, tuning->budget, error));
    TRY(compare_with_design(self, error));
    TRY(is_attacked ? judge_attacked(self, is_hurried, error) : PCO_OK);

    const judged_runs *all[] = {self->quiet, self->attacked, self->mover};
    for (uint32_t index = PCO_COUNT(all); index-- > 0;) {
        const judged_runs *runs = all[index];
        self->failed = index < 2 && runs != NULL && runs->seen.failures > 0 ? runs : self->failed;
        self->period_moved = runs != NULL && runs->period_moved ? runs : self->period_moved;
    }

    self->fate = self->failed == NULL ? FARES_HOLDS
                 : self->failed == self->quiet
                     ? (self->failed->held > 0 ? FARES_FAILS_AT_TIMES : FARES_FAILS)
                     : (self->failed->held > 0 ? FARES_BREAKS_AT_TIMES : FARES_BREAKS);
    return PCO_OK;
}
