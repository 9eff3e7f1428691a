/* What the native engine keeps from one run of a plan to the next. */
#ifndef PCO_ENGINES_NATIVE_WORKSPACE_H
#define PCO_ENGINES_NATIVE_WORKSPACE_H

#include "engines/native/calendar.h"
#include "engines/native/prefetch.h"
#include "sim/sim_node.h"
#include "sim/simulator.h"

typedef struct {
    deadline_tree deadlines;
    simulator *run;
    calendar in_flight; /* a label names the sender of a broadcast, and otherwise a listener */
    channel_timing timing;
    bool is_large; /* prefetch_pays */
    bool is_overfull;
    pco_ticks *delays;     /* room for one sender's */
    node_list broadcasts;  /* the labels of those that arrive together */
    uint32_t *pulses_from; /* for each node, while such pulses are counted; and else 0 */
    uint32_t *pulses_to;   /* likewise */
    uint32_t *reached;
    wake_prefetch next_wakes;
} native;

/* Returns as simulator_hear_one does. */
G_ALWAYS_INLINE static inline bool deliver_one(native *self, simulator *run, uint32_t node,
                                               bool is_legitimate)
{
    if (simulator_hear_one(run, node, is_legitimate)) {
        return true;
    }
    deadline_tree_update(&self->deadlines, node, run->deadlines[node]);
    return false;
}

#endif
