#include "sim/node_clock.h"

#include <math.h>

/* The meter follows the node's own time as one clock: the crystal's drift and the node's rate.
 * Their product is rounded to 1 ppb, so a node that controls its rate tells it at each beat. */
void node_clock_publish(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    const int64_t drift = run->clocks[node].drift_ppb;
    const int64_t rate = self->node.clock.drift_ppb;
    const pco_ticks own = oscillator_own_time(&self->node, sim_node_clock(run, node, run->now));
    const int64_t both = drift + rate + llround((double)(drift * rate) / (double)BILLION);
    meter_set_clock(&run->measures, node, (local_clock){.start = run->now, .drift_ppb = both});
    run->extras[node].clock_base = own - run->now;
    self->offset = node_clock_offset(run, node);
    phase_table_note(&run->measures.phases, node, self->offset);
}

void node_clock_start(simulator *run, uint32_t node, pco_ticks period)
{
    sim_node *self = &run->nodes[node];
    const local_clock clock = {run->now, draws_at(run->draws, node)->drift_ppb, 0};
    const node_extra extra = {.clock_base = -run->now, .wakes = run->extras[node].wakes};
    sparse_write(&run->clocks[node], &clock, sizeof clock);
    sparse_write(&run->extras[node], &extra, sizeof extra);
    meter_start(&run->measures, node, clock, period);
    if (oscillator_controls_rate(&self->node) || node_clock_wander(run, node) != 0) {
        node_clock_publish(run, node);
    } else {
        self->offset = node_clock_offset(run, node);
        phase_table_note(&run->measures.phases, node, self->offset);
    }
}

void node_clock_take_step(simulator *run, uint32_t node)
{
    const pco_plan_info *info = &run->plan->info;
    const random_key key = random_key_for(info->seed, run->run, PURPOSE_WANDER);
    const double step = random_normal(random_at(key, node, (uint64_t)(run->now / PCO_PERIOD)));
    double *so_far = &run->extras[node].wander_ppb;
    *so_far += step * node_clock_wander(run, node) * 1000 * sqrt(info->period_seconds);
    const double drift = (double)draws_at(run->draws, node)->drift_ppb + *so_far;
    clock_set_drift(&run->clocks[node], run->now,
                    llround(CLAMP(drift, -PLAN_MAX_DRIFT_PPB, PLAN_MAX_DRIFT_PPB)));
    node_clock_publish(run, node);
}
