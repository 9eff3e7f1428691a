#include "measures/sampler.h"

bool sampler_take(sampler *self, phase_table *phases, pco_ticks until)
{
    const pco_ticks time = self->due;
    pco_sample sample = {
        .time = time,
        .legitimate = phases->present,
        .arc = phase_table_arc(phases, time).length,
        .error = phase_table_error(phases, time),
        .phases = self->phases,
    };
    if (sampler_wants(self, PCO_SAMPLE_PEAK)) {
        sample.peak_arc = MAX(self->watch.peak, sample.arc);
        peak_restart(&self->watch, phases, time);
    }
    if (self->phases != NULL) {
        const pco_ticks *offsets = phase_table_known_offsets(phases);
        for (uint32_t node = 0; node < phases->nodes; node++) {
            self->phases[node] =
                offsets[node] == PCO_NO_PHASE ? PCO_NO_PHASE : pco_wrap(offsets[node] + time);
        }
    }
    const bool repeats = self->observer.extras == 0 && phases->greatest_drift == 0;
    bool goes_on = true;
    do {
        self->next_regular += sample.time == self->next_regular ? self->observer.interval : 0;
        self->due = self->next_regular;
        goes_on = self->observer.callback(&sample, self->observer.user);
        sample.time = self->due;
    } while (goes_on && repeats && sample.time < until);
    return goes_on;
}
