/* The phases of the nodes that are up and legitimate, as the measures see them. Each is kept as an
 * offset, phase minus time, which stands still between jumps unless the node's clock drifts. A
 * change of an offset is a move. Moves wait in a list until their instant is over, because an arc
 * in the middle of an instant would depend on the order of simultaneous events. */
#ifndef PCO_MEASURES_PHASE_TABLE_H
#define PCO_MEASURES_PHASE_TABLE_H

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

#endif
