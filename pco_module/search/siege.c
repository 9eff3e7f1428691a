#include "search/siege.h"

#include "base/error.h"

#include <math.h>

static const char *const BUILT_INS[] = {"colluding", "burst", "solo", "random"};

enum {
    ROUND_SIZE = 32,
    BUILT_IN_COUNT = PCO_COUNT(BUILT_INS),
    /* First each built-in attacker at each placement, then other fresh raids. */
    ORDERED_RUNS = 1 + BUILT_IN_COUNT * PLACEMENTS,
    FOUNDING_RUNS = 4 * ROUND_SIZE,
    FRESH_ONE_IN = 16,
    MOVED_ONE_IN = 12,
    NO_LINE = SIEGE_LINES
};

typedef struct {
    attempt made;
    uint32_t line;        /* of its parent */
    const char *built_in; /* of which it is a plain recording */
} entry;

typedef struct {
    const siege *campaign;
    uint64_t first_number;
    entry entries[ROUND_SIZE];
} siege_round;

/* A run that never synchronizes counts with its whole length. */
static double time_to_sync(const arena *field, const pco_result *result)
{
    return isnan(result->sync_time) ? pco_to_periods(field->honest->info.duration)
                                    : result->sync_time;
}

double siege_harm(const arena *field, attack_goal goal, const pco_result *result)
{
    if (goal == GOAL_PERIOD) {
        /* A period too long to measure in the window counts as worse than any that fits. */
        const double ratio = isnan(result->period_ratio)
                                 ? pco_to_periods(field->honest->info.window)
                                 : result->period_ratio;
        return fabs(ratio - field->unharmed.period_ratio);
    }
    if (goal == GOAL_SYNC_TIME) {
        return time_to_sync(field, result);
    }
    return goal == GOAL_ERROR ? result->peak_arc : result->mean_error;
}

bool siege_is_breach(const arena *field, const pco_result *result)
{
    return result->peak_arc >= pco_to_radians(field->honest->info.tolerance);
}

static bool is_worse(const attempt *self, const attempt *other)
{
    return self->harm != other->harm ? self->harm > other->harm
                                     : self->done.openness > other->done.openness;
}

/* Starts from the places of the scenario's own attackers, as far as they go. */
static raid *place_as_given(const siege *self, dice *luck)
{
    const raid *own = self->field->own;
    const uint32_t kept = MIN(own->count, self->count);
    g_autoptr(raid) part = raid_part(own, kept, luck);
    raid *plot = raid_new(self->count);
    for (uint32_t member = 0; member < kept; member++) {
        plot->members[member].node = part->members[member].node;
    }
    raid_place(plot, kept, PLACE_ANYWHERE, self->field->honest, luck);
    return plot;
}

static raid *place(const siege *self, placement how, dice *luck)
{
    raid *plot = raid_new(self->count);
    raid_place(plot, 0, how, self->field->honest, luck);
    return plot;
}

static pco_status found_in_order(const siege *self, uint32_t number, entry *next, dice *luck,
                                 pco_error *error)
{
    const arena *field = self->field;
    if (number == 0 && field->own->count == self->count) {
        next->made.plot = place_as_given(self, luck);
        return arena_record(field, NULL, next->made.plot, error);
    }
    const uint32_t step = number > 0 ? number - 1 : 0;
    next->made.plot = step < BUILT_IN_COUNT
                          ? place_as_given(self, luck)
                          : place(self, (placement)(step / BUILT_IN_COUNT - 1), luck);
    next->built_in = BUILT_INS[step % BUILT_IN_COUNT];
    return arena_record(field, next->built_in, next->made.plot, error);
}

static pco_status found_at_random(const siege *self, entry *next, dice *luck, pco_error *error)
{
    if (self->larger != NULL && dice_one_in(luck, 3)) {
        next->made.plot = raid_part(self->larger, self->count, luck);
        return PCO_OK;
    }
    next->made.plot = place(self, (placement)dice_below(luck, PLACEMENTS), luck);
    if (dice_one_in(luck, 4)) {
        next->built_in = BUILT_INS[dice_low(luck, BUILT_IN_COUNT)];
        return arena_record(self->field, next->built_in, next->made.plot, error);
    }
    raid_draw_times(next->made.plot, self->field->honest->info.duration, luck);
    return PCO_OK;
}

static pco_status make_entry(const siege *self, uint64_t number, entry *next, dice *luck,
                             pco_error *error)
{
    next->line = NO_LINE;
    if (number < ORDERED_RUNS) {
        return found_in_order(self, (uint32_t)number, next, luck, error);
    }
    if (number < FOUNDING_RUNS || dice_one_in(luck, FRESH_ONE_IN)) {
        return found_at_random(self, next, luck, error);
    }
    next->line = dice_one_in(luck, 3) ? 0 : dice_low(luck, self->line_count);
    next->made.plot = raid_part(self->lines[next->line].plot, self->count, luck);
    if (dice_one_in(luck, MOVED_ONE_IN)) {
        /* At a new place the old scripts are out of step, and an attacker that watches is not. */
        raid_move_member(next->made.plot, self->field->honest, luck);
        next->built_in = BUILT_INS[dice_low(luck, BUILT_IN_COUNT - 1)];
        return arena_record(self->field, next->built_in, next->made.plot, error);
    }
    raid_vary(next->made.plot, self->field->honest, luck);
    return PCO_OK;
}

static pco_status try_entry(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    siege_round *round = work;
    const siege *self = round->campaign;
    const arena *field = self->field;
    attempt *made = &round->entries[index].made;
    dice luck = dice_for(field->honest->info.seed, round->first_number + index);
    TRY(make_entry(self, self->runs + index, &round->entries[index], &luck, error));
    TRY(arena_play(field, made->plot, &made->done, error));
    /* fmax turns a missing measure into 0. */
    made->harm = fmax(siege_harm(field, self->goal, &made->done.result), 0);
    *is_hit = self->ends_at_breach && siege_is_breach(field, &made->done.result);
    return PCO_OK;
}

static uint32_t mildest_line(const siege *self)
{
    uint32_t mildest = 0;
    for (uint32_t line = 1; line < self->line_count; line++) {
        mildest = is_worse(&self->lines[mildest], &self->lines[line]) ? line : mildest;
    }
    return mildest;
}

/* Leaves in `next` the attempt that is not kept. */
static void consider(siege *self, entry *next)
{
    if (next->built_in != NULL &&
        (self->best_built_in == NULL || next->made.harm > self->built_in_harm)) {
        self->best_built_in = next->built_in;
        self->built_in_harm = next->made.harm;
    }
    uint32_t line = next->line;
    if (line == NO_LINE) {
        line = self->line_count < SIEGE_LINES ? self->line_count++ : mildest_line(self);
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

pco_status siege_advance(siege *self, pco_error *error)
{
    siege_round round = {.campaign = self, .first_number = self->field->team->runs};
    crew_batch batch = {.task = try_entry, .work = &round, .count = ROUND_SIZE};
    const pco_status status = crew_run(self->field->team, &batch, error);
    for (uint32_t index = 0; index < ROUND_SIZE; index++) {
        if (index < batch.done) {
            consider(self, &round.entries[index]);
        }
        raid_free(round.entries[index].made.plot);
    }
    self->runs += batch.done;
    /* Unlike qsort, this sort is stable. */
    g_qsort_with_data(self->lines, (int)self->line_count, sizeof *self->lines, by_harm, NULL);
    return status;
}

void siege_clear(siege *self)
{
    for (; self->line_count > 0; self->line_count--) {
        raid_free(self->lines[self->line_count - 1].plot);
    }
}
