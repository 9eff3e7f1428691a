#include "search/attack/attack_search.h"

#include "base/error.h"

#include <math.h>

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

typedef struct {
    attempt made;
    uint32_t line;        /* of its parent */
    const char *built_in; /* of which it is a plain recording */
} entry;

typedef struct {
    const attack_search *attacks;
    uint64_t first_number;
    entry entries[ROUND_SIZE];
} attack_round;

/* A run that never synchronizes counts with its whole length. */
static double time_to_sync(const fixed_run *target, const pco_result *result)
{
    return isnan(result->sync_time) ? pco_to_periods(target->honest->info.duration)
                                    : result->sync_time;
}

double attack_search_harm(const fixed_run *target, attack_goal goal, const pco_result *result)
{
    if (goal == GOAL_PERIOD) {
        /* A period too long to measure in the window counts as worse than any that fits. */
        const double ratio = isnan(result->period_ratio)
                                 ? pco_to_periods(target->honest->info.window)
                                 : result->period_ratio;
        return fabs(ratio - target->unharmed.period_ratio);
    }
    if (goal == GOAL_SYNC_TIME) {
        return time_to_sync(target, result);
    }
    return goal == GOAL_ERROR ? result->peak_arc : result->mean_error;
}

bool attack_search_is_breach(const fixed_run *target, const pco_result *result)
{
    return result->peak_arc >= pco_to_radians(target->honest->info.tolerance);
}

static bool is_worse(const attempt *self, const attempt *other)
{
    return self->harm != other->harm ? self->harm > other->harm
                                     : self->done.openness > other->done.openness;
}

/* Starts from the places of the scenario's own attackers, as far as they go. */
static attack_script *place_as_given(const attack_search *self, rng *random)
{
    const attack_script *own = self->target->own;
    const uint32_t kept = MIN(own->count, self->count);
    g_autoptr(attack_script) part = script_part(own, kept, random);
    attack_script *script = script_new(self->count);
    for (uint32_t member = 0; member < kept; member++) {
        script->members[member].node = part->members[member].node;
    }
    script_place(script, kept, PLACE_ANYWHERE, self->target->honest, random);
    return script;
}

static attack_script *place(const attack_search *self, placement how, rng *random)
{
    attack_script *script = script_new(self->count);
    script_place(script, 0, how, self->target->honest, random);
    return script;
}

static pco_status start_in_order(const attack_search *self, uint32_t number, entry *next,
                                 rng *random, pco_error *error)
{
    const fixed_run *target = self->target;
    if (number == 0 && target->own->count == self->count) {
        next->made.script = place_as_given(self, random);
        return fixed_run_record(target, NULL, next->made.script, error);
    }
    const uint32_t step = number > 0 ? number - 1 : 0;
    next->made.script = step < BUILT_IN_COUNT
                            ? place_as_given(self, random)
                            : place(self, (placement)(step / BUILT_IN_COUNT - 1), random);
    next->built_in = BUILT_INS[step % BUILT_IN_COUNT];
    return fixed_run_record(target, next->built_in, next->made.script, error);
}

static pco_status start_at_random(const attack_search *self, entry *next, rng *random,
                                  pco_error *error)
{
    if (self->larger != NULL && rng_one_in(random, 3)) {
        next->made.script = script_part(self->larger, self->count, random);
        return PCO_OK;
    }
    next->made.script = place(self, (placement)rng_below(random, PLACEMENTS), random);
    if (rng_one_in(random, 4)) {
        next->built_in = BUILT_INS[rng_low(random, BUILT_IN_COUNT)];
        return fixed_run_record(self->target, next->built_in, next->made.script, error);
    }
    script_draw_times(next->made.script, self->target->honest->info.duration, random);
    return PCO_OK;
}

static pco_status make_entry(const attack_search *self, uint64_t number, entry *next, rng *random,
                             pco_error *error)
{
    next->line = NO_LINE;
    if (number < ORDERED_RUNS) {
        return start_in_order(self, (uint32_t)number, next, random, error);
    }
    if (number < STARTING_RUNS || rng_one_in(random, FRESH_ONE_IN)) {
        return start_at_random(self, next, random, error);
    }
    next->line = rng_one_in(random, 3) ? 0 : rng_low(random, self->line_count);
    next->made.script = script_part(self->lines[next->line].script, self->count, random);
    if (rng_one_in(random, MOVED_ONE_IN)) {
        /* At a new place the old scripts are out of step, and an attacker that watches is not. */
        script_move_member(next->made.script, self->target->honest, random);
        next->built_in = BUILT_INS[rng_low(random, BUILT_IN_COUNT - 1)];
        return fixed_run_record(self->target, next->built_in, next->made.script, error);
    }
    script_vary(next->made.script, self->target->honest, random);
    return PCO_OK;
}

static pco_status try_entry(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    attack_round *round = work;
    const attack_search *self = round->attacks;
    const fixed_run *target = self->target;
    attempt *made = &round->entries[index].made;
    rng random = rng_for(target->honest->info.seed, round->first_number + index);
    TRY(make_entry(self, self->runs + index, &round->entries[index], &random, error));
    TRY(fixed_run_play(target, made->script, &made->done, error));
    /* fmax turns a missing measure into 0. */
    made->harm = fmax(attack_search_harm(target, self->goal, &made->done.result), 0);
    *is_hit = self->ends_at_breach && attack_search_is_breach(target, &made->done.result);
    return PCO_OK;
}

static uint32_t mildest_line(const attack_search *self)
{
    uint32_t mildest = 0;
    for (uint32_t line = 1; line < self->line_count; line++) {
        mildest = is_worse(&self->lines[mildest], &self->lines[line]) ? line : mildest;
    }
    return mildest;
}

/* Leaves in `next` the attempt that is not kept. */
static void consider(attack_search *self, entry *next)
{
    if (next->built_in != NULL &&
        (self->best_built_in == NULL || next->made.harm > self->built_in_harm)) {
        self->best_built_in = next->built_in;
        self->built_in_harm = next->made.harm;
    }
    uint32_t line = next->line;
    if (line == NO_LINE) {
        line = self->line_count < ATTACK_LINES ? self->line_count++ : mildest_line(self);
    }
    if (!is_worse(&self->lines[line], &next->made)) {
        const attempt dropped = self->lines[line];
        self->lines[line] = next->made;
        next->made = dropped;
    }
}

static int by_harm(const void *first, const void *second, void *unused)
{
    (void)unused;
    return (int)is_worse(second, first) - (int)is_worse(first, second);
}

pco_status attack_search_advance(attack_search *self, pco_error *error)
{
    attack_round round = {.attacks = self, .first_number = self->target->team->runs};
    crew_batch batch = {.task = try_entry, .work = &round, .count = ROUND_SIZE};
    const pco_status status = crew_run(self->target->team, &batch, error);
    for (uint32_t index = 0; index < ROUND_SIZE; index++) {
        if (index < batch.done) {
            consider(self, &round.entries[index]);
        }
        script_free(round.entries[index].made.script);
    }
    self->runs += batch.done;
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
