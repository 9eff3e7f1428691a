#include "engines/native/calendar.h"

#include <glib.h>
#include <string.h>

#define NO_CHUNK UINT32_MAX

enum {
    LINKS_A_BUCKET = 256,
    FEWEST_BUCKETS = 32,
    MOST_BUCKETS = 2048,
    LONGEST_RING = 1 << 16,
    WIDEST_BUCKET_BITS = 32
};

void calendar_init(calendar *queue, pco_ticks horizon, uint64_t links)
{
    const int64_t wanted = (int64_t)CLAMP(links / LINKS_A_BUCKET, FEWEST_BUCKETS, MOST_BUCKETS);
    *queue = (calendar){.bucket_count = 4};
    while (horizon >> queue->width_bits >= 2 * wanted && queue->width_bits < WIDEST_BUCKET_BITS) {
        queue->width_bits++;
    }
    while (queue->bucket_count < (horizon >> queue->width_bits) + 2 &&
           queue->bucket_count < LONGEST_RING) {
        queue->bucket_count *= 2;
    }
    queue->buckets = g_new(calendar_bucket, queue->bucket_count);
}

void calendar_clear(calendar *queue)
{
    g_free(queue->buckets);
    g_free(queue->pool);
    g_free(queue->chunk_before);
    g_free(queue->sorted);
    g_free(queue->spare);
    g_free(queue->heap);
}

static void free_chunk(calendar *queue, uint32_t chunk)
{
    queue->chunk_before[chunk] = queue->free_chunk;
    queue->free_chunk = chunk;
}

static void free_chunks_from(calendar *queue, uint32_t first)
{
    queue->free_chunk = NO_CHUNK;
    for (uint32_t chunk = queue->chunk_count; chunk > first; chunk--) {
        free_chunk(queue, chunk - 1);
    }
}

void calendar_reset(calendar *queue)
{
    memset(queue->buckets, 0, queue->bucket_count * sizeof *queue->buckets);
    free_chunks_from(queue, 0);
    queue->next_bucket = 0;
    queue->in_buckets = 0;
    queue->head = queue->tail = NULL;
    queue->heap_count = 0;
}

void calendar_add_chunk(calendar *queue, calendar_bucket *bucket)
{
    if (queue->free_chunk == NO_CHUNK) {
        const uint32_t used = queue->chunk_count;
        queue->chunk_count += used / 2 + queue->bucket_count;
        queue->pool = g_renew(parcel, queue->pool, (size_t)queue->chunk_count * CALENDAR_CHUNK);
        queue->chunk_before = g_renew(uint32_t, queue->chunk_before, queue->chunk_count);
        free_chunks_from(queue, used);
    }
    const uint32_t chunk = queue->free_chunk;
    queue->free_chunk = queue->chunk_before[chunk];
    queue->chunk_before[chunk] = (bucket->end - 1) / CALENDAR_CHUNK;
    bucket->end = chunk * CALENDAR_CHUNK;
}

/* Moves the bucket's parcels to `spare`. */
static void empty_bucket(calendar *queue, calendar_bucket *bucket)
{
    if (bucket->count + CALENDAR_CHUNK > queue->sorted_room) {
        queue->sorted_room = 2 * bucket->count + CALENDAR_CHUNK;
        queue->sorted = g_renew(parcel, queue->sorted, queue->sorted_room);
        queue->spare = g_renew(parcel, queue->spare, queue->sorted_room);
    }
    uint32_t chunk = (bucket->end - 1) / CALENDAR_CHUNK;
    for (uint32_t place = (bucket->count - 1) / CALENDAR_CHUNK + 1; place > 0; place--) {
        const uint32_t before = queue->chunk_before[chunk];
        memcpy(queue->spare + (size_t)(place - 1) * CALENDAR_CHUNK,
               queue->pool + (size_t)chunk * CALENDAR_CHUNK, CALENDAR_CHUNK * sizeof(parcel));
        free_chunk(queue, chunk);
        chunk = before;
    }
    queue->in_buckets -= bucket->count;
    *bucket = (calendar_bucket){0};
}

/* A bucket that starts after `limit` waits, as pulses sent until then may still land in it. */
void calendar_turn(calendar *queue, pco_ticks limit)
{
    while (queue->next_bucket <= limit >> queue->width_bits) {
        const int64_t number = queue->next_bucket++;
        calendar_bucket *bucket = &queue->buckets[number & (queue->bucket_count - 1)];
        const uint32_t count = bucket->count;
        if (count > 0) {
            empty_bucket(queue, bucket);
            parcels_sort(queue->spare, queue->sorted, count);
            queue->sorted_start = number << queue->width_bits;
            queue->head = queue->sorted;
            queue->tail = queue->sorted + count;
            return;
        }
    }
}

void calendar_push_heap(calendar *queue, calendar_entry entry)
{
    if (queue->heap_count == queue->heap_room) {
        queue->heap_room = 2 * queue->heap_room + CALENDAR_CHUNK;
        queue->heap = g_renew(calendar_entry, queue->heap, queue->heap_room);
    }
    size_t place = queue->heap_count++;
    for (; place > 0 && queue->heap[(place - 1) / 2].time > entry.time; place = (place - 1) / 2) {
        queue->heap[place] = queue->heap[(place - 1) / 2];
    }
    queue->heap[place] = entry;
}

uint32_t calendar_pop_heap(calendar *queue)
{
    calendar_entry *heap = queue->heap;
    const uint32_t label = heap[0].label;
    const calendar_entry last = heap[--queue->heap_count];
    size_t place = 0;
    for (size_t child = 1; child < queue->heap_count; place = child, child = 2 * child + 1) {
        child += child + 1 < queue->heap_count && heap[child + 1].time < heap[child].time;
        if (last.time <= heap[child].time) {
            break;
        }
        heap[place] = heap[child];
    }
    heap[place] = last;
    return label;
}
