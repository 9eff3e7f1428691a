#include "measures/intervals.h"

#include <glib.h>
#include <math.h>

void intervals_reset(interval_watch *watch, pco_ticks window_start, pco_ticks tolerance)
{
    *watch = (interval_watch){.last_top = watch->last_top,
                              .window_start = window_start,
                              .tolerance = tolerance,
                              .quiet_since = window_start};
}

void intervals_start(interval_watch *watch, uint32_t node, pco_ticks time, pco_ticks period)
{
    watch->last_top[node] = PCO_NEVER;
    watch->longest_period = MAX(watch->longest_period, period);
    watch->quiet_since = MAX(watch->quiet_since, time);
}

/* A jammer can hold every phase still. The arc is then 0 and no interval is wrong, because none
 * ends, so a silence of the whole network counts as an interval that is too long. */
static void end_silence(interval_watch *watch, pco_ticks time)
{
    watch->is_off_period |= time - watch->quiet_since > watch->longest_period + watch->tolerance;
    watch->quiet_since = time;
}

void intervals_top(interval_watch *watch, uint32_t node, pco_ticks time, pco_ticks period)
{
    if (time < watch->window_start) {
        return;
    }
    end_silence(watch, time);
    if (watch->last_top[node] < time) {
        const pco_ticks interval = time - watch->last_top[node];
        watch->is_off_period |= ABS(interval - period) > watch->tolerance;
        watch->sum += (uint64_t)interval;
        watch->count++;
    }
    watch->last_top[node] = time;
}

void intervals_finish(interval_watch *watch, pco_ticks time)
{
    end_silence(watch, time);
}

double intervals_ratio(const interval_watch *watch)
{
    return watch->count == 0 ? (double)NAN
                             : (double)watch->sum / (double)watch->count / (double)PCO_PERIOD;
}
