/* Time and phase, both counted in ticks. Freestanding. */
#ifndef PCO_TICKS_H
#define PCO_TICKS_H

#include "api.h"

/* A time, a duration or a phase. A phase lies in [0, PCO_PERIOD], where PCO_PERIOD is 2 pi. */
typedef int64_t pco_ticks;

#define PCO_PERIOD_BITS 40
#define PCO_PERIOD (INT64_C(1) << PCO_PERIOD_BITS)
#define PCO_HALF_PERIOD (PCO_PERIOD / 2)
#define PCO_NEVER INT64_MAX
#define PCO_TWO_PI 6.283185307179586476925286766559

/* A number in [0, 1] with 32 fractional bits, such as the coupling or a probability. */
typedef uint64_t pco_fraction;

#define PCO_FRACTION_BITS 32
#define PCO_FRACTION_ONE (UINT64_C(1) << PCO_FRACTION_BITS)

/* fraction * ticks, rounded up, for ticks >= 0. Only this rounding lets an arc reach exactly 0. */
static inline pco_ticks pco_scale_up(pco_fraction fraction, pco_ticks ticks)
{
#ifdef __SIZEOF_INT128__
    const __uint128_t product = (__uint128_t)fraction * (uint64_t)ticks;
    return (pco_ticks)(product >> PCO_FRACTION_BITS) + ((uint32_t)product != 0);
#else
    const uint64_t high = (uint64_t)ticks >> PCO_FRACTION_BITS;
    const uint64_t low = (uint64_t)ticks & (PCO_FRACTION_ONE - 1);
    return (pco_ticks)(high * fraction +
                       ((low * fraction + PCO_FRACTION_ONE - 1) >> PCO_FRACTION_BITS));
#endif
}

/* phase + coupling * F(phase), where F pulls [0, pi] towards 0 and (pi, 2 pi] towards 2 pi. */
static inline pco_ticks pco_attract(pco_ticks phase, pco_fraction coupling)
{
    return phase <= PCO_HALF_PERIOD ? phase - pco_scale_up(coupling, phase)
                                    : phase + pco_scale_up(coupling, PCO_PERIOD - phase);
}

/* Any number of ticks as a phase in [0, PCO_PERIOD). */
static inline pco_ticks pco_wrap(pco_ticks ticks)
{
    return (pco_ticks)((uint64_t)ticks & (uint64_t)(PCO_PERIOD - 1));
}

/* The shorter way round the circle, in [-PCO_HALF_PERIOD, PCO_HALF_PERIOD). */
static inline pco_ticks pco_wrap_signed(pco_ticks ticks)
{
    return pco_wrap(ticks + PCO_HALF_PERIOD) - PCO_HALF_PERIOD;
}

static inline double pco_to_periods(pco_ticks ticks)
{
    return (double)ticks / (double)PCO_PERIOD;
}

static inline double pco_to_radians(pco_ticks ticks)
{
    return pco_to_periods(ticks) * PCO_TWO_PI;
}

/* The nearest tick; halves round away from 0. */
static inline pco_ticks pco_from_periods(double periods)
{
    const double ticks = periods * (double)PCO_PERIOD;
    const pco_ticks whole = (pco_ticks)ticks;
    const double rest = ticks - (double)whole;
    return whole + (rest >= 0.5 ? 1 : 0) - (rest <= -0.5 ? 1 : 0);
}

#endif
