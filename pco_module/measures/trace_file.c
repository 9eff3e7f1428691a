#include "measures/trace_file.h"

#include <errno.h>
#include <glib.h>
#include <pco/output.h>

enum { PHASE_DECIMALS = 13, MOST_DECIMALS = 36, LONGEST_REASON = 256 };

trace_file trace_file_begin(FILE *file, const char *const *names, double period_seconds)
{
    /* One digit more than tells two ticks apart. */
    int decimals = 1;
    double tick = period_seconds / (double)PCO_PERIOD;
    for (; tick < 1 && decimals < MOST_DECIMALS; decimals++) {
        tick *= 10;
    }
    (void)fputs("time,node,event,phase,reason\n", file);
    return (trace_file){file, names, period_seconds, decimals, 0};
}

/* A double holds ticks only up to 8,192 periods, so the product is made in a long double.
 * Integer digits also keep the locale's decimal mark out. */
static void write_scaled(FILE *file, pco_ticks ticks, double period, int decimals)
{
    long double scaled = (long double)ticks / (long double)PCO_PERIOD * (long double)period;
    for (int i = 0; i < decimals; i++) {
        scaled *= 10;
    }
    char text[2 * MOST_DECIMALS];
    char *first = text + sizeof text;
    __uint128_t digits = (__uint128_t)(scaled + 0.5L);
    bool is_trailing = true;
    for (int place = -decimals; place <= 0 || digits != 0; place++, digits /= 10) {
        if (place == 0 && !is_trailing) {
            *--first = '.';
        }
        is_trailing = is_trailing && place < 0 && digits % 10 == 0;
        if (!is_trailing) {
            *--first = (char)('0' + (int)(digits % 10));
        }
    }
    (void)fwrite(first, 1, (size_t)(text + sizeof text - first), file);
}

bool trace_file_write(const pco_event *event, void *trace)
{
    trace_file *self = trace;
    FILE *file = self->file;
    write_scaled(file, event->time, self->period_seconds, self->decimals);
    (void)putc(',', file);
    pco_write_csv_text(file, self->names[event->node]);
    (void)fprintf(file, ",%s,", pco_source_name(event->source));
    if (event->phase != PCO_NO_PHASE) {
        write_scaled(file, event->phase, PCO_TWO_PI, PHASE_DECIMALS);
    }
    (void)putc(',', file);
    if (event->reason != NULL) {
        char reason[LONGEST_REASON];
        pco_event_reason(event, reason, sizeof reason);
        pco_write_csv_text(file, reason);
    }
    (void)putc('\n', file);
    if (ferror(file) != 0) {
        self->failure = errno != 0 ? errno : EIO;
    }
    return self->failure == 0;
}
