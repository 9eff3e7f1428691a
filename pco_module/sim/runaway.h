/* The guard against runs that would not end. There are two kinds.
 *
 * In a storm, pulses set each other off ever faster. Its sign is a node that sends too many pulses
 * within a short span. The run then ends early, and the storm is its result. The other kind is a
 * callback that asks again and again to be run almost at once. That is a fault of the rule or the
 * attacker, so the run fails with a message that names the callback.
 *
 * The guard counts events in simulated time, and acts only when an instant closes. Therefore every
 * engine and every machine stops at the same tick. */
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
    uint64_t most_sends;  /* the largest count over that limit in this instant, or 0 */
    bool is_suspected;    /* runaway_confirm must run when this instant closes */
    uint32_t failed_node;
    pco_error failure;
} runaway_watch;

/* `horizon` is the time within which nearly all pulses arrive. */
void runaway_reset(runaway_watch *watch, pco_ticks horizon);

/* Counts an event and returns the count, which starts again once it has run for `span`. */
static inline uint64_t event_rate_count(event_rate *rate, pco_ticks now, pco_ticks span)
{
    if (now - rate->since > span) {
        *rate = (event_rate){now, 0};
    }
    return ++rate->count;
}

/* Counts a pulse that a legitimate node sends. */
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
