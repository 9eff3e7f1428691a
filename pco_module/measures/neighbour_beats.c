#include "measures/neighbour_beats.h"

#include <string.h>

enum { LEAST_ROOM = 256 };

void neighbour_beats_init(neighbour_beats *self, uint32_t nodes)
{
    *self = (neighbour_beats){.latest = g_new(chained_beat, nodes)};
    for (uint32_t node = 0; node < nodes; node++) {
        self->latest[node] = (chained_beat){-1, -1, 0};
    }
}

void neighbour_beats_clear(neighbour_beats *self)
{
    g_free(self->latest);
    g_free(self->log);
}

void neighbour_beats_make_room(neighbour_beats *self, uint32_t nodes, pco_ticks oldest)
{
    size_t stale = 0;
    while (stale < self->count && self->log[stale].time < oldest) {
        stale++;
    }
    self->count -= stale;
    self->dropped += stale;
    if (stale > 0) {
        memmove(self->log, self->log + stale, self->count * sizeof *self->log);
    }
    self->room = MAX(self->room, self->count + self->count / 2 + nodes / 2 + LEAST_ROOM);
    self->log = g_renew(chained_beat, self->log, self->room);
}

pco_ticks neighbour_beats_farthest(const neighbour_beats *self, pco_links neighbours, uint32_t node,
                                   beat_gap gap, pco_ticks known)
{
    /* Only a beat in [from, until) can be farther than `known`. */
    const pco_ticks from = MAX(gap.from, gap.before + known + 1);
    const pco_ticks until = MIN(gap.until, gap.after - known);
    for (uint32_t link = neighbours.first[node]; link < neighbours.first[node + 1]; link++) {
        const chained_beat *beat = &self->latest[neighbours.nodes[link]];
        /* Whether a neighbour has beaten yet in this round is a toss-up, so do not branch on it. */
        const pco_ticks times[] = {beat->before, beat->time};
        if (G_LIKELY(times[beat->time < until] < from)) {
            continue;
        }
        for (; beat != NULL;
             beat = beat->before < from ? NULL : &self->log[beat->entry - self->dropped]) {
            if (beat->time < until) {
                known = MAX(known, MIN(beat->time - gap.before, gap.after - beat->time));
            }
        }
    }
    return known;
}
