/* A measure as a plug-in: the farthest that one pulse moves a node, once the warm-up is over.
 * An application that keeps time by the phase sees its clock step by that much. */
#include <pco/plugin.h>

typedef struct {
    pco_ticks from;
    pco_ticks largest;
} jumps;

static void start(void *state, const pco_measured_run *run)
{
    ((jumps *)state)->from = run->warmup;
}

static void jump(void *state, const pco_event *event)
{
    jumps *seen = state;
    const pco_ticks step = event->phase - event->phase_before;
    const pco_ticks size = step < 0 ? -step : step;
    if (event->time >= seen->from && size > seen->largest) {
        seen->largest = size;
    }
}

static double finish(void *state, const pco_measured_run *run)
{
    return pco_to_periods(((jumps *)state)->largest) * run->period_seconds;
}

static const pco_measurer MEASURE = {
    PCO_DESCRIPTOR(pco_measurer),
    .name = "largest_jump",
    .title = "Largest jump",
    .help = "The farthest that one pulse moved a node, from the warm-up on.",
    .unit = PCO_UNIT_SECONDS,
    .better = PCO_BETTER_LESS,
    .state_size = sizeof(jumps),
    .sources = PCO_SOURCE_BIT(PCO_SOURCE_JUMP),
    .start = start,
    .event = jump,
    .finish = finish,
};

const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .measures = &MEASURE,
                                     .measure_count = 1};
