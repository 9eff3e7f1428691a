/* One run's nodes, attackers and measures: all that the engines share.
 *
 * An engine moves time and pulses, and nothing else. For each instant it calls world_open; then
 * world_wake for each node whose deadline has come, and world_hear for the pulses that arrive, in
 * any order as long as a node is woken before it hears; then world_close. It carries the pulses of
 * the nodes that appear in `senders`. A call for one node changes only that node's deadline, and
 * world_close lists in `rescheduled` those that it changes. */
#ifndef PCO_SIM_WORLD_H
#define PCO_SIM_WORLD_H

#include "base/memory.h"
#include "measures/meter.h"
#include "node/gated.h"
#include "node/oscillator.h"
#include "scenario/cast.h"
#include "sim/channel.h"
#include "sim/journal.h"

typedef enum { STATION_DOWN, STATION_LEGITIMATE, STATION_ATTACKING } station_role;

/* A node, and what the host keeps for it. It fills two cache lines. */
typedef struct {
    _Alignas(CACHE_LINE) oscillator node;
    pco_ticks offset;      /* as the meter last heard it */
    pco_ticks next_change; /* of its role */
    uint64_t sent;         /* so far, so the newest pulse has the number sent - 1 */
    station_role role;
    bool is_plain; /* legitimate on the true clock, with no radio limit and nobody tracing it */
    bool is_touched;
    bool is_rescheduled;
} station;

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
    pco_ticks period;
} behaviour;

typedef struct adversary adversary;

typedef struct {
    const pco_plan *plan;
    pco_ticks now;
    station *stations;
    pco_ticks *deadlines; /* the tick at which to wake each node */
    local_clock *clocks;
    node_list senders;
    node_list rescheduled;
    node_list touched; /* kept only for rules that settle, and attackers that watch */
    bool lists_touches;
    bool settles;       /* some rule has a settle step */
    adversary *enemies; /* NULL without attackers */
    channel air;
    pco_result result;

    uint64_t work; /* since progress was last reported */
    uint64_t work_between_reports;
    bool is_stopped;
    journal log;
    meter gauge;

    uint64_t run;
    node_cast *cast;
    behaviour *behaviours;
    pco_ticks *memories; /* each node's state, and then its record */
} world;

/* Returns NULL if memory is short. */
world *world_new(const pco_plan *plan);
void world_free(world *run);

/* Starts a run, before tick 0. */
void world_reset(world *run, uint64_t number, const observers *watchers);

void world_report_progress(world *run);

static inline bool world_is_stopped(const world *run)
{
    return run->is_stopped || run->gauge.is_stopped;
}

static inline void world_open(world *run, pco_ticks time)
{
    run->now = time;
    meter_open(&run->gauge, time);
    if (++run->work >= run->work_between_reports) {
        world_report_progress(run);
    }
}

/* Whether world_close can set a deadline. If not, it only measures, and may come late. */
static inline bool world_acts_on_close(const world *run)
{
    return run->settles || run->enemies != NULL;
}

void world_settle(world *run);

static inline void world_close(world *run)
{
    run->senders.count = 0;
    if (world_acts_on_close(run) || run->log.sources != 0) {
        world_settle(run);
    }
    meter_close(&run->gauge, run->now);
}

/* Opening an instant before this tick does nothing but set `now`, so an engine may just set it. */
static inline pco_ticks world_quiet_until(const world *run)
{
    return world_acts_on_close(run) || run->log.sources != 0 ? run->now : run->gauge.due + 1;
}

/* Whether such an instant, so far, has left the engine and world_close nothing to do. */
static inline bool world_is_quiet(const world *run)
{
    return (run->senders.count | run->gauge.phases.move_count) == 0;
}

/* Takes the next node off `rescheduled`. Returns false when none is left. */
static inline bool world_take_rescheduled(world *run, uint32_t *node)
{
    if (run->rescheduled.count == 0) {
        return false;
    }
    *node = run->rescheduled.nodes[--run->rescheduled.count];
    run->stations[*node].is_rescheduled = false;
    return true;
}

/* After the last instant: completes `result`. */
void world_finish(world *run);

#endif
