/* Under delay some rules reach 2 pi several times in quick succession and send once. That shortens
 * period_ratio, and leaves this measure alone. */
#include <math.h>
#include <pco/measure.h>

typedef struct {
    pco_ticks window_start;
    pco_ticks shortest;
    __uint128_t sum;
    uint64_t count;
    pco_ticks last_beat[]; /* for each node; PCO_NEVER before its first in the window */
} cycle_state;

static void start(void *state, const pco_measured_run *run)
{
    cycle_state *self = state;
    self->window_start = run->window_start;
    self->shortest = (run->follower_period != 0 ? run->follower_period : PCO_PERIOD) / 4;
}

static void join(void *state, uint32_t node, pco_ticks time)
{
    (void)time;
    ((cycle_state *)state)->last_beat[node] = PCO_NEVER;
}

static void beat(void *state, uint32_t node, pco_ticks time)
{
    cycle_state *self = state;
    pco_ticks *last = &self->last_beat[node];
    if (time < self->window_start || (*last != PCO_NEVER && time - *last < self->shortest)) {
        return;
    }
    if (*last != PCO_NEVER) {
        self->sum += (uint64_t)(time - *last);
        self->count++;
    }
    *last = time;
}

static double finish(void *state, const pco_measured_run *run)
{
    (void)run;
    const cycle_state *self = state;
    return self->count == 0 ? (double)NAN
                            : (double)self->sum / (double)self->count / (double)PCO_PERIOD;
}

const pco_measurer measure_cycle_ratio = {
    PCO_DESCRIPTOR(pco_measurer),
    .name = "cycle_ratio",
    .title = "Cycle",
    .help = "As period_ratio, but beats within a quarter period of each other count as one.",
    .unit = PCO_UNIT_PERIODS,
    .state_size = sizeof(cycle_state),
    .node_state_size = sizeof(pco_ticks),
    .start = start,
    .join = join,
    .beat = beat,
    .finish = finish,
};
