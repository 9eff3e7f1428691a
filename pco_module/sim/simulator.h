/* One run's nodes, attackers and measures: everything that the two engines share.
 *
 * An engine only moves time and carries pulses. It takes each instant, which is all that happens at
 * one tick, in four steps:
 *   1. simulator_open sets the time.
 *   2. simulator_wake runs each node whose entry in `deadlines` has come.
 *   3. simulator_hear gives a node the pulses that reach it. A node that sends in step 2 or 3 is
 *      appended to `senders`. The engine carries its pulse, which may arrive in this same instant.
 *   4. simulator_close follows when no pulse of the instant is left. The rules settle, the
 *      attackers decide, and the measures and observers see the outcome.
 *
 * The engine may mix steps 2 and 3 in any order, as long as it wakes a node before the node hears.
 * That order cannot change a result: pulses are identical, so only their number matters to a node,
 * and others read a node's state only in step 4. A call in step 2 or 3 changes the deadline of its
 * own node alone. Step 4 lists the nodes whose deadlines it changes in `rescheduled`. */
#ifndef PCO_SIM_SIMULATOR_H
#define PCO_SIM_SIMULATOR_H

#include "sim/state.h"

/* Returns NULL if memory is short. */
simulator *simulator_new(const pco_plan *plan);
void simulator_free(simulator *run);

/* Starts a run, before tick 0. */
void simulator_reset(simulator *run, uint64_t number, const observers *watchers);

/* Reports the progress and audits the plug-ins, whichever is due. */
void simulator_pause(simulator *run);

/* An observer, a runaway or the engine has ended the run early. */
static inline bool simulator_is_stopped(const simulator *run)
{
    return run->measures.is_stopped;
}

static inline void simulator_open(simulator *run, pco_ticks time)
{
    run->now = time;
    meter_open(&run->measures, time);
    if (++run->work >= run->pause_due) {
        simulator_pause(run);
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

/* Before this tick, simulator_open only sets `now`, so an engine may set `now` by itself. */
static inline pco_ticks simulator_quiet_until(const simulator *run)
{
    return simulator_acts_on_close(run) || run->trace.sources != 0
               ? run->now
               : MIN(run->measures.due, PCO_NEVER - 1) + 1;
}

/* Whether no node has sent in this instant, and the measures have no move to take in. */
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

/* How the run ended. With PCO_OK, `result` is complete, even if a storm stopped the run. */
pco_status simulator_status(const simulator *run, pco_error *error);

#endif
