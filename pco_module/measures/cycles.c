/* The length of the nodes' cycles in the verdict's window, and whether it is their rule's period.
 *
 * A cycle lasts from one beat of a node to its next. Under delay some rules reach 2 pi several
 * times in quick succession and send once, so a beat within a quarter of the rule's period after
 * the start of a cycle starts no new one. A follower keeps time without beats, so when it beats
 * again, its cycle counts from the network's last round of beats. */
#include "measures/meter.h"

#include <glib.h>
#include <math.h>

void cycles_reset(cycle_lengths *watch, pco_ticks window_start, pco_ticks follower_period)
{
    *watch = (cycle_lengths){.started = watch->started,
                             .window_start = window_start,
                             .quiet_since = window_start,
                             .follower_period = follower_period};
}

void cycles_join(cycle_lengths *watch, uint32_t node, pco_ticks time, pco_ticks period)
{
    watch->started[node] = PCO_NEVER;
    watch->longest_period = MAX(watch->longest_period, period);
    watch->quiet_since = MAX(watch->quiet_since, time);
}

/* A jammer can hold every phase still. The arc is then 0 and no cycle is wrong, because none ends,
 * so a silence of the whole network counts as a cycle that is too long. */
void cycles_end_silence(cycle_lengths *watch, pco_ticks time)
{
    watch->worst = MAX(watch->worst, time - watch->quiet_since - watch->longest_period);
    watch->quiet_since = time;
}

void cycles_beat(cycle_lengths *watch, uint32_t node, pco_ticks time, pco_ticks period)
{
    cycles_end_silence(watch, time);
    if (time - watch->round_start >= period / 4) {
        watch->round_before = watch->round_start;
        watch->round_start = time;
    }
    if (watch->started[node] != PCO_NEVER) {
        pco_ticks length = time - watch->started[node];
        if (period == watch->follower_period && length > period + period / 2) {
            length = MIN(length, time - watch->round_before);
        }
        if (length < period / 4) {
            return;
        }
        watch->worst = MAX(watch->worst, ABS(length - period));
        watch->length += (uint64_t)length;
        watch->own_length += (uint64_t)period;
        watch->count++;
    }
    watch->started[node] = time;
}

double cycles_ratio(const cycle_lengths *watch)
{
    return watch->count == 0 ? (double)NAN
                             : (double)watch->length / (double)watch->count / (double)PCO_PERIOD;
}

pco_ticks cycles_deviation(const cycle_lengths *watch, bool is_in_step, pco_ticks spread,
                           pco_ticks window)
{
    if (is_in_step || watch->count == 0) {
        return watch->worst;
    }
    const double mean =
        fabs((double)watch->length - (double)watch->own_length) / (double)watch->count;
    /* A spread above half a period means that nodes miss beats, and excuses nothing. */
    const double cycles = (double)window / (double)watch->longest_period;
    return llround(mean - (double)MIN(spread, watch->longest_period / 2) / cycles);
}
