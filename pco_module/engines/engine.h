/* An engine: it moves time and pulses for a simulator, and holds no rule. */
#ifndef PCO_ENGINES_ENGINE_H
#define PCO_ENGINES_ENGINE_H

#include "sim/simulator.h"

#include <pco/simulation.h>

typedef struct {
    uint64_t nodes;
    uint64_t links;
    uint64_t periods;
    uint64_t pulses_in_flight;
} engine_limits;

typedef struct {
    const char *name;
    engine_limits limits;
    const char *advice; /* appended to the message when it refuses a run */

    /* Optional: loads what the engine needs, and fails if that is not installed. */
    pco_status (*load)(pco_error *error);

    /* Optional: what the engine keeps from one run of a simulator to the next. */
    void *(*new_workspace)(simulator *run);
    void (*free_workspace)(void *workspace);

    /* Fills in the simulator's result. */
    pco_status (*run)(void *workspace, simulator *run, uint64_t number, const observers *watchers,
                      pco_error *error);
} engine_driver;

extern const engine_driver engine_native;
extern const engine_driver engine_simgrid;

/* Checks the limit on nodes, which is known before the network is built, and loads the engine. */
pco_status engine_admit_nodes(const engine_driver *engine, uint64_t nodes, pco_error *error);

/* The error for a run that was admitted, and then came to have too many pulses in flight. */
pco_status engine_refuse_pulses(const engine_driver *engine, pco_error *error);

/* The native engine then raises each entry of `course` to the largest spread in that period of the
 * run. It needs one for each period that begins by the last tick. */
void simulation_keep_course(pco_simulation *simulation, pco_ticks *course);

/* The nodes as they are now. Only the native engine keeps them in this process. */
simulator *simulation_simulator(pco_simulation *simulation);

#endif
