#include "base/random.h"

#include <math.h>
#include <pco/rule.h>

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

static void draw_one_by_one(const pco_distribution *uniform, uint64_t key, const uint32_t *indices,
                            uint32_t count, pco_ticks *delays)
{
    const pco_ticks least = uniform->a;
    const uint64_t span = (uint64_t)(uniform->b - least);
    for (uint32_t i = 0; i < count; i++) {
        const pco_ticks delay =
            least + (pco_ticks)random_below(pco_random_bits(key, indices[i]), span);
        delays[i] = delay > 0 ? delay : 0;
    }
}

#ifdef __x86_64__
enum { LANES = 8 };

typedef uint64_t words __attribute__((vector_size(LANES * sizeof(uint64_t))));
typedef int64_t signed_words __attribute__((vector_size(LANES * sizeof(int64_t))));
typedef uint32_t half_words __attribute__((vector_size(LANES * sizeof(uint32_t))));

/* For LANES or more, on a machine with AVX-512. The vector instructions work in integers alone, and
 * give the same bits. The last vector overlaps the one before. */
__attribute__((target("avx512f,avx512dq"))) static void
draw_in_vectors(const pco_distribution *uniform, uint64_t key, const uint32_t *indices,
                uint32_t count, pco_ticks *delays)
{
    const pco_ticks least = uniform->a;
    const uint64_t span_low = (uint32_t)(uniform->b - least);
    const uint64_t span_high = (uint64_t)(uniform->b - least) >> 32U;
    for (uint32_t next = 0; next < count; next += LANES) {
        const uint32_t first = next < count - LANES ? next : count - LANES;
        half_words some;
        __builtin_memcpy(&some, indices + first, sizeof some);
        /* pco_random_bits */
        words bits =
            key + (__builtin_convertvector(some, words) + 1) * UINT64_C(0x9e3779b97f4a7c15);
        bits = (bits ^ (bits >> 30U)) * UINT64_C(0xbf58476d1ce4e5b9);
        bits = (bits ^ (bits >> 27U)) * UINT64_C(0x94d049bb133111eb);
        bits ^= bits >> 31U;
        /* random_below, from products that fit in 64 bits */
        const words low = bits & UINT32_MAX;
        const words high = bits >> 32U;
        const words lower = high * span_low + (low * span_low >> 32U);
        const words middle = low * span_high + (lower & UINT32_MAX);
        signed_words drawn =
            least + (signed_words)(high * span_high + (lower >> 32U) + (middle >> 32U));
        drawn &= ~(drawn >> 63);
        __builtin_memcpy(delays + first, &drawn, sizeof drawn);
    }
}
#endif

void random_uniform_delays(const pco_distribution *uniform, uint64_t key, const uint32_t *indices,
                           uint32_t count, pco_ticks *delays)
{
#ifdef __x86_64__
    if (count >= LANES && __builtin_cpu_supports("avx512dq")) {
        draw_in_vectors(uniform, key, indices, count, delays);
        return;
    }
#endif
    draw_one_by_one(uniform, key, indices, count, delays);
}
