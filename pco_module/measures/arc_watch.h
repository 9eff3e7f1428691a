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

#include "measures/arc.h"
#include "node/clock.h"

#include <glib.h>

/* `offset` leaves drift out. It is PCO_NO_PHASE for a node that leaves. */
typedef struct {
    uint32_t node;
    pco_ticks offset;
} phase_table_move;

typedef struct {
    uint32_t nodes;
    uint32_t present;
    pco_ticks *offsets;
    local_clock *clocks;
    int64_t greatest_drift; /* in size, among the nodes that were ever present */

    /* The moves of the open instant, which `offsets` does not show yet. */
    phase_table_move *moves;
    uint32_t move_count;
    uint32_t move_room;

    /* A move to an offset within this arc cannot change a measure, and so skips the list. That
     * does not hold for the two `unfree` nodes, which are the witnesses of a sync_watch. */
    arc free_arc;
    uint32_t unfree[2];

    pco_ticks *drifted; /* room for the offsets with drift */
    arc known_arc;
    pco_ticks known_error;  /* or -1 until it is asked for */
    pco_ticks known_at;     /* the tick of those three, or PCO_NEVER after a move */
    uint64_t arcs_computed; /* while this stays the same, so do the offsets */
} phase_table;

void phase_table_init(phase_table *phases, uint32_t nodes);
void phase_table_clear(phase_table *phases);

/* Every node becomes absent. */
void phase_table_reset(phase_table *phases);

void phase_table_make_room(phase_table *phases);

static inline void phase_table_note(phase_table *phases, uint32_t node, pco_ticks offset)
{
    if (phases->move_count == phases->move_room) {
        phase_table_make_room(phases);
    }
    phases->moves[phases->move_count++] = (phase_table_move){node, offset};
    /* A later move of this instant must not overtake this one. */
    phases->free_arc = NO_ARC;
}

static inline bool phase_table_is_free_at(const phase_table *phases, pco_ticks offset)
{
    return pco_wrap(offset - phases->free_arc.start) <= phases->free_arc.length;
}

/* Takes in the move of a node that stays present, at once. */
static inline void phase_table_slide(phase_table *phases, uint32_t node, pco_ticks offset)
{
    phases->offsets[node] = offset;
    phases->known_at = PCO_NEVER;
}

/* Takes the noted moves in, and leaves them listed. */
static inline void phase_table_apply(phase_table *phases)
{
    for (uint32_t i = 0; i < phases->move_count; i++) {
        const phase_table_move move = phases->moves[i];
        phases->present += (uint32_t)(phases->offsets[move.node] == PCO_NO_PHASE) -
                           (uint32_t)(move.offset == PCO_NO_PHASE);
        phases->offsets[move.node] = move.offset;
    }
    phases->known_at = PCO_NEVER;
}

/* Few instants have many moves, so the room for those of a large network is given back. */
static inline void phase_table_drop_moves(phase_table *phases)
{
    enum { MOST_KEPT = 1 << 18 };
    phases->move_count = 0;
    if (phases->move_room > MOST_KEPT) {
        g_clear_pointer(&phases->moves, g_free);
        phases->move_room = 0;
    }
}

/* With drift; PCO_NO_PHASE for an absent node. */
static inline pco_ticks phase_table_offset(const phase_table *phases, uint32_t node, pco_ticks time)
{
    const pco_ticks offset = phases->offsets[node];
    if (phases->greatest_drift == 0 || offset == PCO_NO_PHASE) {
        return offset;
    }
    const local_clock *clock = &phases->clocks[node];
    return pco_wrap(offset + clock_gain(time - clock->start, clock->drift_ppb));
}

/* The offsets, with drift, at the tick for which the arc was last asked. */
static inline const pco_ticks *phase_table_known_offsets(const phase_table *phases)
{
    return phases->greatest_drift == 0 ? phases->offsets : phases->drifted;
}

/* The containing arc of the offsets, and their largest distance. Both are cached. */
arc phase_table_arc(phase_table *phases, pco_ticks time);
pco_ticks phase_table_error(phase_table *phases, pco_ticks time);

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
