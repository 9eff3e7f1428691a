#include "measures/arc_watch.h"

#include "base/system.h"

#include <stdlib.h>
#include <string.h>

/* The phases of the nodes that are up and legitimate, as the measures see them. Each is kept as an
 * offset, phase minus time, which stands still between jumps unless the node's clock drifts. A
 * change of an offset is a move. Moves wait in a list until their instant is over, because an arc
 * in the middle of an instant would depend on the order of simultaneous events. */

void phase_table_init(phase_table *phases, uint32_t nodes)
{
    *phases = (phase_table){
        .nodes = nodes,
        .offsets = scattered_array(nodes, sizeof(pco_ticks)),
        .clocks = g_new0(local_clock, nodes),
        .drifted = g_new(pco_ticks, nodes),
    };
}

void phase_table_clear(phase_table *phases)
{
    free(phases->offsets);
    g_free(phases->clocks);
    g_free(phases->moves);
    g_free(phases->drifted);
}

void phase_table_reset(phase_table *phases)
{
    for (uint32_t node = 0; node < phases->nodes; node++) {
        phases->offsets[node] = PCO_NO_PHASE;
    }
    if (phases->greatest_drift != 0) {
        memset(phases->clocks, 0, phases->nodes * sizeof *phases->clocks);
    }
    phases->present = 0;
    phases->greatest_drift = 0;
    phases->move_count = 0;
    phases->free_arc = NO_ARC;
    phases->known_at = PCO_NEVER;
}

void phase_table_make_room(phase_table *phases)
{
    phases->move_room = 2 * phases->move_room + 1;
    phases->moves = g_renew(phase_table_move, phases->moves, phases->move_room);
}

arc phase_table_arc(phase_table *phases, pco_ticks time)
{
    const bool drifts = phases->greatest_drift != 0;
    if (phases->known_at == PCO_NEVER || (drifts && phases->known_at != time)) {
        for (uint32_t node = 0; drifts && node < phases->nodes; node++) {
            phases->drifted[node] = phase_table_offset(phases, node, time);
        }
        phases->known_arc = arc_containing(phase_table_known_offsets(phases), phases->nodes);
        phases->known_error = -1;
        phases->known_at = time;
        phases->arcs_computed++;
    }
    return phases->known_arc;
}

pco_ticks phase_table_error(phase_table *phases, pco_ticks time)
{
    const arc containing = phase_table_arc(phases, time);
    if (phases->known_error < 0) {
        phases->known_error =
            arc_error(phase_table_known_offsets(phases), phases->nodes, containing);
    }
    return phases->known_error;
}

/* How far any offset can have drifted since the cover was computed; 1 is for the rounding. */
static pco_ticks slack(const peak_watch *watch, const phase_table *phases, pco_ticks time)
{
    return phases->greatest_drift == 0
               ? 0
               : clock_gain(time - watch->computed_at, phases->greatest_drift) + 1;
}

static bool may_be_new_peak(const peak_watch *watch, pco_ticks margin)
{
    return !watch->is_tight && watch->cover.length + 2 * margin > watch->peak;
}

/* An end node may have drifted inwards by the margin, so a node within twice that may be one. */
static bool may_be_an_end(const peak_watch *watch, pco_ticks offset, pco_ticks margin)
{
    const pco_ticks inside = pco_wrap(offset - watch->cover.start);
    return offset != PCO_NO_PHASE &&
           (inside <= 2 * margin || inside >= watch->cover.length - 2 * margin);
}

void peak_compute(peak_watch *watch, phase_table *phases, pco_ticks time)
{
    watch->cover = phase_table_arc(phases, time);
    watch->computed_at = time;
    watch->is_tight = phases->present > 0;
    watch->peak = MAX(watch->peak, watch->cover.length);
}

void peak_restart(peak_watch *watch, phase_table *phases, pco_ticks time)
{
    watch->peak = 0;
    peak_compute(watch, phases, time);
}

void peak_before_moves(peak_watch *watch, phase_table *phases, pco_ticks time)
{
    const pco_ticks margin = slack(watch, phases, time);
    bool end_moves = false;
    for (uint32_t i = 0; i < phases->move_count && !end_moves; i++) {
        const pco_ticks offset = phase_table_offset(phases, phases->moves[i].node, time - 1);
        end_moves = may_be_an_end(watch, offset, margin);
    }
    watch->is_tight = watch->is_tight && !end_moves;
    if (may_be_new_peak(watch, margin)) {
        peak_compute(watch, phases, time - 1);
        watch->is_tight = false;
    }
}

void peak_after_moves(peak_watch *watch, phase_table *phases, pco_ticks time)
{
    const pco_ticks margin = slack(watch, phases, time);
    const arc cover = watch->cover;
    pco_ticks behind = 0;
    pco_ticks ahead = 0;
    bool end_moved = phases->greatest_drift == 0;
    for (uint32_t i = 0; i < phases->move_count; i++) {
        const pco_ticks offset = phase_table_offset(phases, phases->moves[i].node, time);
        if (!may_be_an_end(watch, offset, margin)) {
            continue;
        }
        end_moved = true;
        const pco_ticks past_end = pco_wrap(offset - cover.start) - cover.length;
        const pco_ticks before_start = pco_wrap(cover.start - offset);
        if (past_end <= before_start) {
            ahead = MAX(ahead, past_end);
        } else {
            behind = MAX(behind, before_start);
        }
    }
    watch->cover = (arc){pco_wrap(cover.start - behind), cover.length + behind + ahead};
    watch->is_tight = watch->is_tight && !end_moved;
    if (may_be_new_peak(watch, margin)) {
        peak_compute(watch, phases, time);
    }
}

static uint32_t farthest(const pco_ticks *offsets, uint32_t nodes, pco_ticks from)
{
    uint32_t best = 0;
    pco_ticks greatest = -1;
    for (uint32_t node = 0; node < nodes; node++) {
        const pco_ticks distance =
            offsets[node] == PCO_NO_PHASE ? -1 : arc_distance(from, offsets[node]);
        best = distance > greatest ? node : best;
        greatest = distance > greatest ? distance : greatest;
    }
    return best;
}

void sync_compute(sync_watch *sync, phase_table *phases, pco_ticks time)
{
    peak_restart(&sync->watch, phases, time);
    if (phases->present > 0 && sync->watch.peak < sync->tolerance) {
        sync->since = sync_holds(sync) ? sync->since : time;
        sync->watch.peak = sync->tolerance - 1;
        return;
    }
    sync->since = PCO_NEVER;
    const pco_ticks *offsets = phase_table_known_offsets(phases);
    sync->witness[0] = farthest(offsets, phases->nodes, sync->watch.cover.start);
    sync->witness[1] = farthest(offsets, phases->nodes, offsets[sync->witness[0]]);
}

void sync_before_moves(sync_watch *sync, phase_table *phases, pco_ticks time)
{
    if (sync_holds(sync)) {
        peak_before_moves(&sync->watch, phases, time);
        if (sync->watch.peak >= sync->tolerance) {
            sync->since = PCO_NEVER;
        }
    }
}

void sync_after_moves(sync_watch *sync, phase_table *phases, pco_ticks time)
{
    if (sync_holds(sync)) {
        peak_after_moves(&sync->watch, phases, time);
        if (sync->watch.peak < sync->tolerance && phases->present > 0) {
            return;
        }
    } else if (sync_is_disproved(sync, phases, time)) {
        return;
    }
    sync_compute(sync, phases, time);
}
