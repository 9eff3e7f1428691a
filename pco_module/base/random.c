#include "base/random.h"

#include <math.h>

/* Later than any run ends, and small enough to add to any time. */
static const double LARGEST_VALUE = 0x1p61;

static double exponential(random_bits bits)
{
    return -log(1.0 - random_unit(bits.first));
}

/* Box and Muller's method. */
static double normal(double deviation, random_bits bits)
{
    const double angle = PCO_TWO_PI * (double)(bits.second >> 32U) * 0x1p-32;
    return deviation * sqrt(2.0 * exponential(bits)) * cos(angle);
}

double random_normal(random_bits bits)
{
    return normal(1, bits);
}

int64_t random_unbounded(pco_distribution distribution, random_bits bits)
{
    const double value = distribution.shape == PCO_SHAPE_NORMAL
                             ? (double)distribution.a + normal((double)distribution.b, bits)
                             : (double)distribution.a * exponential(bits);
    return llround(fmax(-LARGEST_VALUE, fmin(value, LARGEST_VALUE)));
}
