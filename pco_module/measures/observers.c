/* The callbacks that watch a run, the names of the events that they get, and the one callback that
 * writes those events as CSV. */
#include "base/files.h"
#include "measures/meter.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

enum { PHASE_DECIMALS = 13, MOST_DECIMALS = 36, LONGEST_REASON = 256 };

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
    copy->course = watchers->course;
    copy->per_node = watchers->per_node;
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

static const struct {
    const char *name;
    const char *help;
} SOURCES[] = {
    [PCO_SOURCE_FIRE] = {"fire", "A legitimate node sent a pulse."},
    [PCO_SOURCE_ATTACK] = {"attack", "An attacker sent a pulse."},
    [PCO_SOURCE_JUMP] = {"jump", "A node used a pulse, even if its phase moved by 0."},
    [PCO_SOURCE_IGNORE] = {"ignore", "A node heard a pulse and did not use it."},
    [PCO_SOURCE_ALARM] = {"alarm", "A node heard more pulses than honest neighbours can send."},
    [PCO_SOURCE_START] = {"start", "An oscillator started, or restarted."},
    [PCO_SOURCE_STOP] = {"stop", "An oscillator crashed, or turned attacker."},
    [PCO_SOURCE_MOVE] = {"move", "A phase changed in any other way."},
    [PCO_SOURCE_SEND] = {"send", "A frame went on the air, under airtime, stagger or clock-hz."},
    [PCO_SOURCE_COLLIDE] = {"collide", "A pulse was lost to an overlap, or to the node's own."},
};

const char *pco_source_name(pco_source source)
{
    return (uint32_t)source < PCO_COUNT(SOURCES) ? SOURCES[source].name : NULL;
}

const char *pco_source_help(pco_source source)
{
    return (uint32_t)source < PCO_COUNT(SOURCES) ? SOURCES[source].help : NULL;
}

size_t pco_event_reason(const pco_event *event, char *text, size_t size)
{
    size = text == NULL ? 0 : size;
    const char *reason = event == NULL || event->reason == NULL ? "" : event->reason;
    for (uint32_t i = 0; event != NULL && i < event->tally_count; i++) {
        const pco_tally *tally = &event->tallies[i];
        if (tally->reason != NULL && strcmp(tally->reason, reason) == 0) {
            return (size_t)snprintf(text, size, "%s: count %" PRId64 " against limit %" PRId64,
                                    reason, tally->count, tally->limit);
        }
    }
    return (size_t)snprintf(text, size, "%s", reason);
}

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
    write_csv_text(file, self->names[event->node]);
    (void)fprintf(file, ",%s,", pco_source_name(event->source));
    if (event->phase != PCO_NO_PHASE) {
        write_scaled(file, event->phase, PCO_TWO_PI, PHASE_DECIMALS);
    }
    (void)putc(',', file);
    if (event->reason != NULL) {
        char reason[LONGEST_REASON];
        pco_event_reason(event, reason, sizeof reason);
        write_csv_text(file, reason);
    }
    (void)putc('\n', file);
    if (ferror(file) != 0) {
        self->failure = errno != 0 ? errno : EIO;
    }
    return self->failure == 0;
}
