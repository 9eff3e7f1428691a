/* What seed and run decide for each node before a run starts. */
#ifndef PCO_SCENARIO_NODE_DRAWS_H
#define PCO_SCENARIO_NODE_DRAWS_H

#include "scenario/plan.h"

/* A node is up from `join` until `crash`, and again from `restart`. It attacks while it is up and
 * the time is at or past `turn`. A time that does not come is PCO_NEVER. */
typedef struct node_draws {
    int64_t drift_ppb;
    pco_ticks join;
    pco_ticks crash;
    pco_ticks restart;
    pco_ticks turn;
} node_draws;

/* Whether there is no drift, fault or attacker. It looks at every profile, so a plan notes it. */
bool draws_are_steady(const pco_plan *plan);

/* Room for each node's draws, or NULL for such a plan. */
node_draws *draws_new(const pco_plan *plan);

/* Fills in that room. */
void draw_nodes(const pco_plan *plan, uint64_t run, node_draws *draws);

static inline const node_draws *draws_at(const node_draws *draws, uint32_t node)
{
    static const node_draws STEADY = {.crash = PCO_NEVER, .restart = PCO_NEVER, .turn = PCO_NEVER};
    return draws != NULL ? &draws[node] : &STEADY;
}

/* The draws of the plan's own run. */
const node_draws *plan_draws(const pco_plan *plan);

/* The phase at which a node starts. */
pco_ticks draw_phase(const pco_plan *plan, uint64_t run, uint32_t node);

static inline bool node_is_up(const node_draws *draws, pco_ticks time)
{
    return time >= draws->join && (time < draws->crash || time >= draws->restart);
}

#endif
