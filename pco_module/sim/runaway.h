/* Runs that would not end: a storm, in which pulses set each other off ever faster, and a callback
 * that asks to run again at once. Both are told by counts, so every engine sees the same. */
#ifndef PCO_SIM_RUNAWAY_H
#define PCO_SIM_RUNAWAY_H

#include <pco/error.h>
#include <pco/ticks.h>

/* The events of one node since `since`. All zero at the start. */
typedef struct {
    pco_ticks since;
    uint64_t count;
} event_rate;

typedef struct {
    pco_ticks storm_span;
    uint64_t storm_sends; /* more than this in the span, by one node, are a storm */
    uint64_t most_sends;  /* in the open instant, if more than that */
    bool is_suspected;    /* runaway_confirm is due when the open instant is settled */
    uint32_t failed_node;
    pco_error failure;
} runaway_watch;

/* Most pulses arrive within `horizon`. */
void runaway_init(runaway_watch *watch, pco_ticks horizon);
void runaway_reset(runaway_watch *watch);

/* Adds an event. The count starts again once it has run for `span`. */
static inline uint64_t event_rate_count(event_rate *rate, pco_ticks now, pco_ticks span)
{
    if (now - rate->since > span) {
        *rate = (event_rate){now, 0};
    }
    return ++rate->count;
}

/* A legitimate node sends. */
static inline void runaway_note_send(runaway_watch *watch, event_rate *sends, pco_ticks now)
{
    const uint64_t count = event_rate_count(sends, now, watch->storm_span);
    if (count > watch->storm_sends) {
        watch->most_sends = count > watch->most_sends ? count : watch->most_sends;
        watch->is_suspected = true;
    }
}

/* Counts a call that a callback asked for. Returns whether they come too fast for a run to end. */
static inline bool event_rate_is_runaway(event_rate *calls, pco_ticks now)
{
    enum { RUNAWAY_CALLS = 1024, RUNAWAY_PARTS = 1 << 12 };
    return event_rate_count(calls, now, PCO_PERIOD / RUNAWAY_PARTS) > RUNAWAY_CALLS;
}

/* Makes the run fail. `kind` and `name` are the descriptor's, as "rule" and "cutoff". */
void runaway_blame(runaway_watch *watch, uint32_t node, const void *descriptor, const char *kind,
                   const char *name, const char *callback);

/* Whether the run ends here. Unless `failure` is set, the cause is a storm. */
bool runaway_confirm(runaway_watch *watch, uint64_t attack_pulses);

#endif
