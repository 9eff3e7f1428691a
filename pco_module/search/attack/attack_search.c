#include "search/attack/attack_search.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

static const char *const BUILT_INS[] = {"colluding", "burst", "solo", "random"};

enum {
    ROUND_SIZE = 32,
    BUILT_IN_COUNT = PCO_COUNT(BUILT_INS),
    /* First each built-in attacker at each placement, then other fresh attacks. */
    ORDERED_RUNS = 1 + BUILT_IN_COUNT * PLACEMENTS,
    STARTING_RUNS = 4 * ROUND_SIZE,
    FRESH_ONE_IN = 16,
    MOVED_ONE_IN = 12,
    NO_LINE = ATTACK_LINES
};

/* What a worker gives back, before the script. */
typedef struct {
    damage done;
    uint32_t line;        /* of its parent */
    const char *built_in; /* of which it is a plain recording */
} entry;

typedef struct {
    const attack_search *attacks;
    uint64_t first_number;
} attack_round;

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

static attack_script *place(const attack_search *self, placement how, rng *random)
{
    attack_script *script = script_new(self->count);
    place_nodes(script->nodes, self->count, 0, how, self->target->honest, random);
    return script;
}

/* Starts from the places of the scenario's own attackers, as far as they go. */
static attack_script *place_as_given(const attack_search *self, rng *random)
{
    const attack_script *own = self->target->own;
    const uint32_t kept = MIN(own->count, self->count);
    g_autoptr(attack_script) part = script_part(own, kept, random);
    attack_script *script = script_new(self->count);
    for (uint32_t member = 0; member < kept; member++) {
        script->nodes[member] = part->nodes[member];
    }
    place_nodes(script->nodes, self->count, kept, PLACE_ANYWHERE, self->target->honest, random);
    return script;
}

static attack_script *start_in_order(const attack_search *self, uint32_t step, entry *next,
                                     rng *random)
{
    next->built_in = BUILT_INS[step % BUILT_IN_COUNT];
    return step < BUILT_IN_COUNT ? place_as_given(self, random)
                                 : place(self, (placement)(step / BUILT_IN_COUNT - 1), random);
}

static attack_script *start_at_random(const attack_search *self, entry *next, rng *random)
{
    if (self->larger != NULL && rng_one_in(random, 3)) {
        return script_part(self->larger, self->count, random);
    }
    attack_script *script = place(self, (placement)rng_below(random, PLACEMENTS), random);
    if (rng_one_in(random, 4)) {
        next->built_in = BUILT_INS[rng_low(random, BUILT_IN_COUNT)];
    } else {
        script_draw_times(script, self->target->honest->info.duration, random);
    }
    return script;
}

/* Where it names a built-in attacker in `next`, the script still needs that one's times. */
static attack_script *make_script(const attack_search *self, uint64_t number, entry *next,
                                  rng *random)
{
    if (number < ORDERED_RUNS) {
        return start_in_order(self, number > 0 ? (uint32_t)number - 1 : 0, next, random);
    }
    if (number < STARTING_RUNS || rng_one_in(random, FRESH_ONE_IN)) {
        return start_at_random(self, next, random);
    }
    next->line = rng_one_in(random, 3) ? 0 : rng_low(random, self->line_count);
    attack_script *script = script_part(self->lines[next->line].script, self->count, random);
    if (rng_one_in(random, MOVED_ONE_IN)) {
        /* At a new place the old scripts are out of step, and an attacker that watches is not. */
        move_node(script->nodes, self->count, self->target->honest, random);
        next->built_in = BUILT_INS[rng_low(random, BUILT_IN_COUNT - 1)];
    } else {
        script_vary(script, self->target->honest, random);
    }
    return script;
}

static pco_status try_entry(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    const attack_round *round = work;
    const attack_search *self = round->attacks;
    const fixed_run *target = self->target;
    rng random = rng_for(target->honest->info.seed, round->first_number + index);
    entry next = {.line = NO_LINE};
    g_autoptr(attack_script) script = make_script(self, self->runs + index, &next, &random);
    if (self->runs + index == 0 && target->own->count == self->count) {
        next.built_in = NULL;
        TRY(fixed_run_record(target, target->given, script, error));
    } else if (next.built_in != NULL) {
        g_autoptr(pco_scenario) attacked = NULL;
        TRY(fixed_run_scenario(target, script, next.built_in, &attacked, error));
        TRY(fixed_run_record(target, attacked, script, error));
    }
    TRY(fixed_run_play(target, script, &next.done, error));
    output_append(output, &next, sizeof next);
    script_pack(script, output);
    return PCO_OK;
}

static bool ends_search(const void *work, const void *output)
{
    const attack_round *round = work;
    return round->attacks->ends_at_breach && is_breach(&((const entry *)output)->done.result);
}

static uint32_t mildest_line(const attack_search *self)
{
    uint32_t mildest = 0;
    for (uint32_t line = 1; line < self->line_count; line++) {
        mildest = is_worse(&self->lines[mildest], &self->lines[line]) ? line : mildest;
    }
    return mildest;
}

static void consider(attack_search *self, const entry *next)
{
    /* fmax turns a missing measure into 0. */
    attempt made = {.done = next->done,
                    .harm =
                        fmax(attack_search_harm(self->target, self->goal, &next->done.result), 0)};
    if (next->built_in != NULL &&
        (self->best_built_in == NULL || made.harm > self->built_in_harm)) {
        self->best_built_in = next->built_in;
        self->built_in_harm = made.harm;
    }
    uint32_t line = next->line;
    if (line == NO_LINE) {
        line = self->line_count < ATTACK_LINES ? self->line_count++ : mildest_line(self);
    }
    if (!is_worse(&self->lines[line], &made)) {
        made.script = script_unpack((const int64_t *)(next + 1), self->count);
        script_free(self->lines[line].script);
        self->lines[line] = made;
    }
}

static int by_harm(const void *first, const void *second, void *unused)
{
    (void)unused;
    return (int)is_worse(second, first) - (int)is_worse(first, second);
}

pco_status attack_search_advance(attack_search *self, pco_error *error)
{
    search_budget *budget = self->target->budget;
    attack_round round = {self, budget->runs};
    const search_batch batch = {try_entry, &round, ROUND_SIZE, .is_hit = ends_search};
    g_autoptr(GPtrArray) outputs = NULL;
    const pco_status status = budget_run(budget, &batch, &outputs, error);
    for (uint32_t index = 0; index < outputs->len; index++) {
        consider(self, outputs->pdata[index]);
    }
    self->runs += outputs->len;
    /* Unlike qsort, this sort is stable. */
    g_qsort_with_data(self->lines, (int)self->line_count, sizeof *self->lines, by_harm, NULL);
    return status;
}

void attack_search_clear(attack_search *self)
{
    for (; self->line_count > 0; self->line_count--) {
        script_free(self->lines[self->line_count - 1].script);
    }
}
