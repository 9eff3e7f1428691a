/* The course of a comparison.
 *
 * It goes in rounds, and each round gives every rule one step of tuning and attack, so all get the
 * same effort. The budget is looked at only between rounds. Then each rule, as tuned, is judged on
 * runs that the search never saw: with no attack, and under the worst attack found for it. A rule
 * whose period can be moved ranks after all that keep theirs, however close its nodes stay, because
 * a network that agrees on the wrong time is no clock. */
#include "compare/compare.h"

#include "base/error.h"
#include "base/words.h"
#include "study/ranking.h"
#include "study/statistics.h"

#include <math.h>

/* A period differs little from run to run, so a few runs show whether an attack moves it. */
enum { LEAST_ROUNDS = 3, RUNS_AFTER_STOP = 10, PERIOD_RUNS = 10 };

/* The deliveries in a run of the paper's network. A larger one gets fewer rounds by default. */
static const double USUAL_WORK = 30000;

/* The shares of the budget after which no new setting joins, and the chosen one stays. */
static const double EXPLORING = 0.4;
static const double CHOOSING = 0.65;

/* Phases are far further apart than firings from this ratio on, if also by this share of T. */
static const double FAR_RATIO = 10;
static const double FAR_SHARE = 0.001;

pco_estimate judged_mean(const judged_runs *runs, const pco_field *field, uint64_t *known)
{
    moments sample = {0};
    for (uint32_t run = 0; runs != NULL && run < runs->trials->len; run++) {
        const double value =
            pco_field_value(field, &g_array_index(runs->trials, trial, run).result);
        if (!isnan(value)) {
            moments_add(&sample, value);
        }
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

static void judged_runs_free(judged_runs *runs)
{
    pco_scenario_free(runs->scenario);
    g_array_unref(runs->trials);
    g_free(runs);
}

void compared_rule_forget(compared_rule *self)
{
    g_clear_pointer(&self->quiet, judged_runs_free);
    g_clear_pointer(&self->attacked, judged_runs_free);
    g_clear_pointer(&self->mover, judged_runs_free);
    g_clear_pointer(&self->design, g_free);
    self->ranked = self->period_moved = NULL;
    self->runs_outside_design = 0;
}

/* `under` is NULL for no attack. */
static pco_status judge(rule_tuning *tuning, const attack *under, uint32_t runs,
                        judged_runs **judged, pco_error *error)
{
    judged_runs *self = *judged = g_new(judged_runs, 1);
    const pco_scenario *tuned = under != NULL ? tuning->best->scenario : tuning->best->quiet;
    *self = (judged_runs){attack_apply(under, tuned), under, .trials = trials_new()};
    trials_add(self->trials, self->scenario, NULL, 0, runs, NULL);
    TRY(trials_run(tuning->budget, self->trials, true, error));
    uint32_t moved = 0;
    uint32_t storms = 0;
    uint32_t unsuitable = 0;
    for (uint32_t run = 0; run < runs; run++) {
        const trial *done = &g_array_index(self->trials, trial, run);
        self->in_step += done->result.verdict != PCO_VERDICT_NOT_SYNCHRONIZED;
        self->synchronized += done->result.verdict == PCO_VERDICT_SYNCHRONIZED;
        self->unattacked += under != NULL && done->result.attack_pulses == 0;
        self->cut_off_runs += done->result.cut_off > 0;
        self->most_cut_off = MAX(self->most_cut_off, done->result.cut_off);
        moved += done->result.period_moved;
        storms += done->result.storm;
        unsuitable += done->is_unsuitable;
    }
    self->period_moved = period_moved_in_most(moved, runs);
    const double arc = judged_value(self, "peak_arc") / PCO_TWO_PI;
    const double spread =
        judged_value(self, "spread") / tuning->space->network->info.period_seconds;
    self->has_phases_apart = arc > FAR_SHARE && arc > FAR_RATIO * spread;
    if (unsuitable > 0) {
        return error_set(error, PCO_UNSUITABLE, "in %u of %u runs, %s", unsuitable, runs,
                         tuning->budget->objection.message);
    }
    if (storms > 0) {
        return error_set(error, PCO_UNSUITABLE,
                         "it floods the network: %u of %u runs end in a storm of firings, %s%s",
                         storms, runs, under != NULL ? "under the attack " : "with no attack",
                         under != NULL ? under->kind->attacker->name : "");
    }
    return PCO_OK;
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

static pco_status judge_rule(compared_rule *self, uint32_t runs, pco_error *error)
{
    rule_tuning *tuning = &self->tuning;
    compared_rule_forget(self);
    if (tuning->best == NULL) {
        return error_set(error, PCO_UNSUITABLE, "the comparison was stopped before its turn");
    }
    TRY(judge(tuning, NULL, runs, &self->quiet, error));
    TRY(compare_with_design(self, error));
    self->ranked = self->quiet;
    const strategy_search *search = tuning->best->search;
    const strategy_score *mover = NULL;
    if (tuning->space->count > 0) {
        const strategy_score *worst = search != NULL ? strategy_search_worst(search) : NULL;
        if (worst == NULL) {
            return error_set(error, PCO_UNSUITABLE, "no attack was tried on it");
        }
        TRY(judge(tuning, worst->attack, runs, &self->attacked, error));
        self->ranked = self->attacked;
        mover = strategy_search_period_mover(search);
    }
    if (self->ranked->period_moved) {
        self->period_moved = self->ranked;
    } else if (mover != NULL) {
        TRY(judge(tuning, mover->attack, MIN(runs, PERIOD_RUNS), &self->mover, error));
        self->period_moved = self->mover->period_moved ? self->mover : NULL;
    }
    self->notices_attack =
        judged_value(self->attacked, "alarms") >= judged_value(self->quiet, "alarms") + 1;
    return PCO_OK;
}

/* A failure of a rule's runs takes that rule out of the comparison, which goes on. */
static pco_status settle(compared_rule *self, const pco_error *failure, pco_error *error)
{
    if (failure->status == PCO_STOPPED || self->tuning.budget->lacks_workers) {
        return error_copy(error, failure);
    }
    compared_rule_forget(self);
    self->objection = g_strdup(failure->message);
    return PCO_OK;
}

/* `planned` is the number of rounds, where that is the limit; or else 0. */
static pco_status run_round(comparison *self, search_budget *budget, tuning_stage stage,
                            uint32_t planned, pco_error *error)
{
    uint32_t running = 0;
    for (uint32_t index = 0; index < self->rules->len; index++) {
        compared_rule *next = self->rules->pdata[index];
        pco_error failure = {0};
        if (next->objection == NULL && tuning_round(&next->tuning, stage, &failure) != PCO_OK) {
            TRY(settle(next, &failure, error));
        }
        running += next->objection == NULL;
        const double rounds = self->rounds + (index + 1.0) / self->rules->len;
        budget->share_of_rounds = planned > 0 ? rounds / planned : 0;
    }
    budget->reserved_runs = (double)running * self->runs * (self->space.count > 0 ? 2 : 1);
    return PCO_OK;
}

static uint32_t usual_rounds(const pco_plan_info *info)
{
    const double work = (double)info->links * pco_to_periods(info->duration);
    const double rounds = STRATEGY_USUAL_ROUNDS * sqrt(USUAL_WORK / fmax(work, USUAL_WORK));
    return (uint32_t)fmax(rounds, LEAST_ROUNDS);
}

/* The first choice of a setting is made before any attack is known, so it needs a second round. */
static uint32_t least_rounds(const comparison *self)
{
    for (uint32_t index = 0; self->space.count > 0 && index < self->rules->len; index++) {
        if (((const compared_rule *)self->rules->pdata[index])->tuning.tunables.count > 0) {
            return 2;
        }
    }
    return 1;
}

/* Ends before a round that would pass the budget if it took as much as the last. */
static pco_status run_rounds(comparison *self, search_budget *budget, pco_error *error)
{
    const bool has_limit = budget->run_limit > 0 || budget->time_limit > 0;
    const uint32_t planned = has_limit ? 0 : usual_rounds(&self->network->info);
    const uint32_t least = least_rounds(self);
    for (double share = 0;;) {
        const uint64_t runs = budget->runs;
        const double before = share;
        const tuning_stage stage = share < EXPLORING || self->rounds < least ? STAGE_EXPLORE
                                   : share < CHOOSING                        ? STAGE_CHOOSE
                                                                             : STAGE_ATTACK;
        TRY(run_round(self, budget, stage, planned, error));
        self->rounds++;
        share = budget_share_spent(budget);
        const bool is_spent = share + (share - before) > 1 + 1e-9 || budget->runs == runs;
        if (is_spent && self->rounds >= least) {
            return stage == STAGE_ATTACK
                       ? PCO_OK
                       : run_round(self, budget, STAGE_LAST_CHOICE, planned, error);
        }
    }
}

static pco_status judge_all(comparison *self, pco_error *error)
{
    for (uint32_t index = 0; index < self->rules->len; index++) {
        compared_rule *next = self->rules->pdata[index];
        pco_error failure = {0};
        if (next->objection == NULL && judge_rule(next, self->runs, &failure) != PCO_OK) {
            TRY(settle(next, &failure, error));
        }
    }
    return PCO_OK;
}

static void rank_all(comparison *self)
{
    const uint32_t runs = self->runs;
    g_autofree ranked_entry *entries = g_new(ranked_entry, self->rules->len);
    g_autofree double *all_values = g_new(double, (size_t)runs * self->rules->len);
    for (uint32_t index = 0; index < self->rules->len;) {
        const compared_rule *next = self->rules->pdata[index];
        if (next->objection != NULL) {
            index++;
            continue;
        }
        double *values = &all_values[(size_t)runs * self->ranked_count];
        for (uint32_t run = 0; run < runs; run++) {
            const trial *done = &g_array_index(next->ranked->trials, trial, run);
            values[run] =
                field_harm(self->space.goal, pco_field_value(self->space.goal, &done->result));
        }
        entries[self->ranked_count++] =
            (ranked_entry){.name = next->rule->name,
                           .values = values,
                           .tier = next->period_moved != NULL,
                           .user = g_ptr_array_steal_index(self->rules, index)};
    }
    rank_entries(entries, self->ranked_count, runs,
                 ranking_noise(self->space.goal, self->network->info.period_seconds));
    for (uint32_t index = 0; index < self->ranked_count; index++) {
        ((compared_rule *)entries[index].user)->rank = entries[index].rank;
        g_ptr_array_insert(self->rules, (int)index, entries[index].user);
    }
}

pco_status compare_run(pco_search *search, pco_error *error)
{
    comparison *self = search->outcome;
    search_budget *budget = &search->budget;
    budget->finishes_batches = true;
    budget->reserved_runs = 2.0 * self->runs * self->rules->len;
    pco_status status = run_rounds(self, budget, error);
    status = status == PCO_OK ? judge_all(self, error) : status;
    self->was_stopped = status == PCO_STOPPED;
    if (self->was_stopped) {
        /* What the search had reached is still judged, on a few runs that nothing can stop. */
        budget->progress = NULL;
        budget->was_stopped = false;
        self->runs = MIN(self->runs, RUNS_AFTER_STOP);
    }
    TRY(self->was_stopped ? judge_all(self, error) : status);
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
