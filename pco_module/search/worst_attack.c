/* The worst attack on one run, as a script: a list of times for each attacker.
 *
 * A script can do whatever any attacker would do in this run, and more, but there are far too many
 * scripts to find a good one by chance. So strategies find the way, and scripts refine it. The
 * search takes three kinds of step in turn:
 *
 *  1. A round of strategies that meet this run alone, and so can fit its random draws.
 *  2. A round of 32 scripts. Most are small changes to the worst so far, and a few are random.
 *  3. A round of strategies that meet other runs, exactly as in a comparison of rules. This makes
 *     the search at least as strong as that one. It ends after the comparison's usual rounds.
 *
 * When a round of strategies has a new worst one, its pulses in this run are recorded as a script.
 * Any script that does at least as much harm as the worst takes its place. Accepting equal harm
 * lets the search wander where most changes have no effect. The order of the steps does not depend
 * on the budget, so the number of runs that a timed search made repeats it.
 *
 * The search for the tolerance repeats this one, to find the fewest attackers that break an error
 * budget, which is to say that they make the verdict of the run not-synchronized. Many attackers
 * break it easily, and few only after a long search. So a brief search for ever more attackers
 * comes first, until one succeeds. All the rest of the budget then goes to doing the same with one
 * attacker fewer. */
#include "search/worst_attack.h"

#include "base/error.h"
#include "engines/engine.h"
#include "scenario/placement.h"
#include "search/falsify/claim.h"
#include "study/ranking.h"

#include <math.h>
#include <string.h>

enum {
    ROUND_SIZE = 32,
    RANDOM_ONE_IN = 8,
    FIRST_STEPS = 3,
    FITTING_ONE_IN = 6 /* of the steps, once the third kind has ended */
};

typedef struct {
    attack_space space;
    strategy_search *search;
    uint32_t rounds;
    const strategy_score *recorded; /* last */
} strategy_source;

typedef struct {
    const attack_target *target;
    uint32_t count;
    bool seeks_failure;
    search_budget *budget;
    worst_script *found;
    strategy_source fitted;
    strategy_source general;
} refinement;

/* Runs a scenario as it is, outside the budget. If the time runs out, the trial is not done. */
static pco_status measure(search_budget *budget, const pco_scenario *scenario, uint64_t run,
                          trial *done, pco_error *error)
{
    g_autoptr(GArray) trials = trials_new();
    trials_add(trials, (trial){scenario, .run = run}, 1, 0);
    TRY(trials_run(budget, trials, NULL, true, error));
    *done = trials->len > 0 ? g_array_index(trials, trial, 0) : (trial){0};
    return done->is_unsuitable ? error_copy(error, &budget->objection) : PCO_OK;
}

/* Copies the scenario with that rule, or with NULL its own, and makes the run with no attacker.
 * Clear the target even after a failure. */
static pco_status attack_target_init(attack_target *self, pco_search *search, const pco_rule *rule,
                                     pco_error *error)
{
    self->given = pco_scenario_copy(search->scenario);
    TRY(rule != NULL ? pco_scenario_set(self->given, "rule", rule->name, error) : PCO_OK);
    g_autoptr(pco_plan) given = NULL;
    TRY(pco_plan_new(self->given, &given, error));
    const uint64_t most_periods = engine_simgrid.limits.periods;
    if (given->info.duration > (pco_ticks)most_periods * PCO_PERIOD) {
        return error_set(error, PCO_BAD_INPUT,
                         "periods: a search for attacks takes at most %" G_GUINT64_FORMAT
                         ", so that its scripts replay on both engines",
                         most_periods);
    }
    self->own_attackers = given->info.attackers;
    g_autoptr(pco_scenario) honest = pco_scenario_copy(self->given);
    TRY(pco_scenario_set(honest, "honest", "yes", error));
    TRY(pco_plan_new(honest, &self->plan, error));
    self->pinned = scenario_pin(self->plan);
    self->scripts = (attack_space){.scenario = self->given, .network = self->plan};
    TRY(measure(&search->budget, self->pinned, given->info.run, &self->unharmed, error));
    return self->unharmed.is_done ? PCO_OK
           : rule != NULL         ? error_set(error, PCO_UNSUITABLE, TOO_SLOW)
                                  : budget_fail_unspent(&search->budget, error);
}

static void attack_target_clear(attack_target *self)
{
    pco_scenario_free(self->given);
    pco_plan_free(self->plan);
    pco_scenario_free(self->pinned);
}

/* Adds the run under the script to the finds, and checks that its files give the same result. With
 * no script, it is the run with no attacker. */
