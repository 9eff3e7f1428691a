/* The state of a run, which the nodes, the attackers and the engines share. `measures` is the
 * "meter" of measures/meter.h, which is told what the nodes do and computes the result. */
#ifndef PCO_SIM_STATE_H
#define PCO_SIM_STATE_H

#include "base/system.h"
#include "measures/meter.h"
#include "node/gated.h"
#include "node/oscillator.h"
#include "scenario/node_draws.h"
#include "sim/channel.h"

#include <pco/error.h>
#include <pco/ticks.h>

/* The events of one node since `since`. All zero at the start. */
typedef struct {
    pco_ticks since;
    uint64_t count;
} event_rate;

/* The pulses of the whole network in the span that ends before `until`. */
typedef struct {
    pco_ticks span;
    pco_ticks until;
    uint64_t allowed; /* more legitimate ones than this are a storm */
    uint64_t sends;
    uint64_t attacks;
    uint64_t attacks_before; /* in the span before, as they may arrive in this one */
} flood_count;

typedef struct {
    flood_count flood;
    pco_ticks storm_span;
    uint64_t storm_sends; /* more than this in the span, by one node, are a storm */
    uint64_t most_sends;  /* the largest count over that limit in this instant, or 0 */
    bool is_suspected;    /* runaway_confirm must run when this instant closes */
    uint32_t failed_node;
    pco_error failure;
} runaway_watch;

void runaway_reset(runaway_watch *watch, const pco_plan *plan);

/* Begins the span that holds `now`. */
void flood_advance(flood_count *flood, pco_ticks now);

/* Counts an event and returns the count, which starts again once it has run for `span`. */
static inline uint64_t event_rate_count(event_rate *rate, pco_ticks now, pco_ticks span)
{
    if (now - rate->since > span) {
        *rate = (event_rate){now, 0};
    }
    return ++rate->count;
}

