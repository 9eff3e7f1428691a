/* The callbacks that watch a run, the names of the events that they get, and the one callback that
 * writes those events as CSV. */
#ifndef PCO_MEASURES_OBSERVERS_H
#define PCO_MEASURES_OBSERVERS_H

#include <glib.h>
#include <pco/trace.h>
#include <stdio.h>

typedef struct {
    uint32_t sources;
    pco_event_callback callback;
    void *user;
} event_observer;

typedef struct {
    pco_ticks interval;
    uint32_t extras;
    pco_sample_callback callback;
    void *user;
} sample_observer;

typedef struct {
    GArray *events;  /* of event_observer */
    GArray *samples; /* of sample_observer */
    pco_progress_callback progress;
    void *progress_user;
} observers;

void observers_init(observers *watchers);
void observers_clear(observers *watchers);
void observers_copy(observers *copy, const observers *watchers);

/* The trace sources that anyone observes. */
uint32_t observers_sources(const observers *watchers);

/* Returns false if one of them asks to stop. */
bool observers_tell(const observers *watchers, const pco_event *event);

typedef struct {
    FILE *file;
    const char *const *names;
    double period_seconds;
    int decimals;
    int failure; /* the errno of a failed write, or 0 */
} trace_file;

/* Writes the header. */
trace_file trace_file_begin(FILE *file, const char *const *names, double period_seconds);

/* A pco_event_callback; `trace` is the trace_file. */
bool trace_file_write(const pco_event *event, void *trace);

#endif
