/* The random choices behind one candidate. Seed and number fix them, whichever thread draws. */
#ifndef PCO_SEARCH_DICE_H
#define PCO_SEARCH_DICE_H

#include "base/random.h"

typedef struct {
    random_key key;
    uint64_t throws;
} dice;

static inline dice dice_for(uint64_t seed, uint64_t number)
{
    return (dice){.key = random_key_for(seed, number, PURPOSE_SEARCH)};
}

/* From `low` to `high`, both included. C leaves the order of operands open, so an expression must
 * throw at most once, or results would depend on the compiler. */
static inline int64_t dice_between(dice *luck, int64_t low, int64_t high)
{
    const uint64_t bits = random_at(luck->key, 0, luck->throws++).first;
    return low + (int64_t)random_below(bits, (uint64_t)(high - low) + 1);
}

static inline uint32_t dice_below(dice *luck, uint32_t bound)
{
    return (uint32_t)dice_between(luck, 0, (int64_t)bound - 1);
}

static inline bool dice_one_in(dice *luck, uint32_t chances)
{
    return dice_below(luck, chances) == 0;
}

/* Below `bound`, and more often small than large. */
static inline uint32_t dice_low(dice *luck, uint32_t bound)
{
    const uint32_t first = dice_below(luck, bound);
    const uint32_t second = dice_below(luck, bound);
    return first < second ? first : second;
}

/* At most `reach` either way, with each of `scales` powers of two below it as likely a limit. */
static inline int64_t dice_step(dice *luck, int64_t reach, uint32_t scales)
{
    const int64_t limit = reach >> dice_below(luck, scales);
    return dice_between(luck, -limit, limit);
}

/* Fills `order` with 0 to count - 1, shuffled. */
static inline void dice_shuffle(dice *luck, uint32_t *order, uint32_t count)
{
    for (uint32_t next = 0; next < count; next++) {
        const uint32_t place = dice_below(luck, next + 1);
        order[next] = place == next ? next : order[place];
        order[place] = next;
    }
}

#endif
