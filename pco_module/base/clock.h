/* A node's own clock. It reads 0 at the node's start, and then t + floor(t * ppb / 10^9). */
#ifndef PCO_BASE_CLOCK_H
#define PCO_BASE_CLOCK_H

#include <pco/ticks.h>

#define BILLION INT64_C(1000000000)

typedef struct {
    pco_ticks start;
    int64_t drift_ppb;
} local_clock;

/* floor(span * ppb / 10^9) for span >= 0, in two parts so that no product overflows. */
static inline pco_ticks clock_gain(pco_ticks span, int64_t ppb)
{
    const int64_t rest = (span % BILLION) * ppb;
    return (span / BILLION) * ppb + (rest < 0 ? rest - (BILLION - 1) : rest) / BILLION;
}

static inline pco_ticks clock_read(const local_clock *clock, pco_ticks time)
{
    const pco_ticks span = time - clock->start;
    return clock->drift_ppb == 0 ? span : span + clock_gain(span, clock->drift_ppb);
}

/* The first tick at which the clock reads `local` or more, for local >= 0. */
static inline pco_ticks clock_reaches(const local_clock *clock, pco_ticks local)
{
    /* Later than any run ends, even on the fastest clock. */
    if (local > INT64_MAX / 4) {
        return PCO_NEVER;
    }
    if (clock->drift_ppb == 0) {
        return clock->start + local;
    }
    const int64_t rate = BILLION + clock->drift_ppb;
    return clock->start + (local / rate) * BILLION + ((local % rate) * BILLION + rate - 1) / rate;
}

#endif
