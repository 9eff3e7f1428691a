/* Serves one observer of samples. */
#ifndef PCO_MEASURES_SAMPLER_H
#define PCO_MEASURES_SAMPLER_H

#include "measures/arc_watch.h"
#include "measures/observers.h"

typedef struct {
    sample_observer observer;
    pco_ticks due;
    pco_ticks next_regular; /* the next multiple of the interval */
    peak_watch watch;
    pco_ticks *phases; /* room for a sample's, or NULL if the observer wants none */
} sampler;

static inline bool sampler_wants(const sampler *self, pco_sample_extra extra)
{
    return (self->observer.extras & (uint32_t)extra) != 0;
}

/* Samples the tick that is due, and perhaps the others before `until`, as no phase moves until
 * then. Returns false if the observer asks to stop. */
bool sampler_take(sampler *self, phase_table *phases, pco_ticks until);

#endif
