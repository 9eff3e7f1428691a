#include "base/random.h"

#include <math.h>

/* Later than any run ends, and small enough to add to any time. */
static const double LARGEST_VALUE = 0x1p61;

int64_t random_unbounded(pco_distribution distribution, random_bits bits)
{
    const double exponential = -log(1.0 - random_unit(bits.first));
    double value = (double)distribution.a * exponential;
    if (distribution.shape == PCO_SHAPE_NORMAL) {
        const double angle = PCO_TWO_PI * (double)(bits.second >> 32U) * 0x1p-32;
        value =
            (double)distribution.a + (double)distribution.b * sqrt(2.0 * exponential) * cos(angle);
    }
    return llround(fmax(-LARGEST_VALUE, fmin(value, LARGEST_VALUE)));
}
