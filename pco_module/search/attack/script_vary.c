/* Random scripts, and small changes to an attack. A script cannot see the network, so a change to
 * an early pulse puts all later ones out of step: most changes therefore move whole stretches. */
#include "search/attack/script.h"

#include "scenario/plan.h"

enum { STEP_SCALES = 8, SPAN_SCALES = 6, LATE_SCALES = 3, MOST_CHANGES = 3 };

/* A stretch of time, and how to change the pulses in it. */
typedef struct {
    pco_ticks from;
    pco_ticks until;
    pco_ticks step;
    pco_ticks interval;
} edit;

static edit draw_edit(pco_ticks duration, rng *random)
{
    edit change = {0};
    /* Late changes upset the least, and the window that is measured lies at the end. */
    change.from = duration - rng_between(random, 0, duration >> rng_below(random, LATE_SCALES));
    const pco_ticks span = PCO_HALF_PERIOD << rng_low(random, SPAN_SCALES);
    change.until = rng_one_in(random, 3) ? duration : MIN(change.from + span, duration);
    change.step = rng_step(random, PCO_HALF_PERIOD, STEP_SCALES);
    /* The quickest beat that is stealthy, one near the network's own, or any. */
    const uint32_t beat = rng_below(random, 3);
    if (beat == 2) {
        change.interval = rng_between(random, PCO_HALF_PERIOD, 3 * PCO_HALF_PERIOD);
    } else {
        change.interval = beat == 0 ? PCO_HALF_PERIOD : PCO_PERIOD;
        change.interval += rng_step(random, PCO_PERIOD / 4, STEP_SCALES);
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
static void follow(GArray *member, const GArray *leader, const edit *change)
{
    if (member == leader) {
        return;
    }
    erase(member, change);
    for (uint32_t pulse = 0; pulse < leader->len; pulse++) {
        const pco_ticks time = g_array_index(leader, pco_ticks, pulse);
        if (covers(change, time)) {
            g_array_append_val(member, time);
        }
    }
}

void script_draw_times(attack_script *self, pco_ticks duration, rng *random)
{
    edit change = draw_edit(duration, random);
    const bool is_in_unison = rng_one_in(random, 2);
    change.until = duration;
    for (uint32_t member = 0; member < self->count; member++) {
        if (member == 0 || !is_in_unison) {
            change.from = rng_between(random, 0, PCO_PERIOD);
        }
        beat_anew(self->times[member], &change);
    }
    script_make_stealthy(self, duration);
}

static void change_times(attack_script *self, pco_ticks duration, rng *random)
{
    static void (*const EDITS[])(GArray *, const edit *) = {shift,     shift, stretch, beat_anew,
                                                            beat_anew, erase, repeat};
    const edit change = draw_edit(duration, random);
    const uint32_t kind = rng_below(random, PCO_COUNT(EDITS) + 1);
    const GArray *leader = self->times[rng_below(random, self->count)];
    const uint32_t first = rng_one_in(random, 2) ? 0 : rng_below(random, self->count);
    const uint32_t count = rng_one_in(random, 2) ? self->count : 1 + rng_low(random, self->count);
    for (uint32_t place = first; place < first + count; place++) {
        GArray *member = self->times[place % self->count];
        if (kind < PCO_COUNT(EDITS)) {
            EDITS[kind](member, &change);
        } else {
            follow(member, leader, &change);
        }
    }
}

void script_vary(attack_script *self, const pco_plan *network, rng *random)
{
    for (uint32_t left = 1 + rng_low(random, MOST_CHANGES); left > 0; left--) {
        if (rng_one_in(random, 8)) {
            move_node(self->nodes, self->count, network, random);
        } else {
            change_times(self, network->info.duration, random);
        }
    }
    script_make_stealthy(self, network->info.duration);
}
