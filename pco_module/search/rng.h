/* The random choices behind one candidate of a search. The seed and the candidate's number fix
 * them, so they are the same in whichever worker draws them. */
#ifndef PCO_SEARCH_RNG_H
#define PCO_SEARCH_RNG_H

#include "base/random.h"

typedef struct {
    random_key key;
    uint64_t draws;
} rng;

static inline rng rng_for(uint64_t seed, uint64_t number)
{
    return (rng){.key = random_key_for(seed, number, PURPOSE_SEARCH)};
}

/* From `low` to `high`, both included. C leaves the order of operands open, so an expression must
 * draw at most once, or results would depend on the compiler. */
static inline int64_t rng_between(rng *random, int64_t low, int64_t high)
{
    const uint64_t bits = random_at(random->key, 0, random->draws++).first;
    return low + (int64_t)random_below(bits, (uint64_t)(high - low) + 1);
}

static inline uint32_t rng_below(rng *random, uint32_t bound)
{
    return (uint32_t)rng_between(random, 0, (int64_t)bound - 1);
}

static inline bool rng_one_in(rng *random, uint32_t chances)
{
    return rng_below(random, chances) == 0;
}

/* Below `bound`, and more often small than large. */
static inline uint32_t rng_low(rng *random, uint32_t bound)
{
    const uint32_t first = rng_below(random, bound);
    const uint32_t second = rng_below(random, bound);
    return first < second ? first : second;
}

/* A step of at most `reach` either way. Its limit is first halved up to `scales` - 1 times, so that
 * fine steps are as likely as coarse ones. */
static inline int64_t rng_step(rng *random, int64_t reach, uint32_t scales)
{
    const int64_t limit = reach >> rng_below(random, scales);
    return rng_between(random, -limit, limit);
}

/* Fills `order` with 0 to count - 1, shuffled. */
static inline void rng_shuffle(rng *random, uint32_t *order, uint32_t count)
{
    for (uint32_t next = 0; next < count; next++) {
        const uint32_t place = rng_below(random, next + 1);
        order[next] = place == next ? next : order[place];
        order[place] = next;
    }
}

#endif
