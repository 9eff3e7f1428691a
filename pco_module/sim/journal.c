#include "sim/journal.h"

void journal_init(journal *log)
{
    *log = (journal){.events = g_array_new(false, false, sizeof(pco_event))};
}

void journal_clear(journal *log)
{
    g_array_unref(log->events);
}

void journal_reset(journal *log, const observers *watchers)
{
    log->watchers = watchers;
    log->sources = observers_sources(watchers);
    log->is_sorted = true;
    g_array_set_size(log->events, 0);
}

void journal_add(journal *log, const pco_event *event)
{
    if (journal_wants(log, event->source)) {
        const uint32_t count = log->events->len;
        log->is_sorted &=
            count == 0 || g_array_index(log->events, pco_event, count - 1).node <= event->node;
        g_array_append_vals(log->events, event, 1);
    }
}

static int by_node(const void *left, const void *right)
{
    const uint32_t one = ((const pco_event *)left)->node;
    const uint32_t other = ((const pco_event *)right)->node;
    return (one > other) - (one < other);
}

bool journal_flush(journal *log)
{
    if (!log->is_sorted) {
        /* GLib's sort is stable, which keeps each node's own order. */
        g_array_sort(log->events, by_node);
    }
    bool goes_on = true;
    for (uint32_t i = 0; i < log->events->len && goes_on; i++) {
        goes_on = observers_tell(log->watchers, &g_array_index(log->events, pco_event, i));
    }
    log->is_sorted = true;
    g_array_set_size(log->events, 0);
    return goes_on;
}
