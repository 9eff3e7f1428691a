#include "measures/phase_table.h"

#include "base/system.h"

#include <stdlib.h>
#include <string.h>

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
