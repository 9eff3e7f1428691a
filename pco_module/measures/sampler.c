#include "measures/sampler.h"

void sampler_init(sampler *taker, const sample_observer *observer, uint32_t nodes)
{
    *taker = (sampler){.observer = *observer};
    if (sampler_wants(taker, PCO_SAMPLE_PHASES)) {
        taker->phases = g_new(pco_ticks, nodes);
    }
}

void sampler_clear(sampler *taker)
{
    g_free(taker->phases);
}

bool sampler_take(sampler *taker, phase_table *phases)
{
    const pco_ticks time = taker->due;
    pco_sample sample = {
        .time = time,
        .legitimate = phases->present,
        .arc = phase_table_arc(phases, time).length,
        .error = phase_table_error(phases, time),
        .phases = taker->phases,
    };
    if (sampler_wants(taker, PCO_SAMPLE_PEAK)) {
        sample.peak_arc = MAX(taker->watch.peak, sample.arc);
        peak_restart(&taker->watch, phases, time);
    }
    if (taker->phases != NULL) {
        const pco_ticks *offsets = phase_table_offsets(phases, time);
        for (uint32_t node = 0; node < phases->nodes; node++) {
            taker->phases[node] =
                offsets[node] == PCO_NO_PHASE ? PCO_NO_PHASE : pco_wrap(offsets[node] + time);
        }
    }
    taker->due = time - time % taker->observer.interval + taker->observer.interval;
    return taker->observer.callback(&sample, taker->observer.user);
}
