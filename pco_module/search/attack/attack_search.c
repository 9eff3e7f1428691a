#include "search/attack/attack_search.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

enum {
    ROUND_SIZE = 32,
    FRESH_ONE_IN = 16,
    NO_LINE = ATTACK_LINES,
    /* Once the general strategies have had their rounds, the fitted ones get one step in so many.
     */
    FITTING_ONE_IN = 6
};

/* What a worker gives back, before the script. */
typedef struct {
    damage done;
    uint32_t line; /* of its parent */
} entry;

double attack_search_harm(const fixed_run *target, const pco_field *goal, const pco_result *result)
{
    const pco_plan_info *info = &target->honest->info;
    double value = bound_value(goal, result);
    /* A run that never synchronizes counts with its whole length, and a period or a spread too long
     * to measure with that of the window. */
    if (isinf(value)) {
        value = pco_to_periods(goal->unit == PCO_UNIT_PERIODS ? info->duration : info->window) *
                (goal->unit == PCO_UNIT_SECONDS ? info->period_seconds : 1);
    }
    return strcmp(goal->name, "period_ratio") == 0 ? fabs(value - target->unharmed.period_ratio)
                                                   : value;
}

static bool is_worse(const attempt *self, const attempt *other)
{
    return self->harm != other->harm ? self->harm > other->harm
                                     : self->done.openness > other->done.openness;
}

static uint32_t mildest_line(const attack_search *self)
{
    uint32_t mildest = 0;
    for (uint32_t line = 1; line < self->line_count; line++) {
        mildest = is_worse(&self->lines[mildest], &self->lines[line]) ? line : mildest;
    }
    return mildest;
}

/* `attacker` names the strategy of which it is a plain recording, if any. */
static void consider(attack_search *self, const entry *next, const char *attacker)
{
    /* fmax turns a missing measure into 0. */
    attempt made = {.done = next->done,
                    .harm =
                        fmax(attack_search_harm(self->target, self->goal, &next->done.result), 0)};
    if (attacker != NULL && (self->best_built_in == NULL || made.harm > self->built_in_harm)) {
        self->best_built_in = attacker;
        self->built_in_harm = made.harm;
    }
    uint32_t line = next->line;
    if (line == NO_LINE) {
        line = self->line_count < ATTACK_LINES ? self->line_count++ : mildest_line(self);
    }
    if (self->lines[line].script == NULL || !is_worse(&self->lines[line], &made)) {
        made.script = script_unpack((const int64_t *)(next + 1), self->count);
        script_free(self->lines[line].script);
        self->lines[line] = made;
    }
}

static pco_status play(const attack_search *self, const attack_script *script, uint32_t line,
                       GByteArray *output, pco_error *error)
{
    entry next = {.line = line};
    TRY(fixed_run_play(self->target, script, &next.done, error));
    output_append(output, &next, sizeof next);
    script_pack(script, output);
    return PCO_OK;
}

static pco_status try_script(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    const attack_search *self = work;
    const pco_plan *network = self->target->honest;
    rng random = rng_for(network->info.seed, self->first_number + index);
    g_autoptr(attack_script) script = NULL;
    uint32_t line = NO_LINE;
    if (self->line_count > 0 &&
        !rng_one_in(&random, self->line_count < ATTACK_LINES ? 2 : FRESH_ONE_IN)) {
        line = rng_one_in(&random, 3) ? 0 : rng_low(&random, self->line_count);
        script = script_part(self->lines[line].script, self->count, &random);
        script_vary(script, network, &random);
    } else if (self->larger != NULL && rng_one_in(&random, 2)) {
        script = script_part(self->larger, self->count, &random);
    } else {
        script = script_new(self->count);
        const placement how = (placement)rng_below(&random, PLACEMENTS);
        place_nodes(script->nodes, self->count, 0, how, network, &random);
        script_draw_times(script, network->info.duration, &random);
    }
    return play(self, script, line, output, error);
}

static bool ends_search(const void *work, const void *output)
{
    const attack_search *self = work;
    return self->ends_at_breach && is_breach(&((const entry *)output)->done.result);
}

static pco_status vary_scripts(attack_search *self, pco_error *error)
{
    search_budget *budget = self->target->budget;
    self->first_number = budget->runs;
    const search_batch batch = {try_script, self, ROUND_SIZE, .is_hit = ends_search};
    g_autoptr(GPtrArray) outputs = NULL;
    const pco_status status = budget_run(budget, &batch, &outputs, error);
    for (uint32_t index = 0; index < outputs->len; index++) {
        consider(self, outputs->pdata[index], NULL);
    }
    return status;
}

typedef struct {
    const attack_search *search;
    const pco_scenario *attacked;
    const uint32_t *nodes;
} recording;

static pco_status try_recording(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    (void)index;
    const recording *self = work;
    g_autoptr(attack_script) script = script_new(self->search->count);
    memcpy(script->nodes, self->nodes, script->count * sizeof *script->nodes);
    TRY(fixed_run_record(self->search->target, self->attacked, script, error));
    return play(self->search, script, NO_LINE, output, error);
}

