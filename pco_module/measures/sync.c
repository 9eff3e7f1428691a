#include "measures/sync.h"

void sync_reset(sync_watch *sync, pco_ticks tolerance)
{
    *sync = (sync_watch){.tolerance = tolerance, .since = PCO_NEVER};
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
    const pco_ticks *offsets = phase_table_offsets(phases, time);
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
