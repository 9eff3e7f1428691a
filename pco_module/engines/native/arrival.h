/* A pulse in a calendar bucket: the low bits of its time of arrival, and a label. */
#ifndef PCO_ENGINES_NATIVE_ARRIVAL_H
#define PCO_ENGINES_NATIVE_ARRIVAL_H

#include <pco/ticks.h>

enum { LABEL_BITS = 25, ARRIVAL_TIME_BITS = 64 - LABEL_BITS, LABEL_MASK = (1 << LABEL_BITS) - 1 };

static inline uint32_t label_of(uint32_t node, bool is_legitimate)
{
    return 2 * node + is_legitimate;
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

static inline arrival arrival_of(pco_ticks time, uint32_t label)
{
    return (uint64_t)time << LABEL_BITS | label;
}

static inline pco_ticks arrival_time(arrival pulse)
{
    return (pco_ticks)(pulse >> LABEL_BITS);
}

static inline uint32_t arrival_label(arrival pulse)
{
    return (uint32_t)pulse & LABEL_MASK;
}

#endif