static pco_status attack_target_keep(const attack_target *self, pco_search *search,
                                     const worst_script *found, const char *folder,
                                     search_find **find, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = attack_apply(found->script, self->pinned);
    trial replayed;
    TRY(search_keep(search, scenario, folder, find, error));
    (*find)->result = found->result;
    TRY(measure(&search->budget, (*find)->scenario, self->plan->info.run, &replayed, error));
    return !replayed.is_done || pco_result_equal(&replayed.result, &found->result)
               ? PCO_OK
               : error_set(error, PCO_FAILED,
                           "the attack does not replay from its files, which is a fault in pco or "
                           "in a plug-in that keeps state of its own");
}

/* This harm is reported, so it must be a real figure. A run that never synchronizes counts with its
 * whole length, and a period or a spread too long to measure with the length of the window. It is
 * NaN where the run does not measure the goal at all. */
static double script_harm(const attack_space *space, const trial *done)
{
    const pco_plan_info *info = &space->network->info;
    const double value = result_value_or_worst(space->goal, &done->result);
    if (!isinf(value)) {
        return space->aims_at_period ? done->period_shift : value;
    }
    if (space->goal->better == PCO_BETTER_MORE) {
        return 0;
    }
    const bool is_run = space->goal->unit == PCO_UNIT_PERIODS && !space->aims_at_period;
    return pco_to_periods(is_run ? info->duration : info->window) *
           (space->goal->unit == PCO_UNIT_SECONDS ? info->period_seconds : 1);
}

/* Runs the scripts, and keeps the worst. `strategy` is the attacker of which they are recordings,
 * or NULL. Those are free, so that a budget which ends within a round of strategies still leaves
 * that round's worst. */
static pco_status play(refinement *self, attack *const *scripts, uint32_t count,
                       const pco_attacker *strategy, pco_error *error)
{
    const uint64_t run = self->target->plan->info.run;
    const pco_field *goal = self->target->scripts.goal;
    worst_script *found = self->found;
    g_autoptr(GArray) trials = trials_new();
    for (uint32_t index = 0; index < count; index++) {
        trials_add(trials, (trial){self->target->pinned, scripts[index], .run = run}, 1, 0);
    }
    const pco_status status = trials_run(self->budget, trials, NULL, strategy != NULL, error);
    for (uint32_t index = 0; index < trials->len; index++) {
        const trial *done = &g_array_index(trials, trial, index);
        const double measured = script_harm(&self->target->scripts, done);
        const double harm = isnan(measured) ? 0 : measured;
        if (done->is_unsuitable) {
            break;
        }
        if (strategy != NULL && (found->strategy == NULL ||
                                 field_harm(goal, harm) > field_harm(goal, found->strategy_harm))) {
            found->strategy = strategy;
            found->strategy_harm = harm;
        }
        if (found->script == NULL || field_harm(goal, harm) >= field_harm(goal, found->harm)) {
            attack_free(found->script);
            found->script = attack_copy(scripts[index]);
            found->result = done->result;
            found->harm = harm;
        }
    }
    return status;
}

static pco_status try_scripts(refinement *self, pco_error *error)
{
    g_autoptr(GPtrArray) scripts = g_ptr_array_new_with_free_func((GDestroyNotify)attack_free);
    for (uint32_t index = 0; index < ROUND_SIZE; index++) {
        rng random = rng_for(self->target->plan->info.seed, self->budget->runs + index);
        attack *script = NULL;
        if (self->found->script != NULL && !rng_one_in(&random, RANDOM_ONE_IN)) {
            script = attack_copy(self->found->script);
            script_vary(script, &random);
        } else {
            script = attack_new(&self->target->scripts, NULL, self->count);
            attack_place(script, (placement)rng_below(&random, PLACEMENTS), &random);
            script_draw_times(script, &random);
        }
        g_ptr_array_add(scripts, script);
    }
    return play(self, (attack *const *)scripts->pdata, scripts->len, NULL, error);
}

static bool append_pulse(const pco_event *event, void *output)
{
    output_append(output, (int64_t[]){event->node, event->time}, 2 * sizeof(int64_t));
    return true;
}

/* The output has words of 64 bits: each attacker's node and the lateness that it claims; then the
 * node and the time of each pulse; then -1. */
