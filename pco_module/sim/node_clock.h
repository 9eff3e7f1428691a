/* A node's crystal, and its clock as the measures follow it. */
#ifndef PCO_SIM_NODE_CLOCK_H
#define PCO_SIM_NODE_CLOCK_H

#include "sim/state.h"

/* The node's oscillator has just started. `period` is the synchronized period of its rule. */
void node_clock_start(simulator *run, uint32_t node, pco_ticks period);

/* Tells the meter the node's rate, and its phase. */
void node_clock_publish(simulator *run, uint32_t node);

/* One step of the drift's random walk. All crystals take theirs at the multiples of the period. */
void node_clock_take_step(simulator *run, uint32_t node);

static inline double node_clock_wander(const simulator *run, uint32_t node)
{
    return run->plan->profiles[run->plan->profile_of[node]].wander;
}

/* The phase, as the meter keeps it. */
static inline pco_ticks node_clock_offset(const simulator *run, uint32_t node)
{
    const oscillator *core = &run->nodes[node].node;
    return pco_wrap(core->view.phase + core->overshoot - core->view.now +
                    run->extras[node].clock_base);
}

#endif
