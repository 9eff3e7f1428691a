/* Since when the containing arc has been under the tolerance. */
#ifndef PCO_MEASURES_SYNC_H
#define PCO_MEASURES_SYNC_H

#include "measures/peak.h"

typedef struct {
    pco_ticks tolerance;
    pco_ticks since;     /* PCO_NEVER while the arc is not under it */
    uint32_t witness[2]; /* two nodes that prove it is not, while they stay that far apart */
    peak_watch watch;    /* in use while it is */
} sync_watch;

static inline bool sync_holds(const sync_watch *sync)
{
    return sync->since != PCO_NEVER;
}

static inline bool sync_is_disproved(const sync_watch *sync, const phase_table *phases,
                                     pco_ticks time)
{
    const pco_ticks one = phase_table_offset(phases, sync->witness[0], time);
    const pco_ticks other = phase_table_offset(phases, sync->witness[1], time);
    return one != PCO_NO_PHASE && other != PCO_NO_PHASE &&
           arc_distance(one, other) >= sync->tolerance;
}

void sync_reset(sync_watch *sync, pco_ticks tolerance);

/* Decides from the arc at `time`. */
void sync_compute(sync_watch *sync, phase_table *phases, pco_ticks time);

/* As for a peak_watch. */
void sync_before_moves(sync_watch *sync, phase_table *phases, pco_ticks time);
void sync_after_moves(sync_watch *sync, phase_table *phases, pco_ticks time);

#endif