static pco_status record_pulses(void *attacked, uint64_t index, GByteArray *output,
                                pco_error *error)
{
    (void)index;
    g_autoptr(pco_plan) plan = NULL;
    g_autoptr(pco_simulation) simulation = NULL;
    TRY(pco_plan_new(attacked, &plan, error));
    TRY(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, error));
    pco_node_info info;
    for (uint32_t node = 0; pco_plan_node(plan, node, &info, sizeof info); node++) {
        const node_profile *profile = &plan->profiles[plan->profile_of[node]];
        const int64_t member[] = {node, profile->lies ? profile->claimed_lateness.a : TRUTHFUL};
        output_append(output, member, info.attack != NULL ? sizeof member : 0);
    }
    pco_simulation_on_event(simulation, PCO_SOURCE_BIT(PCO_SOURCE_ATTACK), append_pulse, output);
    TRY(pco_simulation_run(simulation, error));
    output_append(output, &(int64_t){-1}, sizeof(int64_t));
    return PCO_OK;
}

/* Plays a script of what `strategy` does in this run; or with NULL, the scenario's own attackers.
 */
static pco_status try_recording(refinement *self, const attack *strategy, pco_error *error)
{
    const attack_target *target = self->target;
    g_autoptr(pco_scenario) attacked = attack_apply(strategy, target->given);
    g_autofree void *output = NULL;
    TRY(budget_run_one(self->budget, record_pulses, attacked, &output, error));
    const int64_t *word = output;
    if (word == NULL) {
        return PCO_OK;
    }
    g_autoptr(attack) script = attack_new(&target->scripts, NULL, self->count);
    g_autofree GArray **times_of = g_new0(GArray *, target->plan->info.nodes);
    script->lateness = word[1];
    for (uint32_t member = 0; member < script->count; member++, word += 2) {
        script->nodes[member] = (uint32_t)word[0];
        times_of[word[0]] = script->times[member];
    }
    for (; word[0] >= 0; word += 2) {
        g_array_append_vals(times_of[word[0]], &word[1], 1);
    }
    script_make_stealthy(script);
    return play(self, &script, 1, strategy != NULL ? strategy->kind->attacker : NULL, error);
}

static pco_status try_strategies(refinement *self, strategy_source *source, pco_error *error)
{
    source->rounds++;
    TRY(strategy_search_round(source->search, self->budget, error));
    for (uint32_t index = 0; index < source->space.kinds->len; index++) {
        const attacker_kind *kind = source->space.kinds->pdata[index];
        TRY(kind->failure.status == PCO_OK ? PCO_OK : error_copy(error, &kind->failure));
    }
    const strategy_score *worst = strategy_search_worst(source->search);
    if (worst == NULL ||
        (worst->seen.runs == 0 && (self->found->script != NULL || self->seeks_failure)) ||
        worst == source->recorded) {
        return PCO_OK;
    }
    source->recorded = worst;
    return try_recording(self, worst->attack, error);
}

static pco_status open_source(const refinement *self, strategy_source *source, bool is_fitted,
                              pco_error *error)
{
    const attack_target *target = self->target;
    attack_space *space = &source->space;
    *space = target->scripts;
    space->count = self->count;
    /* Like a comparison, the general strategies keep the places and attacker that the user set. */
    if (!is_fitted) {
        space->keeps_places = target->own_attackers == self->count &&
                              scenario_is_set_by_call(target->given, "attackers");
        space->keeps_attacker = scenario_is_set_by_call(target->given, "attack");
        space->seeks_moved_period = true;
    }
    space->seeks_failure = is_fitted && self->seeks_failure;
    TRY(attack_space_add_kinds(space, NULL, error));
    source->search = strategy_search_new(space, target->given, NULL, is_fitted);
    strategy_search_silence(source->search,
                            space->seeks_failure && self->count == 1 ? MOST_SILENCES : 0);
    return PCO_OK;
}

static void close_source(strategy_source *source)
{
    strategy_search_free(source->search);
    g_clear_pointer(&source->space.kinds, g_ptr_array_unref);
}

static pco_status take_step(refinement *self, uint32_t step, pco_error *error)
{
    if (step == 0) {
        TRY(open_source(self, &self->general, false, error));
        TRY(open_source(self, &self->fitted, true, error));
        return self->target->own_attackers == self->count ? try_recording(self, NULL, error)
                                                          : PCO_OK;
    }
    const bool is_early = self->general.rounds < STRATEGY_USUAL_ROUNDS;
    if (step % (is_early ? FIRST_STEPS : FITTING_ONE_IN) == 1) {
        return try_strategies(self, &self->fitted, error);
    }
    return is_early && step % FIRST_STEPS == 0 ? try_strategies(self, &self->general, error)
                                               : try_scripts(self, error);
}

static bool breaks_budget(const worst_script *found)
{
    return found->script != NULL && found->result.verdict == PCO_VERDICT_NOT_SYNCHRONIZED;
}

