#include "sim/event_buffer.h"

void event_buffer_init(event_buffer *buffer)
{
    *buffer = (event_buffer){.events = g_array_new(false, false, sizeof(pco_event))};
}

void event_buffer_clear(event_buffer *buffer)
{
    g_array_unref(buffer->events);
}

void event_buffer_reset(event_buffer *buffer, const observers *watchers)
{
    buffer->watchers = watchers;
    buffer->sources = observers_sources(watchers);
    buffer->is_sorted = true;
    g_array_set_size(buffer->events, 0);
}

void event_buffer_add(event_buffer *buffer, const pco_event *event)
{
    if (event_buffer_wants(buffer, event->source)) {
        const uint32_t count = buffer->events->len;
        buffer->is_sorted &=
            count == 0 || g_array_index(buffer->events, pco_event, count - 1).node <= event->node;
        g_array_append_vals(buffer->events, event, 1);
    }
}

static int by_node(const void *left, const void *right)
{
    const uint32_t one = ((const pco_event *)left)->node;
    const uint32_t other = ((const pco_event *)right)->node;
    return (one > other) - (one < other);
}

bool event_buffer_flush(event_buffer *buffer)
{
    if (!buffer->is_sorted) {
        /* GLib's sort is stable, which keeps each node's own order. */
        g_array_sort(buffer->events, by_node);
    }
    bool goes_on = true;
    for (uint32_t i = 0; i < buffer->events->len && goes_on; i++) {
        goes_on = observers_tell(buffer->watchers, &g_array_index(buffer->events, pco_event, i));
    }
    buffer->is_sorted = true;
    g_array_set_size(buffer->events, 0);
    return goes_on;
}
