/* One run's nodes, attackers and measures: all that the engines share.
 *
 * An engine moves time and pulses, and nothing else. For each instant it calls simulator_open; then
 * simulator_wake for each node whose deadline has come, and simulator_hear for the pulses that
 * arrive, in any order as long as a node is woken before it hears; then simulator_close. It carries
 * the pulses of the nodes that appear in `senders`. A call for one node changes only that node's
 * deadline, and simulator_close lists in `rescheduled` those that it changes. */
#ifndef PCO_SIM_SIMULATOR_H
#define PCO_SIM_SIMULATOR_H

#include "sim/state.h"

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
void simulator_end_if_runaway(simulator *run);

static inline void simulator_close(simulator *run)
{
    run->senders.count = 0;
    if (simulator_acts_on_close(run) || run->trace.sources != 0) {
        simulator_settle(run);
    }
    meter_close(&run->measures, run->now);
    if (G_UNLIKELY(run->runaway.is_suspected)) {
        simulator_end_if_runaway(run);
    }
}

/* Opening an instant before this tick does nothing but set `now`, so an engine may just set it. */
static inline pco_ticks simulator_quiet_until(const simulator *run)
{
    return simulator_acts_on_close(run) || run->trace.sources != 0
               ? run->now
               : MIN(run->measures.due, PCO_NEVER - 1) + 1;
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

/* How the run ended, stopped or not. With PCO_OK, `result` is complete: a storm stops a run, and is
 * its outcome. */
pco_status simulator_status(const simulator *run, pco_error *error);

#endif
