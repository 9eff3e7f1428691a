/* The state of a run, which the nodes, the attackers and the engines share. */
#ifndef PCO_SIM_STATE_H
#define PCO_SIM_STATE_H

#include "base/memory.h"
#include "measures/meter.h"
#include "node/gated.h"
#include "node/oscillator.h"
#include "scenario/node_draws.h"
#include "sim/channel.h"
#include "sim/marked_rule.h"
#include "sim/runaway.h"

typedef enum { NODE_DOWN, NODE_LEGITIMATE, NODE_ATTACKING } node_role;

/* A node, and what the host keeps for it. A plain node's pulse reads its first two cache lines. */
typedef struct {
    _Alignas(CACHE_LINE) pco_ticks offset; /* as the meter last heard it */
    pco_ticks next_change;                 /* of its role, or of its crystal's drift */
    uint64_t sent;                         /* so far, so the newest pulse has the number sent - 1 */
    node_role role;
    bool has_plain_steps; /* its oscillator is plain, and nobody traces its pulses */
    bool is_plain;        /* besides, it is always legitimate, on the true clock, with no radio */
    bool is_touched;
    bool is_rescheduled;
    oscillator node;
} sim_node;

/* Each node is listed at most once, so it has room for all. */
typedef struct {
    uint32_t *nodes;
    uint32_t count;
} node_list;

/* A profile, as its nodes run it. */
typedef struct {
    marked_rule response;
    marked_rule gate;
    const pco_rule *rule;
    const pco_settings *settings;
    oscillator_options options;
    pco_ticks period;
} sim_profile;

/* What a plain node's pulses never read. */
typedef struct {
    pco_ticks clock_base; /* the node's own time less the true one, apart from the meter's drift */
    double wander_ppb;    /* so far */
    event_rate wakes;
} node_extra;

typedef struct {
    pco_ticks fired_at; /* for the frame that waits */
    pco_ticks sends_at; /* PCO_NEVER if none does */
    uint32_t attempts;  /* to send it */
    uint64_t attacker_draws;
    bool is_legitimate;
    bool is_duty_cycled;

    /* Its ticks as a legitimate node in the verdict's window. */
    pco_ticks counted_until;
    pco_ticks up;
    pco_ticks duty_cycled;
    pco_ticks sending;
} node_radio;

/* The events of the open instant; see node_trace.h. */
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
    node_list touched; /* kept only for rules that settle, and attackers that watch */
    bool is_stopped;
    bool is_waking; /* the observer's steps come from a deadline, not from a pulse */
    bool lists_touches;
    bool settles;         /* some rule has a settle step */
    adversary *attackers; /* NULL without attackers */
    channel medium;
    pco_result result;

    uint64_t work; /* since progress was last reported */
    uint64_t work_between_reports;
    runaway_watch runaway;
    event_buffer trace;

    uint64_t run;
    node_draws *draws; /* for draws_at */
    event_rate *sends;
    node_extra *extras;
    node_radio *radios; /* NULL where a pulse leaves as it is fired, and nobody sleeps or moves */
    oscillator_options *options; /* for each node, or NULL where its profile's serve */
    sim_profile *profiles;
    pco_ticks *node_memory; /* each node's state, and then its record */
} simulator;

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

/* Of a legitimate node that is not due. */
static inline pco_ticks sim_node_phase(const simulator *run, uint32_t node)
{
    const pco_ticks phase =
        oscillator_phase_at(&run->nodes[node].node, sim_node_clock(run, node, run->now));
    return MIN(phase, PCO_PERIOD);
}

/* The node's deadline may have changed while the instant settled. */
static inline void sim_node_reschedule(simulator *run, uint32_t node)
{
    if (!run->nodes[node].is_rescheduled) {
        run->nodes[node].is_rescheduled = true;
        run->rescheduled.nodes[run->rescheduled.count++] = node;
    }
}

#endif