typedef enum {
    UNTIL_SPENT,
    UNTIL_BROKEN,     /* the error budget, or until the runs are spent */
    UNTIL_FIRST_STEPS /* either of those, or the first round of strategies */
} attack_ending;

static pco_status attack_target_search(const attack_target *self, uint32_t count,
                                       attack_ending until, search_budget *budget,
                                       worst_script *found, pco_error *error)
{
    *found = (worst_script){0};
    refinement state = {self, count, until != UNTIL_SPENT, budget, .found = found};
    pco_status status = PCO_OK;
    bool is_over = false;
    for (uint32_t step = 0; status == PCO_OK && !is_over && budget_remains(budget); step++) {
        status = take_step(&state, step, error);
        is_over = (until == UNTIL_FIRST_STEPS && step == 1) ||
                  (until != UNTIL_SPENT && breaks_budget(found));
    }
    close_source(&state.general);
    close_source(&state.fitted);
    return status;
}

static void worst_attack_clear(void *memory)
{
    worst_attack *self = memory;
    attack_free(self->found.script);
    attack_target_clear(&self->target);
}

pco_status pco_search_attack(pco_search *search, pco_error *error)
{
    REQUIRE(search != NULL, error);
    worst_attack *self = search_begin(search, SEARCH_ATTACK, sizeof *self, worst_attack_clear);
    attack_target *target = &self->target;
    const search_options *options = &search->options;
    TRY(attack_target_init(target, search, NULL, error));
    const uint32_t count = options->count != OPTION_UNSET ? options->count : target->own_attackers;
    if (count == 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "there are no attackers, so say with --count how many, from 1 on");
    }
    TRY(attack_admit_count(target->plan, count, error));
    const pco_field *goal = options->goal ? options->goal : pco_field_named(NULL, "peak_arc");
    target->scripts.goal = goal;
    target->scripts.aims_at_period = strcmp(goal->name, "period_ratio") == 0;
    if (isnan(script_harm(&target->scripts, &target->unharmed))) {
        return error_set(error, PCO_BAD_INPUT,
                         "goal %s: even with no attacker the run has nothing to measure; check "
                         "periods, warmup and window",
                         goal->name);
    }
    /* A find is recorded, played and replayed, each of which takes as long as the run so far. */
    search_budget *budget = &search->budget;
    const double seconds = budget->time_limit;
    const double taken = (double)(g_get_monotonic_time() - budget->started) / G_USEC_PER_SEC;
    budget->time_limit = fmin(fmax(seconds - 3 * taken, 1.01 * taken + 0.01), seconds);
    pco_status status =
        attack_target_search(target, count, UNTIL_SPENT, &search->budget, &self->found, error);
    budget->time_limit = seconds;
    if (search_end(search, status) && self->found.script != NULL) {
        status = attack_target_keep(target, search, &self->found, "", &self->find, error);
    } else if (status == PCO_OK) {
        status = budget_fail_unspent(&search->budget, error);
    }
    search_end(search, status);
    return status;
}

/* `breach` is the smallest attack so far that broke the budget; its script is NULL before that. */
static pco_status descend(rule_tolerance *self, search_budget *budget, uint32_t most,
                          worst_script *breach, pco_error *error)
{
    for (uint32_t count = MIN(1, most); count > 0 && budget_remains(budget);) {
        const bool is_rising = breach->script == NULL && count < most;
        worst_script found;
        const pco_status status =
            attack_target_search(&self->target, count, is_rising ? UNTIL_FIRST_STEPS : UNTIL_BROKEN,
                                 budget, &found, error);
        if (breaks_budget(&found) || (breach->script == NULL && found.script != NULL)) {
            self->attackers = count;
        }
        if (breaks_budget(&found)) {
            attack_free(breach->script);
            *breach = found;
        } else {
            attack_free(found.script);
        }
        TRY(status);
        count = breach->script != NULL ? self->attackers - 1 : MIN(count + 1 + count / 4, most);
    }
    return PCO_OK;
}

