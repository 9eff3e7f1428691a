/* Pulses that wait for a tick, earliest first: a binary heap. All zero, it is empty. */
#ifndef PCO_SIM_PULSE_HEAP_H
#define PCO_SIM_PULSE_HEAP_H

#include <glib.h>
#include <pco/ticks.h>

/* A label is the number of a node or a link, and whether the pulse's sender is legitimate. */
static inline uint32_t label_of(uint32_t number, bool is_legitimate)
{
    return 2 * number + is_legitimate;
}

static inline uint32_t label_number(uint32_t label)
{
    return label >> 1U;
}

static inline bool label_is_legitimate(uint32_t label)
{
    return (label & 1U) != 0;
}

typedef struct {
    pco_ticks time;
    uint32_t label;
} timed_pulse;

typedef struct {
    timed_pulse *entries; /* release it with g_free */
    uint32_t count;
    uint32_t room;
} pulse_heap;

static inline pco_ticks pulse_heap_time(const pulse_heap *heap)
{
    return heap->count == 0 ? PCO_NEVER : heap->entries[0].time;
}

static inline void pulse_heap_push(pulse_heap *heap, pco_ticks time, uint32_t label)
{
    if (heap->count == heap->room) {
        heap->room = 2 * heap->room + 4;
        heap->entries = g_renew(timed_pulse, heap->entries, heap->room);
    }
    timed_pulse *entries = heap->entries;
    size_t place = heap->count++;
    for (; place > 0 && entries[(place - 1) / 2].time > time; place = (place - 1) / 2) {
        entries[place] = entries[(place - 1) / 2];
    }
    entries[place] = (timed_pulse){time, label};
}

/* Takes the earliest pulse off, and returns its label. */
static inline uint32_t pulse_heap_pop(pulse_heap *heap)
{
    timed_pulse *entries = heap->entries;
    const uint32_t label = entries[0].label;
    const size_t count = --heap->count;
    const timed_pulse last = entries[count];
    size_t place = 0;
    for (size_t child = 1; child < count; place = child, child = 2 * child + 1) {
        child += child + 1 < count && entries[child + 1].time < entries[child].time;
        if (last.time <= entries[child].time) {
            break;
        }
        entries[place] = entries[child];
    }
    entries[place] = last;
    return label;
}

#endif
