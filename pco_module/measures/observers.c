#include "measures/observers.h"

void observers_init(observers *watchers)
{
    *watchers = (observers){.events = g_array_new(false, false, sizeof(event_observer)),
                            .samples = g_array_new(false, false, sizeof(sample_observer))};
}

void observers_clear(observers *watchers)
{
    g_array_unref(watchers->events);
    g_array_unref(watchers->samples);
}

void observers_copy(observers *copy, const observers *watchers)
{
    g_array_set_size(copy->events, 0);
    g_array_append_vals(copy->events, watchers->events->data, watchers->events->len);
    g_array_set_size(copy->samples, 0);
    g_array_append_vals(copy->samples, watchers->samples->data, watchers->samples->len);
    copy->progress = watchers->progress;
    copy->progress_user = watchers->progress_user;
}

uint32_t observers_sources(const observers *watchers)
{
    uint32_t sources = 0;
    for (uint32_t i = 0; i < watchers->events->len; i++) {
        sources |= g_array_index(watchers->events, event_observer, i).sources;
    }
    return sources;
}

bool observers_tell(const observers *watchers, const pco_event *event)
{
    for (uint32_t i = 0; i < watchers->events->len; i++) {
        const event_observer *observer = &g_array_index(watchers->events, event_observer, i);
        if ((observer->sources & PCO_SOURCE_BIT(event->source)) != 0 &&
            !observer->callback(event, observer->user)) {
            return false;
        }
    }
    return true;
}
