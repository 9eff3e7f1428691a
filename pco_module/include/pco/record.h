/* The times at which a node heard its newest pulses, on its own clock. Freestanding. */
#ifndef PCO_RECORD_H
#define PCO_RECORD_H

#include "ticks.h"

/* What an entry holds until a pulse fills it. It lies before every window. */
#define PCO_LONG_AGO INT64_MIN

/* A ring of 2 * in-degree + 1 times. Only the host writes to it. */
typedef struct pco_record {
    pco_ticks *times;
    uint32_t capacity;
    uint32_t next; /* the entry that the next pulse overwrites */
} pco_record;

/* The time of the k-th newest pulse, for k from 1 to the capacity. */
static inline pco_ticks pco_record_newest(const pco_record *record, uint32_t k)
{
    return record->times[record->next - k + (record->next < k ? record->capacity : 0)];
}

/* Whether at least `count` recorded pulses are later than `since`. Takes constant time. */
static inline bool pco_record_at_least(const pco_record *record, int64_t count, pco_ticks since)
{
    return count <= 0 ||
           (count <= record->capacity && pco_record_newest(record, (uint32_t)count) > since);
}

/* How many recorded pulses are later than `since`. */
static inline uint32_t pco_record_count(const pco_record *record, pco_ticks since)
{
    uint32_t count = 0;
    while (count < record->capacity && pco_record_newest(record, count + 1) > since) {
        count++;
    }
    return count;
}

#endif
