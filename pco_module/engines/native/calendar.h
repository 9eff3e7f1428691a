/* The pulses in flight, in order of arrival: a calendar queue.
 *
 * A heap would reorder itself for every pulse. The calendar cuts the coming time into buckets of
 * equal width, which form a ring. Adding a pulse only appends it to the bucket of its arrival time.
 * When time reaches a bucket, the bucket is sorted once, and then read from `head` to `tail`.
 *
 *        sorted          waiting, unsorted
 *    [ head .. tail ] [      ] [      ] [      ]   and the heap     ---> time
 *
 * A pulse with a short delay may land in the bucket that is sorted already. It is inserted there if
 * its place is near the head. If not, or if it lands beyond the ring, it goes into a heap, which
 * stays small. The next pulse is the earlier of the head and the top of that heap. */
#ifndef PCO_ENGINES_NATIVE_CALENDAR_H
#define PCO_ENGINES_NATIVE_CALENDAR_H

#include "sim/pulse_heap.h"

enum { LABEL_BITS = 25, ARRIVAL_TIME_BITS = 64 - LABEL_BITS, LABEL_MASK = (1 << LABEL_BITS) - 1 };

/* A pulse in a bucket: the low bits of its arrival time above its label, so it sorts by time. */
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

typedef struct {
    pco_ticks last_tick;
    uint32_t width_bits;
    uint32_t bucket_count; /* a power of two */
    uint32_t *ends;        /* for each bucket, the index in `pool` after its last entry, or 0 */
    int64_t next_bucket;   /* the first unsorted bucket, as time >> width_bits */
    uint64_t in_buckets;

    /* A bucket is a linked list of chunks from one pool, so memory follows the number of pulses in
     * flight. The free chunks form such a list too. A list is named by its "end", as in `ends`. */
    arrival *pool;
    uint32_t *end_before; /* for each chunk, the end of the chunk before it in its list */
    uint32_t chunk_count;
    uint32_t first_chunks; /* the first size of the pool */
    uint32_t free_end;

    arrival *sorted; /* the bucket whose turn it is */
    arrival *spare;
    uint32_t sorted_room;
    arrival *head;
    arrival *tail;
    pco_ticks high_bits; /* the bits of its times that an `arrival` has no room for */

    pulse_heap heap;
} calendar;

/* One sender's pulse, on each of its links. */
typedef struct {
    pco_ticks sent_at;
    const pco_ticks *delays; /* negative where it is lost */
    const uint32_t *nodes;
    uint32_t count;
    bool is_legitimate;
} transmission;

/* Nearly all pulses take less than `horizon`. Those that arrive after `last_tick` are dropped. */
void calendar_init(calendar *queue, pco_ticks horizon, uint64_t links, pco_ticks last_tick);
void calendar_clear(calendar *queue);
void calendar_reset(calendar *queue);

/* Deliveries with a delay of 0 are left to the caller. Returns whether there are any. */
bool calendar_add(calendar *queue, const transmission *pulse);

void calendar_sort_next(calendar *queue, pco_ticks limit);

static inline uint64_t calendar_count(const calendar *queue)
{
    return queue->in_buckets + queue->heap.count + (uint64_t)(queue->tail - queue->head);
}

static inline pco_ticks calendar_head_time(const calendar *queue)
{
    return queue->head == queue->tail ? PCO_NEVER : queue->high_bits + arrival_time(*queue->head);
}

/* The time of the next arrival, or `limit` if that is earlier. */
static inline pco_ticks calendar_next(calendar *queue, pco_ticks limit)
{
    limit = MIN(limit, pulse_heap_time(&queue->heap));
    if (queue->head == queue->tail && queue->in_buckets > 0) {
        calendar_sort_next(queue, limit);
    }
    const pco_ticks time = calendar_head_time(queue);
    return time < limit ? time : limit;
}

/* Takes a pulse that arrives at `now`, which calendar_next gave. False when none is left. */
static inline bool calendar_take(calendar *queue, pco_ticks now, uint32_t *label)
{
    if (calendar_head_time(queue) == now) {
        *label = arrival_label(*queue->head++);
        return true;
    }
    if (pulse_heap_time(&queue->heap) == now) {
        *label = pulse_heap_pop(&queue->heap);
        return true;
    }
    return false;
}

#endif
