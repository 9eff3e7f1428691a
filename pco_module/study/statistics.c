#include "study/statistics.h"

#include <math.h>

#define NONE ((double)NAN)

static const double CONFIDENCE = 0.95;
static const double NORMAL_CRITICAL_VALUE = 1.959963984540054;

/* From here on the expansion is within 1e-13 of the true value. */
enum { MANY_DEGREES = 400, BISECTIONS = 64 };

void moments_add(moments *sample, double value)
{
    const double offset = value - sample->mean;
    sample->count++;
    sample->mean += offset / (double)sample->count;
    sample->squares += offset * (value - sample->mean);

    const double sum = sample->sum + value;
    const double added = sum - sample->sum;
    sample->lost += (sample->sum - (sum - added)) + (value - added);
    sample->sum = sum;
}

double moments_deviation(const moments *sample)
{
    return sample->count < 2 ? NONE : sqrt(sample->squares / (double)(sample->count - 1));
}

pco_estimate moments_mean(const moments *sample)
{
    if (sample->count < 2) {
        return (pco_estimate){sample->count == 0 ? NONE : sample->mean, NONE, NONE};
    }
    const double mean =
        sample->squares == 0 ? sample->mean : (sample->sum + sample->lost) / (double)sample->count;
    const double margin = student_critical_value(sample->count - 1) * moments_deviation(sample) /
                          sqrt((double)sample->count);
    return (pco_estimate){mean, mean - margin, mean + margin};
}

/* P(|T| < t), which for whole degrees is a finite sum: Abramowitz and Stegun, 26.7.3 and 26.7.4. */
static double student_coverage(double t, uint64_t degrees)
{
    const double cosine_squared = (double)degrees / ((double)degrees + t * t);
    const double sine = t / sqrt((double)degrees + t * t);
    const uint64_t odd = degrees % 2;
    double term = odd ? sqrt(cosine_squared) : 1;
    double sum = 0;
    for (uint64_t power = odd; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine_squared * (double)(power + 1) / (double)(power + 2);
    }
    return odd ? (atan(t / sqrt((double)degrees)) + sine * sum) / M_PI_2 : sine * sum;
}

double student_tails(double t, uint64_t degrees)
{
    enum { NEARLY_NORMAL = 50000 };
    return degrees >= NEARLY_NORMAL || isinf(t) ? erfc(fabs(t) / M_SQRT2)
                                                : fmax(1 - student_coverage(fabs(t), degrees), 0);
}

/* Abramowitz and Stegun, 26.7.5. */
static double student_expansion(double degrees)
{
    const double z = NORMAL_CRITICAL_VALUE;
    const double s = z * z;
    const double first = (s + 1) / 4;
    const double second = ((5 * s + 16) * s + 3) / 96;
    const double third = (((3 * s + 19) * s + 17) * s - 15) / 384;
    const double fourth = ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160;
    return z * (1 + (first + (second + (third + fourth / degrees) / degrees) / degrees) / degrees);
}

double student_critical_value(uint64_t degrees)
{
    if (degrees >= MANY_DEGREES) {
        return student_expansion((double)degrees);
    }
    double low = NORMAL_CRITICAL_VALUE;
    double high = 13; /* one degree gives 12.7 */
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (low + high) / 2;
        *(student_coverage(middle, degrees) < CONFIDENCE ? &low : &high) = middle;
    }
    return high;
}

pco_estimate wilson_share(uint64_t successes, uint64_t trials)
{
    if (trials == 0) {
        return (pco_estimate){NONE, NONE, NONE};
    }
    const double z = NORMAL_CRITICAL_VALUE;
    const double hits = (double)successes;
    const double n = (double)trials;
    const double centre = (hits + z * z / 2) / (n + z * z);
    const double margin = z * sqrt(hits * (n - hits) / n + z * z / 4) / (n + z * z);
    return (pco_estimate){hits / n, successes == 0 ? 0 : centre - margin,
                          successes == trials ? 1 : centre + margin};
}

/* Agresti and Min (2005): Wald's interval, with half a pair added to each of the four kinds. */
pco_estimate paired_share(uint64_t only_first, uint64_t only_second, uint64_t pairs)
{
    if (pairs == 0) {
        return (pco_estimate){NONE, NONE, NONE};
    }
    const double lead = (double)only_first - (double)only_second;
    const double n = (double)pairs + 2;
    const double discordant = (double)(only_first + only_second) + 1;
    const double margin = NORMAL_CRITICAL_VALUE * sqrt(discordant - lead * lead / n) / n;
    return (pco_estimate){lead / (double)pairs, fmax(lead / n - margin, -1),
                          fmin(lead / n + margin, 1)};
}
