/* Each node's recent beats, with which the spread compares a node with its neighbours alone. */
#ifndef PCO_MEASURES_NEIGHBOUR_BEATS_H
#define PCO_MEASURES_NEIGHBOUR_BEATS_H

#include <glib.h>
#include <pco/measure.h>

/* A beat, with the way to its node's earlier ones. */
typedef struct {
    pco_ticks time;   /* -1 for none */
    pco_ticks before; /* the beat before it; mostly it spares a look into the log */
    uint64_t entry;   /* the number of that beat in the log */
} chained_beat;

typedef struct {
    chained_beat *latest; /* for each node */
    chained_beat *log;    /* the others, in the order in which they ceased to be the latest */
    uint64_t dropped;     /* the number of log[0] */
    size_t count;
    size_t room;
} neighbour_beats;

void neighbour_beats_init(neighbour_beats *self, uint32_t nodes);
void neighbour_beats_clear(neighbour_beats *self);

/* Call it when the log is full. The beats from `oldest` on stay. */
void neighbour_beats_make_room(neighbour_beats *self, uint32_t nodes, pco_ticks oldest);

static inline void neighbour_beats_add(neighbour_beats *self, uint32_t node, pco_ticks time)
{
    self->log[self->count] = self->latest[node];
    self->latest[node] = (chained_beat){time, self->latest[node].time, self->dropped + self->count};
    self->count++;
}

/* The beats in [from, until) are compared with a node whose own came at `before` and `after`. */
typedef struct {
    pco_ticks from;
    pco_ticks until;
    pco_ticks before;
    pco_ticks after;
} beat_gap;

/* The greatest such distance of a beat of the node's neighbours, or `known` if that is more. */
pco_ticks neighbour_beats_farthest(const neighbour_beats *self, pco_links neighbours, uint32_t node,
                                   beat_gap gap, pco_ticks known);

#endif