/* Counts a pulse. `sends` is that of its sender, or NULL for an attacker. */
static inline void runaway_note_send(runaway_watch *watch, event_rate *sends, pco_ticks now)
{
    if (now >= watch->flood.until) {
        flood_advance(&watch->flood, now);
    }
    if (sends == NULL) {
        watch->flood.attacks++;
        return;
    }
    if (++watch->flood.sends > watch->flood.allowed) {
        watch->is_suspected = true;
    }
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

/* Makes the run fail, through the fault of that descriptor. */
G_GNUC_PRINTF(4, 5)
void runaway_fail(runaway_watch *watch, uint32_t node, const void *descriptor, const char *format,
                  ...);

/* The same for a callback that runs away. `kind` and `name` are the descriptor's, as "rule" and
 * "cutoff". */
void runaway_blame(runaway_watch *watch, uint32_t node, const void *descriptor, const char *kind,
                   const char *name, const char *callback);

/* Whether the run ends here. Unless `failure` is set, the cause is a storm. */
bool runaway_confirm(runaway_watch *watch, uint32_t nodes);

/* A plug-in's rule, wrapped so that base/callback knows which of its callbacks is running.
 * Built-in rules are not wrapped, and pay nothing. A node runs `rule` with `settings`, like any
 * other rule. */
typedef struct {
    /* These come first, so that a callback can find this struct from `view->settings`. Behind a
     * gate that pointer leads to the gated_rule's settings, which therefore share the address. */
    union {
        pco_settings settings;
        gated_rule gated;
    };
    pco_rule rule;
    const pco_rule *inner;
    const char *owner; /* NULL for a built-in rule */
} marked_rule;

typedef enum { NODE_DOWN, NODE_LEGITIMATE, NODE_ATTACKING } node_role;

/* A node's oscillator, and what the simulator keeps for it. The fields are ordered so that a pulse
 * to a plain node (see sim_node.h) reads only the first two cache lines. */
typedef struct {
    _Alignas(CACHE_LINE) pco_ticks offset; /* its phase less the time, as the meter has it */
    pco_ticks next_change;                 /* when its role or its drift changes next */
    uint64_t sent;                         /* pulses so far; they are numbered from 0 */
    node_role role;
    bool has_plain_steps; /* its oscillator is plain, and no observer wants its single pulses */
    bool is_plain;        /* it also keeps its role, has a perfect clock and has no radio */
    bool is_touched;
    bool is_rescheduled;
    oscillator node;
} sim_node;

typedef struct {
    uint32_t *nodes;
    uint32_t count;
} node_list;

/* The rule and options of the nodes that have the same settings, which the plan calls a profile. */
typedef struct {
    marked_rule response;
    marked_rule gate;
    const pco_rule *rule; /* it runs with the response's settings */
    oscillator_options options;
} sim_profile;

/* `margin` is added to the size of a plug-in's state. `made` must not move afterwards. */
void sim_profile_init(sim_profile *made, const node_profile *profile, uint32_t margin);

/* The fields of a node that a pulse to a plain node does not read. */
typedef struct {
    pco_ticks clock_base; /* its own time less the true time, without the meter's drift */
    double wander_ppb;    /* the sum of the drift's random steps */
    event_rate wakes;
} node_extra;

typedef struct {
    pco_ticks fired_at; /* the firing whose frame waits to be sent */
    pco_ticks sends_at; /* or first senses the carrier; PCO_NEVER if no frame waits */
    bool has_sensed;    /* it found the channel clear, or need not look */
    uint32_t attempts;  /* send times drawn for that frame */
    uint64_t attacker_draws;
    bool is_legitimate;
    bool is_duty_cycled;

    /* For the duty cycle: how its ticks as a legitimate node in the verdict's window were spent. */
    pco_ticks counted_until;
    pco_ticks up;
    pco_ticks duty_cycled;
    pco_ticks sending;
} node_radio;

/* The events of the open instant; see node_trace.c. */
typedef struct {
    uint32_t sources; /* the kinds of event that some observer wants */
    bool is_sorted;
    GArray *events;
} event_buffer;

typedef struct adversary adversary;

typedef struct {
    meter measures;
    const pco_plan *plan;
    pco_ticks now;
    sim_node *nodes;
    pco_ticks *deadlines; /* the tick at which to wake each node */
    local_clock *clocks;  /* each node's crystal */
    node_observer observer;
    node_list senders;
    node_list rescheduled;
    node_list touched; /* the nodes that took a step in this instant, if lists_touches */
    bool is_waking;    /* the node's step comes from its deadline, not from a pulse */
    bool lists_touches;
    bool settles;         /* some rule has a settle step */
    adversary *attackers; /* NULL without attackers */
    channel medium;
    pco_result result;

    /* Counts of instants and deliveries, over all runs. */
    uint64_t work;
    uint64_t pause_due;
    uint64_t audit_due;
    uint64_t work_at_start;
    uint64_t work_at_report;
    uint64_t work_between_reports;

    bool has_plugin_rules;
    runaway_watch runaway;
    event_buffer trace;

    uint64_t run;
    node_draws *draws; /* read it through draws_at */
    event_rate *sends;
    node_extra *extras;
    node_radio *radios;          /* NULL if the scenario needs no model of the radio */
    oscillator_options *options; /* for each node; NULL if the profiles' options serve */
    sim_profile *profiles;
    uint32_t *neighbours;   /* the meter's lists of those, where some links go one way */
    pco_ticks *node_memory; /* for each node, its rule's state and its pulse record */
} simulator;

/* Makes the run fail if a plug-in has changed what it must not, and sets `audit_due`. */
void audit_plugins(simulator *run);

/* What a legitimate node's crystal reads at a tick. */
static inline pco_ticks sim_node_clock(const simulator *run, uint32_t node, pco_ticks time)
{
    return clock_read(&run->clocks[node], time);
}

/* The tick at which a legitimate node's own time reaches `own`. */
static inline pco_ticks sim_node_reaches(const simulator *run, uint32_t node, pco_ticks own)
{
    return clock_reaches(&run->clocks[node], oscillator_crystal_time(&run->nodes[node].node, own));
}

/* The present phase of a legitimate node whose deadline has not come. */
static inline pco_ticks sim_node_phase(const simulator *run, uint32_t node)
{
    const pco_ticks phase =
        oscillator_phase_at(&run->nodes[node].node, sim_node_clock(run, node, run->now));
    return MIN(phase, PCO_PERIOD);
}

/* Notes that the node's deadline may have changed while the instant was closing. */
static inline void sim_node_reschedule(simulator *run, uint32_t node)
{
    if (!run->nodes[node].is_rescheduled) {
        run->nodes[node].is_rescheduled = true;
        run->rescheduled.nodes[run->rescheduled.count++] = node;
    }
}

#endif
