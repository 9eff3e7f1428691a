/* Sorts whole numbers in linear time, where qsort would take longer than the run. */
#ifndef PCO_BASE_SORT_H
#define PCO_BASE_SORT_H

#include <stdint.h>

/* What is known of the keys. */
typedef struct {
    uint64_t least;
    uint32_t span_bits; /* every key is below least + 2^span_bits */
    uint64_t tag_mask;  /* low bits that need not be put in order */
} key_range;

/* Fills `to` in rising order, and uses `from` as scratch space. */
void sort_keys(uint64_t *from, uint64_t *to, uint32_t count, key_range range);

/* For qsort and its like. */
#define SORT_ORDER(one, other) (((one) > (other)) - ((one) < (other)))

static inline int nodes_rising(const void *one, const void *other)
{
    return SORT_ORDER(*(const uint32_t *)one, *(const uint32_t *)other);
}

static inline int ticks_rising(const void *one, const void *other)
{
    return SORT_ORDER(*(const int64_t *)one, *(const int64_t *)other);
}

#endif
