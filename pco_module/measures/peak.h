/* The largest containing arc over a stretch of time, without computing the arc at each instant.
 *
 * A cover is an arc that is known to hold every offset. While it is no longer than the peak, the
 * arc cannot be a new peak. Drift widens the cover by a slack. Between moves of its two end nodes
 * the arc is convex in time, so it need be computed only just before and just after those. */
#ifndef PCO_MEASURES_PEAK_H
#define PCO_MEASURES_PEAK_H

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

#endif