/* What the attackers on `nodes` do in this run starts a line. For a strategy that is free, so that
 * a budget which ends within a round still leaves that round's worst. */
static pco_status record(attack_search *self, const pco_scenario *attacked, const uint32_t *nodes,
                         const char *attacker, pco_error *error)
{
    recording work = {self, attacked, nodes};
    const search_batch batch = {try_recording, &work, 1, .is_free = attacker != NULL};
    g_autoptr(GPtrArray) outputs = NULL;
    const pco_status status = budget_run(self->target->budget, &batch, &outputs, error);
    if (outputs->len > 0) {
        consider(self, outputs->pdata[0], attacker);
    }
    return status;
}

typedef struct {
    trial_runner runner;
    search_budget *budget;
} charged_runner;

static bool goes_on(void *user)
{
    const charged_runner *self = user;
    self->budget->runs = self->runner.runs;
    return budget_report(self->budget) && budget_remains(self->budget);
}

static pco_status try_strategies(attack_search *self, strategy_source *source, pco_error *error)
{
    search_budget *budget = self->target->budget;
    charged_runner charged = {
        {.jobs = budget->jobs, .runs = budget->runs, .limit = budget->run_limit, .tick = goes_on},
        budget};
    charged.runner.user = &charged;
    const pco_status status = strategy_search_round(source->search, &charged.runner, error);
    budget->runs = charged.runner.runs;
    source->rounds++;
    TRY(budget_ending(budget, status, error));
    for (uint32_t kind = 0; kind < source->space.kinds->len; kind++) {
        const char *failure = strategy_kind(&source->space, kind)->failure;
        TRY(failure == NULL ? PCO_OK : error_set(error, PCO_FAILED, "%s", failure));
    }
    const strategy_score *worst = strategy_search_worst(source->search);
    if (worst == NULL || worst == source->recorded) {
        return PCO_OK;
    }
    source->recorded = worst;
    return record(self, worst->scenario,
                  source->space.keeps_places ? self->target->own->nodes : worst->attack->nodes,
                  strategy_kind(&source->space, worst->attack->kind)->attacker->name, error);
}

static double strategy_harm_of(const pco_result *result, const void *user)
{
    const attack_search *self = user;
    return strcmp(self->goal->name, "period_ratio") == 0
               ? attack_search_harm(self->target, self->goal, result)
               : pco_field_value(self->goal, result);
}

/* The general strategies keep to the places and the attacker that the user has set, as a comparison
 * does. */
static pco_status open_source(attack_search *self, strategy_source *source, bool is_fitted,
                              pco_error *error)
{
    const fixed_run *target = self->target;
    const pco_scenario *given = target->given;
    const double tolerance = strategy_period_tolerance(given, &target->honest->info);
    source->space =
        (strategy_space){.network = target->honest,
                         .count = self->count,
                         .keeps_places = !is_fitted && target->own->count == self->count &&
                                         scenario_is_set_by_call(given, "attackers"),
                         .harm = strategy_harm_of,
                         .user = self,
                         .period_tolerance = is_fitted ? 0 : tolerance};
    const char *only = !is_fitted && scenario_is_set_by_call(given, "attack")
                           ? pco_scenario_get(given, "attack")
                           : NULL;
    TRY(strategy_space_add_attackers(&source->space, given, only, NULL, 0, error));
    source->search =
        strategy_search_new(&source->space, given, period_of(&target->unharmed), is_fitted);
    return PCO_OK;
}

static int by_harm(const void *first, const void *second, void *unused)
{
    (void)unused;
    return (int)is_worse(second, first) - (int)is_worse(first, second);
}

/* The order of the steps does not depend on the budget, so a number of runs repeats a search. */
static pco_status take_step(attack_search *self, pco_error *error)
{
    const fixed_run *target = self->target;
    const uint32_t step = self->steps++;
    if (step == 0) {
        TRY(open_source(self, &self->general, false, error));
        TRY(open_source(self, &self->fitted, true, error));
        return target->own->count == self->count
                   ? record(self, target->given, target->own->nodes, NULL, error)
                   : PCO_OK;
    }
    const bool is_early = self->general.rounds < STRATEGY_USUAL_ROUNDS;
    if (step % (is_early ? FIRST_STEPS : FITTING_ONE_IN) == 1) {
        return try_strategies(self, &self->fitted, error);
    }
    return is_early && step % FIRST_STEPS == 0 ? try_strategies(self, &self->general, error)
                                               : vary_scripts(self, error);
}

pco_status attack_search_advance(attack_search *self, pco_error *error)
{
    const pco_status status = take_step(self, error);
    /* Unlike qsort, this sort is stable. */
    g_qsort_with_data(self->lines, (int)self->line_count, sizeof *self->lines, by_harm, NULL);
    return status;
}

static void close_source(strategy_source *source)
{
    g_clear_pointer(&source->search, strategy_search_free);
    strategy_space_clear(&source->space);
}

void attack_search_clear(attack_search *self)
{
    for (; self->line_count > 0; self->line_count--) {
        script_free(self->lines[self->line_count - 1].script);
    }
    close_source(&self->general);
    close_source(&self->fitted);
}
