#include "engines/native/calendar.h"

#include <glib.h>
#include <string.h>

#define NO_CHUNK UINT32_MAX

enum {
    LINKS_A_BUCKET = 256,
    FEWEST_BUCKETS = 16,
    MOST_BUCKETS = 2048,
    LONGEST_RING = 1 << 16,
    WIDEST_BUCKET_BITS = 32
};

void calendar_init(calendar *queue, pco_ticks horizon, uint64_t links, pco_ticks last_tick)
{
    const int64_t wanted = (int64_t)CLAMP(links / LINKS_A_BUCKET, FEWEST_BUCKETS, MOST_BUCKETS);
    *queue = (calendar){.last_tick = last_tick, .bucket_count = 4};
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

static void add_chunk(calendar *queue, calendar_bucket *bucket)
{
    if (queue->free_chunk == NO_CHUNK) {
        const uint32_t used = queue->chunk_count;
        queue->chunk_count += used / 2 + queue->bucket_count;
        queue->pool = g_renew(arrival, queue->pool, (size_t)queue->chunk_count * CALENDAR_CHUNK);
        queue->chunk_before = g_renew(uint32_t, queue->chunk_before, queue->chunk_count);
        free_chunks_from(queue, used);
    }
    const uint32_t chunk = queue->free_chunk;
    queue->free_chunk = queue->chunk_before[chunk];
    queue->chunk_before[chunk] = (bucket->end - 1) / CALENDAR_CHUNK;
    bucket->end = chunk * CALENDAR_CHUNK;
}

/* Moves the bucket's arrivals to `spare`. */
static void empty_bucket(calendar *queue, calendar_bucket *bucket)
{
    if (bucket->count + CALENDAR_CHUNK > queue->sorted_room) {
        queue->sorted_room = 2 * bucket->count + CALENDAR_CHUNK;
        queue->sorted = g_renew(arrival, queue->sorted, queue->sorted_room);
        queue->spare = g_renew(arrival, queue->spare, queue->sorted_room);
    }
    uint32_t chunk = (bucket->end - 1) / CALENDAR_CHUNK;
    for (uint32_t place = (bucket->count - 1) / CALENDAR_CHUNK + 1; place > 0; place--) {
        const uint32_t before = queue->chunk_before[chunk];
        memcpy(queue->spare + (size_t)(place - 1) * CALENDAR_CHUNK,
               queue->pool + (size_t)chunk * CALENDAR_CHUNK, CALENDAR_CHUNK * sizeof(arrival));
        free_chunk(queue, chunk);
        chunk = before;
    }
    queue->in_buckets -= bucket->count;
    *bucket = (calendar_bucket){0};
}

/* A bucket that starts after `limit` waits, as pulses sent until then may still land in it. */
void calendar_sort_next(calendar *queue, pco_ticks limit)
{
    while (queue->next_bucket <= limit >> queue->width_bits) {
        const int64_t number = queue->next_bucket++;
        calendar_bucket *bucket = &queue->buckets[number & (queue->bucket_count - 1)];
        const uint32_t count = bucket->count;
        if (count > 0) {
            empty_bucket(queue, bucket);
            arrivals_sort(queue->spare, queue->sorted, count, queue->width_bits);
            queue->sorted_start = number << queue->width_bits;
            queue->head = queue->sorted;
            queue->tail = queue->sorted + count;
            return;
        }
    }
}

static void push_heap(calendar *queue, calendar_entry entry)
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

bool calendar_add(calendar *queue, const transmission *pulse)
{
    if (queue->in_buckets == 0 && queue->head == queue->tail) {
        queue->next_bucket = pulse->sent_at >> queue->width_bits;
    }
    const transmission sent = *pulse;
    const uint32_t width_bits = queue->width_bits;
    const uint32_t offset_mask = (uint32_t)((UINT64_C(1) << width_bits) - 1);
    const uint32_t ring_mask = queue->bucket_count - 1;
    /* The arrivals that the buckets take. */
    const pco_ticks first = MAX(queue->next_bucket << width_bits, sent.sent_at + 1);
    const pco_ticks end =
        MIN((queue->next_bucket + queue->bucket_count) << width_bits, queue->last_tick + 1);
    const uint64_t span = (uint64_t)MAX(end - first, 0);
    bool has_immediate = false;
    queue->in_buckets += sent.count;
    for (uint32_t i = 0; i < sent.count; i++) {
        const pco_ticks time = sent.sent_at + sent.delays[i];
        const uint32_t label = label_of(sent.nodes[i], sent.is_legitimate);
        if (G_UNLIKELY((uint64_t)(time - first) >= span)) {
            queue->in_buckets--;
            has_immediate |= time == sent.sent_at;
            if (time > sent.sent_at && time <= queue->last_tick) {
                push_heap(queue, (calendar_entry){time, label});
            }
            continue;
        }
        calendar_bucket *bucket = &queue->buckets[(time >> width_bits) & ring_mask];
        if (G_UNLIKELY(bucket->count++ % CALENDAR_CHUNK == 0)) {
            add_chunk(queue, bucket);
        }
        queue->pool[bucket->end++] = arrival_of((uint32_t)time & offset_mask, label);
    }
    return has_immediate;
}
