/* A pulse in a calendar bucket: its arrival, as an offset into the bucket, and a label. */
#ifndef PCO_ENGINES_NATIVE_ARRIVALS_H
#define PCO_ENGINES_NATIVE_ARRIVALS_H

#include <stdbool.h>
#include <stdint.h>

static inline uint32_t label_of(uint32_t node, bool is_legitimate)
{
    return node << 1U | is_legitimate;
}

static inline uint32_t label_node(uint32_t label)
{
    return label >> 1U;
}

static inline bool label_is_legitimate(uint32_t label)
{
    return (label & 1U) != 0;
}

typedef uint64_t arrival;

static inline arrival arrival_of(uint32_t offset, uint32_t label)
{
    return (uint64_t)offset << 32U | label;
}

static inline uint32_t arrival_offset(arrival pulse)
{
    return (uint32_t)(pulse >> 32U);
}

static inline uint32_t arrival_label(arrival pulse)
{
    return (uint32_t)pulse;
}

/* Fills `to` in order of offset, and spoils `from`. Offsets have at most `offset_bits`. */
void arrivals_sort(arrival *from, arrival *to, uint32_t count, uint32_t offset_bits);

#endif