static pco_status search_rule(pco_search *search, rule_tolerance *self, pco_error *error)
{
    attack_target *target = &self->target;
    const pco_plan_info *info = &target->plan->info;
    const uint32_t asked = search->options.count;
    uint32_t most = asked != OPTION_UNSET ? asked : (info->nodes - 1) / 2;
    g_autofree uint32_t *places = g_new(uint32_t, info->nodes);
    while (asked == OPTION_UNSET && most > 0 &&
           placement_find(target->plan, most, places, NULL) != PCO_OK) {
        most -= 1 + most / 16;
    }
    TRY(most > 0 ? attack_admit_count(target->plan, most, error) : PCO_OK);
    target->scripts.goal = pco_field_named(NULL, info->judge != NULL ? info->judge : "peak_arc");
    pco_mechanism mechanism = PCO_MECHANISM_CUTOFF;
    if (table_row_of(target->plan, &mechanism) != NULL) {
        self->promise = mechanism_promise(mechanism, info->nodes, info->degree);
        self->guarantee = pco_guarantee_new(target->plan);
    }
    worst_script breach = {.result = target->unharmed.result};
    pco_status status = breach.result.verdict == PCO_VERDICT_NOT_SYNCHRONIZED
                            ? PCO_OK
                            : descend(self, &search->budget, most, &breach, error);
    if (status == PCO_OK && most > 0 && self->attackers == 0 &&
        breach.result.verdict != PCO_VERDICT_NOT_SYNCHRONIZED) {
        return error_set(error, PCO_UNSUITABLE, TOO_SLOW);
    }
    self->was_searched = true;
    self->runs = search->budget.runs;
    if (search_end(search, status) && breach.result.verdict == PCO_VERDICT_NOT_SYNCHRONIZED) {
        status = attack_target_keep(target, search, &breach, self->rule->name, &self->find, error);
    }
    attack_free(breach.script);
    return status;
}

/* A search that was cut short may have tried few attackers, so an error budget that never broke
 * only decides between rules that bore equally many. */
static bool bears_more(const rule_tolerance *one, const rule_tolerance *other)
{
    const int64_t borne = (int64_t)one->attackers - (one->find != NULL);
    const int64_t rival = (int64_t)other->attackers - (other->find != NULL);
    return borne != rival ? borne > rival : one->find == NULL && other->find != NULL;
}

/* Each rule gets the whole of a number of runs. They share a time, and what one leaves of its part
 * goes to those after it. */
static pco_status search_rules(pco_search *search, tolerances *self, pco_error *error)
{
    search_budget *budget = &search->budget;
    const double seconds = budget->time_limit;
    const int64_t start = budget->started;
    for (uint32_t index = 0; index < self->count; index++) {
        rule_tolerance *next = &self->rules[index];
        if (next->objection.status != PCO_OK) {
            continue;
        }
        budget->started = g_get_monotonic_time();
        const double spent = (double)(budget->started - start) / G_USEC_PER_SEC;
        budget->time_limit = seconds > 0 ? fmax(seconds - spent, 1e-9) / (self->count - index) : 0;
        budget->runs = 0;
        budget->searches_before = index;
        budget->searches_after = self->count - 1 - index;
        pco_error failure = {0};
        const pco_status status = search_rule(search, next, &failure);
        if (status == PCO_UNSUITABLE && !next->was_searched) {
            next->objection = failure;
            continue;
        }
        if (self->searched++ == 0 || bears_more(next, self->best)) {
            self->best = next;
        }
        TRY(status == PCO_OK ? status : error_copy(error, &failure));
    }
    budget->time_limit = seconds;
    return self->searched > 0 ? PCO_OK
           : strcmp(self->rules[0].objection.message, TOO_SLOW) == 0
               ? budget_fail_unspent(budget, error)
               : error_copy(error, &self->rules[0].objection);
}

static void tolerances_clear(void *memory)
{
    const tolerances *self = memory;
    for (uint32_t index = 0; index < self->count; index++) {
        attack_target_clear(&self->rules[index].target);
        pco_guarantee_free(self->rules[index].guarantee);
    }
    g_free(self->rules);
}

pco_status pco_search_tolerance(pco_search *search, pco_error *error)
{
    REQUIRE(search != NULL, error);
    tolerances *self = search_begin(search, SEARCH_TOLERANCE, sizeof *self, tolerances_clear);
    const GPtrArray *named = search->options.rules;
    self->count = MAX(named->len, 1);
    self->rules = g_new0(rule_tolerance, self->count);
    /* Bad input for any rule is refused before the first search. A rule that merely cannot work on
     * this network gets a row that says so, unless no rule can. */
    for (uint32_t index = 0; index < self->count; index++) {
        rule_tolerance *next = &self->rules[index];
        next->rule = named->len > 0 ? named->pdata[index] : search_own_rule(search);
        const pco_status status =
            attack_target_init(&next->target, search, next->rule, &next->objection);
        if (status != PCO_OK && status != PCO_UNSUITABLE) {
            return error_copy(error, &next->objection);
        }
    }
    const pco_status status = search_rules(search, self, error);
    search_end(search, status);
    return status;
}
