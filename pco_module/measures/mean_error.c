#include <math.h>
#include <pco/measure.h>

typedef struct {
    __uint128_t sum;
    uint64_t count;
} error_state;

static void snapshot(void *state, const pco_snapshot *phases)
{
    error_state *self = state;
    self->sum += (__uint128_t)phases->count * (uint64_t)phases->error;
    self->count += phases->count;
}

static double finish(void *state, const pco_measured_run *run)
{
    (void)run;
    const error_state *self = state;
    return self->count == 0 ? (double)NAN
                            : (double)self->sum / (double)self->count * pco_to_radians(1);
}

const pco_measurer measure_mean_error = {
    PCO_DESCRIPTOR(pco_measurer),
    .name = "mean_error",
    .title = "Mean error",
    .help = "The mean of the error over the multiples of T/16, from the warm-up on.",
    .unit = PCO_UNIT_RADIANS,
    .better = PCO_BETTER_LESS,
    .state_size = sizeof(error_state),
    .merges_snapshots = true,
    .snapshot = snapshot,
    .finish = finish,
};
