/* Random scripts, and small changes to a script.
 *
 * A script cannot see the network. If one early pulse is moved, the network's later firings move
 * too, and all later pulses of the script fall out of step with them. Most changes therefore act on
 * a whole stretch of time, and stretches near the end of the run are chosen most often. */
#include "base/sort.h"
#include "search/attack.h"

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
    /* A late change disturbs the least of what works, and the window that is measured is late. */
    change.from = duration - rng_between(random, 0, duration >> rng_below(random, LATE_SCALES));
    const pco_ticks span = PCO_HALF_PERIOD << rng_low(random, SPAN_SCALES);
    change.until = rng_one_in(random, 3) ? duration : MIN(change.from + span, duration);
    change.step = rng_step(random, PCO_HALF_PERIOD, STEP_SCALES);
    /* The interval is near the shortest that is stealthy, near the network's period, or any. */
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

void script_make_stealthy(attack *self)
{
    for (uint32_t member = 0; member < self->count; member++) {
        GArray *times = self->times[member];
        g_array_sort(times, ticks_rising);
        pco_ticks earliest = 0;
        uint32_t kept = 0;
        for (; kept < times->len; kept++) {
            pco_ticks *time = &g_array_index(times, pco_ticks, kept);
            *time = MAX(*time, earliest);
            if (*time > self->space->network->info.duration) {
                break;
            }
            earliest = *time + PCO_HALF_PERIOD + 1;
        }
        g_array_set_size(times, kept);
    }
}

void script_draw_times(attack *self, rng *random)
{
    const pco_ticks duration = self->space->network->info.duration;
    edit change = draw_edit(duration, random);
    const bool is_in_unison = rng_one_in(random, 2);
    change.until = duration;
    for (uint32_t member = 0; member < self->count; member++) {
        if (member == 0 || !is_in_unison) {
            change.from = rng_between(random, 0, PCO_PERIOD);
        }
        beat_anew(self->times[member], &change);
    }
    script_make_stealthy(self);
}

static void change_times(attack *self, rng *random)
{
    static void (*const EDITS[])(GArray *, const edit *) = {shift, shift, beat_anew, beat_anew,
                                                            erase};
    const edit change = draw_edit(self->space->network->info.duration, random);
    const uint32_t kind = rng_below(random, PCO_COUNT(EDITS));
    const uint32_t first = rng_one_in(random, 2) ? 0 : rng_below(random, self->count);
    const uint32_t count = rng_one_in(random, 2) ? self->count : 1 + rng_low(random, self->count);
    for (uint32_t place = first; place < first + count; place++) {
        EDITS[kind](self->times[place % self->count], &change);
    }
}

void script_vary(attack *self, rng *random)
{
    for (uint32_t left = 1 + rng_low(random, MOST_CHANGES); left > 0; left--) {
        if (rng_one_in(random, 8)) {
            attack_move_member(self, random);
        } else {
            change_times(self, random);
        }
    }
    script_make_stealthy(self);
}
