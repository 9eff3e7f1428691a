/* One run's nodes, attackers and measures: all that the engines share.
 *
 * An engine moves time and pulses, and nothing else. For each instant it calls simulator_open; then
 * simulator_wake for each node whose deadline has come, and simulator_hear for the pulses that
 * arrive, in any order as long as a node is woken before it hears; then simulator_close. It carries
 * the pulses of the nodes that appear in `senders`. A call for one node changes only that node's
 * deadline, and simulator_close lists in `rescheduled` those that it changes. */
#ifndef PCO_SIM_SIMULATOR_H
#define PCO_SIM_SIMULATOR_H

#include "base/memory.h"
#include "measures/meter.h"
#include "node/gated.h"
#include "node/oscillator.h"
#include "scenario/node_draws.h"
#include "sim/channel.h"
#include "sim/event_buffer.h"

typedef enum { NODE_DOWN, NODE_LEGITIMATE, NODE_ATTACKING } node_role;

/* A node, and what the host keeps for it. A plain node's pulse reads its first two cache lines. */
typedef struct {
    _Alignas(CACHE_LINE) pco_ticks offset; /* as the meter last heard it */
    pco_ticks next_change;                 /* of its role */
    uint64_t sent;                         /* so far, so the newest pulse has the number sent - 1 */
    node_role role;
    bool is_plain; /* legitimate on the true clock, with no options and nobody tracing it */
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
    gated_rule gated;
    const pco_rule *rule;
    const pco_settings *settings;
    oscillator_options options;
    pco_ticks period;
} sim_profile;

typedef struct adversary adversary;

typedef struct {
    const pco_plan *plan;
    pco_ticks now;
    sim_node *nodes;
    pco_ticks *deadlines; /* the tick at which to wake each node */
    local_clock *clocks;  /* each node's crystal */
    node_observer observer;
    node_list senders;
    node_list rescheduled;
    node_list touched; /* kept only for rules that settle, and attackers that watch */
    bool lists_touches;
    bool settles;         /* some rule has a settle step */
    adversary *attackers; /* NULL without attackers */
    channel medium;
    pco_result result;

    uint64_t work; /* since progress was last reported */
    uint64_t work_between_reports;
    bool is_stopped;
    event_buffer trace;
    meter measures;

    uint64_t run;
    node_draws *draws;
    sim_profile *profiles;
    pco_ticks *node_memory; /* each node's state, and then its record */
} simulator;

/* Returns NULL if memory is short. */
simulator *simulator_new(const pco_plan *plan);
void simulator_free(simulator *run);

/* Starts a run, before tick 0. */
void simulator_reset(simulator *run, uint64_t number, const observers *watchers);

void simulator_report_progress(simulator *run);

static inline bool simulator_is_stopped(const simulator *run)
{
    return run->is_stopped || run->measures.is_stopped;
}

static inline void simulator_open(simulator *run, pco_ticks time)
{
    run->now = time;
    meter_open(&run->measures, time);
    if (++run->work >= run->work_between_reports) {
        simulator_report_progress(run);
    }
}

/* Whether simulator_close can set a deadline. If not, it only measures, and may come late. */
static inline bool simulator_acts_on_close(const simulator *run)
{
    return run->settles || run->attackers != NULL;
}

void simulator_settle(simulator *run);

static inline void simulator_close(simulator *run)
{
    run->senders.count = 0;
    if (simulator_acts_on_close(run) || run->trace.sources != 0) {
        simulator_settle(run);
    }
    meter_close(&run->measures, run->now);
}

/* Opening an instant before this tick does nothing but set `now`, so an engine may just set it. */
static inline pco_ticks simulator_quiet_until(const simulator *run)
{
    return simulator_acts_on_close(run) || run->trace.sources != 0 ? run->now
                                                                   : run->measures.due + 1;
}

/* Whether such an instant, so far, has left the engine and simulator_close nothing to do. */
static inline bool simulator_is_quiet(const simulator *run)
{
    return (run->senders.count | run->measures.phases.move_count) == 0;
}

/* Takes the next node off `rescheduled`. Returns false when none is left. */
static inline bool simulator_take_rescheduled(simulator *run, uint32_t *node)
{
    if (run->rescheduled.count == 0) {
        return false;
    }
    *node = run->rescheduled.nodes[--run->rescheduled.count];
    run->nodes[*node].is_rescheduled = false;
    return true;
}

/* After the last instant: completes `result`. */
void simulator_finish(simulator *run);

#endif
