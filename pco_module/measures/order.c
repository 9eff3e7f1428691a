/* Kuramoto's order parameter. The C library's sine would cost more than the run, and its last bit
 * differs between machines, so a phase is split into a step of a table and a small rest. */
#include <glib.h>
#include <math.h>
#include <pco/measure.h>

enum { STEP_BITS = 10, STEPS = 1 << STEP_BITS, REST_BITS = PCO_PERIOD_BITS - STEP_BITS };
enum { SERIES_TERMS = 32 };

typedef struct {
    double x;
    double y;
} point;

/* Orders are summed as whole numbers of this, so that merging snapshots changes nothing. */
static const double ORDER_STEP = 0x1p-52;

typedef struct {
    uint64_t latest;
    __uint128_t sum;
    uint64_t count;
} order_state;

/* e^(i angle) in the middle of each step, less half a turn, which leaves a length alone. */
static void *fill_table(void *table)
{
    for (uint32_t step = 0; step < STEPS; step++) {
        const double angle = ((step + 0.5) / STEPS - 0.5) * PCO_TWO_PI;
        point sum = {1, 0};
        for (uint32_t term = SERIES_TERMS; term > 0; term--) {
            sum = (point){1 - sum.y * angle / term, sum.x * angle / term};
        }
        ((point *)table)[step] = sum;
    }
    return table;
}

/* Right to 10^-11, as the rest is at most pi/1024. */
static double order_of(const pco_snapshot *phases)
{
    static point table[STEPS];
    static GOnce once = G_ONCE_INIT;
    const point *steps = g_once(&once, fill_table, table);
    const pco_ticks half_step = INT64_C(1) << (REST_BITS - 1);
    point sum = {0, 0};
    for (uint32_t node = 0; node < phases->nodes; node++) {
        const pco_ticks offset = phases->offsets[node];
        if (offset != PCO_NO_PHASE) {
            const point step = steps[offset >> REST_BITS];
            const double rest =
                (double)((offset & (2 * half_step - 1)) - half_step) * pco_to_radians(1);
            const double cosine = 1 - rest * rest / 2;
            const double sine = rest - rest * rest * rest * (1.0 / 6);
            sum.x += step.x * cosine - step.y * sine;
            sum.y += step.y * cosine + step.x * sine;
        }
    }
    return fmin(sqrt(sum.x * sum.x + sum.y * sum.y) / phases->legitimate, 1);
}

static void snapshot(void *state, const pco_snapshot *phases)
{
    order_state *self = state;
    if (phases->has_moved) {
        self->latest = (uint64_t)((phases->arc == 0 ? 1 : order_of(phases)) / ORDER_STEP);
    }
    self->sum += (__uint128_t)phases->count * self->latest;
    self->count += phases->count;
}

static double finish(void *state, const pco_measured_run *run)
{
    (void)run;
    const order_state *self = state;
    return self->count == 0 ? (double)NAN : (double)self->sum / (double)self->count * ORDER_STEP;
}

const pco_measurer measure_order = {
    PCO_DESCRIPTOR(pco_measurer),
    .name = "order",
    .title = "Order parameter",
    .help = "Kuramoto's order parameter, 1 when all phases agree, over the samples of mean_error.",
    .better = PCO_BETTER_MORE,
    .state_size = sizeof(order_state),
    .merges_snapshots = true,
    .snapshot = snapshot,
    .finish = finish,
};
