/* An observer that writes events as CSV. */
#ifndef PCO_MEASURES_TRACE_FILE_H
#define PCO_MEASURES_TRACE_FILE_H

#include <pco/trace.h>
#include <stdio.h>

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
