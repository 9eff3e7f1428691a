/* Keyed random draws. A draw depends on its key and its two counters, never on the order of draws.
 * Fixed and uniform values use integers only; normal and exponential ones use the C library's
 * log and cos, whose last bit can differ between machines. */
#ifndef PCO_BASE_RANDOM_H
#define PCO_BASE_RANDOM_H

#include <pco/attribute.h>

/* Stored results depend on these numbers: add new ones at the end. */
typedef enum {
    PURPOSE_PHASE,
    PURPOSE_DRIFT,
    PURPOSE_CHANNEL,
    PURPOSE_RULE,
    PURPOSE_ATTACK,
    PURPOSE_PLACEMENT,
    PURPOSE_TOPOLOGY,
    PURPOSE_SCHEDULE,
    PURPOSE_SEARCH,
    PURPOSE_WANDER,
    PURPOSE_STAGGER,
    PURPOSE_FADING
} random_purpose;

typedef struct {
    uint64_t bits;
} random_key;

typedef struct {
    uint64_t first;
    uint64_t second;
} random_bits;

/* Philox2x64-10 (Salmon, Moraes, Dror and Shaw, SC 2011). */
static inline random_bits random_at(random_key key, uint64_t subject, uint64_t number)
{
    random_bits bits = {subject, number};
#pragma GCC unroll 10
    for (uint32_t round = 0; round < 10; round++) {
        const __uint128_t product = (__uint128_t)UINT64_C(0xD2B74407B1CE6E93) * bits.first;
        bits =
            (random_bits){(uint64_t)(product >> 64U) ^ key.bits ^ bits.second, (uint64_t)product};
        key.bits += UINT64_C(0x9E3779B97F4A7C15);
    }
    return bits;
}

static inline random_key random_key_for(uint64_t seed, uint64_t run, random_purpose purpose)
{
    return (random_key){random_at((random_key){purpose}, seed, run).first};
}

/* Uniform in [0, bound). */
static inline uint64_t random_below(uint64_t bits, uint64_t bound)
{
    return (uint64_t)(((__uint128_t)bits * bound) >> 64U);
}

/* Uniform in [0, 1). */
static inline double random_unit(uint64_t bits)
{
    return (double)(bits >> 11U) * 0x1p-53;
}

/* With mean 0 and deviation 1. */
double random_normal(random_bits bits);

int64_t random_unbounded(pco_distribution distribution, random_bits bits);

/* Leaves the low half of bits.second unused, for a second decision from the same draw. */
static inline int64_t random_value(const pco_distribution *distribution, random_bits bits)
{
    if (distribution->shape == PCO_SHAPE_UNIFORM) {
        const uint64_t span = (uint64_t)(distribution->b - distribution->a);
        return distribution->a + (int64_t)random_below(bits.first, span);
    }
    return distribution->shape == PCO_SHAPE_FIXED ? distribution->a
                                                  : random_unbounded(*distribution, bits);
}

/* Sets delays[i] to the draw number indices[i] in the stream of `key`. A negative one becomes 0. */
void random_uniform_delays(const pco_distribution *uniform, uint64_t key, const uint32_t *indices,
                           uint32_t count, pco_ticks *delays);

#endif
