/* A clock that runs off another at a steady rate: in t ticks it adds t + floor(t * ppb / 10^9). */
#ifndef PCO_NODE_CLOCK_H
#define PCO_NODE_CLOCK_H

#include <pco/ticks.h>

#define BILLION INT64_C(1000000000)

typedef struct {
    pco_ticks start;
    int64_t drift_ppb;
    pco_ticks reading; /* at `start` */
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
    return clock->reading + span + (clock->drift_ppb == 0 ? 0 : clock_gain(span, clock->drift_ppb));
}

/* The first tick from its start on at which the clock reads `local` or more. */
static inline pco_ticks clock_reaches(const local_clock *clock, pco_ticks local)
{
    /* Later than any run ends, even on the fastest clock. */
    if (local > INT64_MAX / 4) {
        return PCO_NEVER;
    }
    const pco_ticks span = local > clock->reading ? local - clock->reading : 0;
    if (clock->drift_ppb == 0) {
        return clock->start + span;
    }
    const int64_t rate = BILLION + clock->drift_ppb;
    return clock->start + (span / rate) * BILLION + ((span % rate) * BILLION + rate - 1) / rate;
}

/* The clock goes on from its reading at `time`, at another rate. */
static inline void clock_set_drift(local_clock *clock, pco_ticks time, int64_t drift_ppb)
{
    *clock = (local_clock){time, drift_ppb, clock_read(clock, time)};
}

#endif
