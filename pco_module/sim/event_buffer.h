/* The events of the open instant, which observers get in node order once it is settled. */
#ifndef PCO_SIM_EVENT_BUFFER_H
#define PCO_SIM_EVENT_BUFFER_H

#include "measures/observers.h"

typedef struct {
    const observers *watchers;
    uint32_t sources; /* the set that anyone observes */
    GArray *events;
    bool is_sorted;
} event_buffer;

void event_buffer_init(event_buffer *buffer);
void event_buffer_clear(event_buffer *buffer);
void event_buffer_reset(event_buffer *buffer, const observers *watchers);

static inline bool event_buffer_wants(const event_buffer *buffer, pco_source source)
{
    return (buffer->sources & PCO_SOURCE_BIT(source)) != 0;
}

void event_buffer_add(event_buffer *buffer, const pco_event *event);

/* Returns false if an observer asks to stop. */
bool event_buffer_flush(event_buffer *buffer);

#endif
