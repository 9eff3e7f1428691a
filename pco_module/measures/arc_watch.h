/* Follows the containing arc through a run without computing it at each instant, which would cost
 * a pass over all nodes for each jump.
 *
 * A peak_watch finds the largest arc. It keeps a cover, an arc that is known to hold every offset,
 * and widens it when a node jumps out of it. While the cover is no longer than the peak so far, the
 * true arc cannot be a new peak, so only then is the arc computed again. Drift widens the cover by
 * a slack. Between jumps of its two end nodes the arc is convex in time, so under drift it peaks
 * just before or just after one of those jumps.
 *
 * A sync_watch finds since when the arc has been under the tolerance. While it is, a peak_watch
 * looks out for a breach. While it is not, two witnesses, nodes at least the tolerance apart, prove
 * that, and the arc is computed again only once they have come closer. */
#ifndef PCO_MEASURES_ARC_WATCH_H
#define PCO_MEASURES_ARC_WATCH_H

#include "measures/phase_table.h"

typedef struct {
    pco_ticks peak; /* the caller may raise it, to hear only of arcs above a limit */
    arc cover;
    pco_ticks computed_at;
    bool is_tight; /* the ends of the cover are still those of the arc */
} peak_watch;

/* Starts again from the arc at `time`. */
void peak_restart(peak_watch *watch, phase_table *phases, pco_ticks time);

/* Takes in the arc at `time`. Do this at the end of the stretch. */
void peak_compute(peak_watch *watch, phase_table *phases, pco_ticks time);

/* For each instant with moves: one call after phase_table_apply, and under drift one before. */
void peak_before_moves(peak_watch *watch, phase_table *phases, pco_ticks time);
void peak_after_moves(peak_watch *watch, phase_table *phases, pco_ticks time);

typedef struct {
    pco_ticks tolerance;
    pco_ticks since;     /* PCO_NEVER while the arc is not under it */
    uint32_t witness[2]; /* in use while the arc is not under it */
    peak_watch watch;    /* in use while it is under it */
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

/* Decides from the arc at `time`. */
void sync_compute(sync_watch *sync, phase_table *phases, pco_ticks time);

/* As for a peak_watch. */
void sync_before_moves(sync_watch *sync, phase_table *phases, pco_ticks time);
void sync_after_moves(sync_watch *sync, phase_table *phases, pco_ticks time);

#endif
