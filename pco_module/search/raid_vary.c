/* Random scripts, and small changes to a raid. A script cannot see the network, so a change to an
 * early pulse puts all later ones out of step: most changes therefore move whole stretches. */
#include "search/raid.h"

#include "scenario/plan.h"

enum { STEP_SCALES = 8, SPAN_SCALES = 6, LATE_SCALES = 3, MOST_CHANGES = 3 };

/* A stretch of time, and how to change the pulses in it. */
typedef struct {
    pco_ticks from;
    pco_ticks until;
    pco_ticks step;
    pco_ticks interval;
} edit;

static edit draw_edit(pco_ticks duration, dice *luck)
{
    edit change = {0};
    /* Late changes upset the least, and the window that is measured lies at the end. */
    change.from = duration - dice_between(luck, 0, duration >> dice_below(luck, LATE_SCALES));
    const pco_ticks span = PCO_HALF_PERIOD << dice_low(luck, SPAN_SCALES);
    change.until = dice_one_in(luck, 3) ? duration : MIN(change.from + span, duration);
    change.step = dice_step(luck, PCO_HALF_PERIOD, STEP_SCALES);
    /* The quickest beat that is stealthy, one near the network's own, or any. */
    const uint32_t beat = dice_below(luck, 3);
    if (beat == 2) {
        change.interval = dice_between(luck, PCO_HALF_PERIOD, 3 * PCO_HALF_PERIOD);
    } else {
        change.interval = beat == 0 ? PCO_HALF_PERIOD : PCO_PERIOD;
        change.interval += dice_step(luck, PCO_PERIOD / 4, STEP_SCALES);
    }
    change.interval = MAX(change.interval, PCO_HALF_PERIOD + 1);
    return change;
}

static bool covers(const edit *change, pco_ticks time)
{
    return time >= change->from && time <= change->until;
}

static void erase(GArray *times, const edit *change)
{
    for (uint32_t pulse = times->len; pulse > 0; pulse--) {
        if (covers(change, g_array_index(times, pco_ticks, pulse - 1))) {
            g_array_remove_index_fast(times, pulse - 1);
        }
    }
}

static void beat_anew(GArray *times, const edit *change)
{
    erase(times, change);
    for (pco_ticks time = change->from; time <= change->until; time += change->interval) {
        g_array_append_val(times, time);
    }
}

static void shift(GArray *times, const edit *change)
{
    for (uint32_t pulse = 0; pulse < times->len; pulse++) {
        pco_ticks *time = &g_array_index(times, pco_ticks, pulse);
        *time += covers(change, *time) ? change->step : 0;
    }
}

/* Changes the pace within the stretch. What comes later keeps its distance. */
static void stretch(GArray *times, const edit *change)
{
    for (uint32_t pulse = 0; pulse < times->len; pulse++) {
        pco_ticks *time = &g_array_index(times, pco_ticks, pulse);
        const pco_ticks inside = CLAMP(*time, change->from, change->until) - change->from;
        *time += (pco_ticks)(pco_to_periods(inside) * (double)change->step / 8);
    }
}

/* Plays a stretch of two beats over and over, to carry on with what worked. */
static void repeat(GArray *times, const edit *change)
{
    const pco_ticks cycle = 2 * change->interval;
    erase(times, change);
    for (uint32_t pulse = 0; pulse < times->len; pulse++) {
        const pco_ticks again = g_array_index(times, pco_ticks, pulse) + cycle;
        if (covers(change, again)) {
            g_array_append_val(times, again);
        }
    }
}

/* The member sends with the leader. */
static void follow(raider *member, const raider *leader, const edit *change)
{
    if (member == leader) {
        return;
    }
    erase(member->times, change);
    for (uint32_t pulse = 0; pulse < leader->times->len; pulse++) {
        const pco_ticks time = g_array_index(leader->times, pco_ticks, pulse);
        if (covers(change, time)) {
            g_array_append_val(member->times, time);
        }
    }
}

void raid_draw_times(raid *self, pco_ticks duration, dice *luck)
{
    edit change = draw_edit(duration, luck);
    const bool is_in_unison = dice_one_in(luck, 2);
    change.until = duration;
    for (uint32_t member = 0; member < self->count; member++) {
        if (member == 0 || !is_in_unison) {
            change.from = dice_between(luck, 0, PCO_PERIOD);
        }
        beat_anew(self->members[member].times, &change);
    }
    raid_make_stealthy(self, duration);
}

void raid_move_member(raid *self, const pco_plan *network, dice *luck)
{
    raider *member = &self->members[dice_below(luck, self->count)];
    const uint32_t node = dice_below(luck, network->info.nodes);
    member->node = raid_member_at(self, node) == NULL ? node : member->node;
}

static void change_times(raid *self, pco_ticks duration, dice *luck)
{
    static void (*const EDITS[])(GArray *, const edit *) = {shift,     shift, stretch, beat_anew,
                                                            beat_anew, erase, repeat};
    const edit change = draw_edit(duration, luck);
    const uint32_t kind = dice_below(luck, PCO_COUNT(EDITS) + 1);
    const raider *leader = &self->members[dice_below(luck, self->count)];
    const uint32_t first = dice_one_in(luck, 2) ? 0 : dice_below(luck, self->count);
    const uint32_t count = dice_one_in(luck, 2) ? self->count : 1 + dice_low(luck, self->count);
    for (uint32_t place = first; place < first + count; place++) {
        raider *member = &self->members[place % self->count];
        if (kind < PCO_COUNT(EDITS)) {
            EDITS[kind](member->times, &change);
        } else {
            follow(member, leader, &change);
        }
    }
}

void raid_vary(raid *self, const pco_plan *network, dice *luck)
{
    for (uint32_t left = 1 + dice_low(luck, MOST_CHANGES); left > 0; left--) {
        if (dice_one_in(luck, 8)) {
            raid_move_member(self, network, luck);
        } else {
            change_times(self, network->info.duration, luck);
        }
    }
    raid_make_stealthy(self, network->info.duration);
}
