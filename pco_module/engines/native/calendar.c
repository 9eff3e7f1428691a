#include "engines/native/calendar.h"

#include "base/sort.h"
#include "base/system.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_BUCKETS = 8,
    LONGEST_RING = 1 << 16,
    MOST_FIRST_CHUNKS = 1 << 18,
    CHUNK = 64,    /* arrivals */
    NEAR_HEAD = 64 /* arrivals */
};

void calendar_init(calendar *queue, pco_ticks horizon, uint64_t links, pco_ticks last_tick)
{
    /* Each bucket has a fixed cost, but wide buckets make more pulses land in the sorted one. */
    const int64_t wanted = MAX((int64_t)sqrt((double)links) / 8, FEWEST_BUCKETS);
    /* The pool starts large: a chunk takes no memory until it is used, and growing leaves holes. */
    *queue = (calendar){.last_tick = last_tick,
                        .bucket_count = 4,
                        .first_chunks = (uint32_t)MIN(links / CHUNK, MOST_FIRST_CHUNKS)};
    while (horizon >> queue->width_bits >= 2 * wanted &&
           queue->width_bits < ARRIVAL_TIME_BITS - 1) {
        queue->width_bits++;
    }
    while (queue->bucket_count < (horizon >> queue->width_bits) + 2 &&
           queue->bucket_count < LONGEST_RING) {
        queue->bucket_count *= 2;
    }
    queue->ends = g_new(uint32_t, queue->bucket_count);
    queue->sorted = g_new(arrival, NEAR_HEAD);
}

void calendar_clear(calendar *queue)
{
    g_free(queue->ends);
    g_free(queue->pool);
    g_free(queue->end_before);
    g_free(queue->sorted);
    g_free(queue->spare);
    g_free(queue->heap.entries);
}

/* The chunk that holds the entry before `end`. */
static uint32_t chunk_of(uint32_t end)
{
    return (end - 1) / CHUNK;
}

static void free_chunk(calendar *queue, uint32_t chunk)
{
    queue->end_before[chunk] = queue->free_end;
    queue->free_end = (chunk + 1) * CHUNK;
}

static void free_chunks_from(calendar *queue, uint32_t first)
{
    queue->free_end = 0;
    for (uint32_t chunk = queue->chunk_count; chunk > first; chunk--) {
        free_chunk(queue, chunk - 1);
    }
}

/* Makes this bucket the sorted one, with nothing in it yet. */
static void turn_to(calendar *queue, int64_t number)
{
    queue->next_bucket = number + 1;
    queue->high_bits = number << queue->width_bits >> ARRIVAL_TIME_BITS << ARRIVAL_TIME_BITS;
    queue->head = queue->tail = queue->sorted + NEAR_HEAD;
}

void calendar_reset(calendar *queue)
{
    memset(queue->ends, 0, queue->bucket_count * sizeof *queue->ends);
    free_chunks_from(queue, 0);
    turn_to(queue, 0);
    queue->in_buckets = 0;
    queue->heap.count = 0;
}

/* Appends a chunk to the list with this end, and returns the chunk's first index in the pool. */
__attribute__((noinline)) static uint32_t add_chunk(calendar *queue, uint32_t end)
{
    if (queue->free_end == 0) {
        const uint32_t used = queue->chunk_count;
        queue->chunk_count += (used == 0 ? queue->first_chunks : used / 2) + queue->bucket_count;
        queue->pool = g_renew(arrival, queue->pool, (size_t)queue->chunk_count * CHUNK);
        queue->end_before = g_renew(uint32_t, queue->end_before, queue->chunk_count);
        free_chunks_from(queue, used);
    }
    const uint32_t chunk = chunk_of(queue->free_end);
    queue->free_end = queue->end_before[chunk];
    queue->end_before[chunk] = end;
    for (uint32_t place = 0; place < CHUNK; place += CACHE_LINE / sizeof(arrival)) {
        __builtin_prefetch(&queue->pool[chunk * CHUNK + place]);
    }
    return chunk * CHUNK;
}

/* Frees a bucket's chunks, points `arrivals` at its entries in one array, and returns their number.
 * The array is valid until the next pulse is added. */
