/* A pulse in a calendar bucket: its arrival, as an offset into the bucket, and a label. */
#ifndef PCO_ENGINES_NATIVE_PARCELS_H
#define PCO_ENGINES_NATIVE_PARCELS_H

#include <stdint.h>

typedef uint64_t parcel;

static inline parcel parcel_of(uint32_t offset, uint32_t label)
{
    return (uint64_t)offset << 32U | label;
}

static inline uint32_t parcel_offset(parcel pulse)
{
    return (uint32_t)(pulse >> 32U);
}

static inline uint32_t parcel_label(parcel pulse)
{
    return (uint32_t)pulse;
}

/* Fills `to` in order of offset, and spoils `from`. */
void parcels_sort(parcel *from, parcel *to, uint32_t count);

#endif