static uint32_t empty_bucket(calendar *queue, uint32_t end, arrival **arrivals)
{
    uint32_t count = 0;
    while (end != 0) {
        if (count + CHUNK > queue->sorted_room) {
            queue->sorted_room = 2 * count + CHUNK;
            queue->sorted = g_renew(arrival, queue->sorted, NEAR_HEAD + queue->sorted_room);
            queue->spare = g_renew(arrival, queue->spare, queue->sorted_room);
        }
        const uint32_t chunk = chunk_of(end);
        *arrivals = queue->pool + (size_t)chunk * CHUNK;
        if (count > 0 || queue->end_before[chunk] != 0) {
            memcpy(queue->spare + count, *arrivals, CHUNK * sizeof(arrival));
            *arrivals = queue->spare;
        }
        count += end - chunk * CHUNK;
        end = queue->end_before[chunk];
        free_chunk(queue, chunk);
    }
    return count;
}

/* A bucket that starts after `limit` waits, as pulses sent until then may still land in it. */
void calendar_sort_next(calendar *queue, pco_ticks limit)
{
    while (queue->head == queue->tail && queue->next_bucket <= limit >> queue->width_bits) {
        const int64_t number = queue->next_bucket;
        uint32_t *end = &queue->ends[number & (queue->bucket_count - 1)];
        arrival *arrivals = NULL;
        const uint32_t count = empty_bucket(queue, *end, &arrivals);
        turn_to(queue, number);
        if (count > 0) {
            *end = 0;
            queue->in_buckets -= count;
            const key_range range = {arrival_of(number << queue->width_bits, 0),
                                     queue->width_bits + LABEL_BITS, LABEL_MASK};
            sort_keys(arrivals, queue->head, count, range);
            queue->tail += count;
        }
    }
}

/* Adds a pulse that lands in the sorted bucket or beyond the ring. In the sorted bucket the earlier
 * entries move one place to the front, where NEAR_HEAD places were left free. */
__attribute__((noinline)) static void add_elsewhere(calendar *queue, pco_ticks time, uint32_t label)
{
    const arrival pulse = arrival_of(time, 0); /* so that it goes before those of its time */
    arrival *place = queue->head;
    if (time >> queue->width_bits != queue->next_bucket - 1 || place == queue->sorted ||
        (queue->tail - place > NEAR_HEAD && place[NEAR_HEAD] < pulse)) {
        pulse_heap_push(&queue->heap, time, label);
        return;
    }
    const arrival *end = MIN(queue->tail, place + NEAR_HEAD);
    for (; place < end && *place < pulse; place++) {
        place[-1] = *place;
    }
    place[-1] = pulse | label;
    queue->head--;
}

bool calendar_add(calendar *queue, const transmission *pulse)
{
    const transmission sent = *pulse;
    const uint32_t width_bits = queue->width_bits;
    if (queue->in_buckets == 0 && queue->head == queue->tail) {
        turn_to(queue, sent.sent_at >> width_bits);
    }
    /* The waiting buckets take the arrival times from `first` up to `end`. */
    const pco_ticks first = MAX(queue->next_bucket << width_bits, sent.sent_at + 1);
    const pco_ticks end =
        MIN((queue->next_bucket + queue->bucket_count) << width_bits, queue->last_tick + 1);
    const uint64_t span = (uint64_t)MAX(end - first, 0);
    const uint64_t ring_mask = queue->bucket_count - 1;
    uint32_t *ends = queue->ends;
    bool has_immediate = false;
    queue->in_buckets += sent.count;
    for (uint32_t i = 0; i < sent.count; i++) {
        const pco_ticks time = sent.sent_at + sent.delays[i];
        const uint32_t label = label_of(sent.nodes[i], sent.is_legitimate);
        if (G_UNLIKELY((uint64_t)(time - first) >= span)) {
            queue->in_buckets--;
            has_immediate |= time == sent.sent_at;
            if (time > sent.sent_at && time <= queue->last_tick) {
                add_elsewhere(queue, time, label);
            }
            continue;
        }
        uint32_t *bucket = &ends[(uint64_t)time >> width_bits & ring_mask];
        const uint32_t place = G_LIKELY(*bucket % CHUNK != 0) ? *bucket : add_chunk(queue, *bucket);
        *bucket = place + 1;
        queue->pool[place] = arrival_of(time, label);
    }
    return has_immediate;
}
