/* An engine: it moves time and pulses for a simulator, and holds no rule. */
#ifndef PCO_ENGINES_ENGINE_H
#define PCO_ENGINES_ENGINE_H

#include "sim/simulator.h"

typedef struct {
    uint64_t nodes;
    uint64_t links;
    uint64_t periods;
    uint64_t pulses_in_flight;
} engine_limits;

typedef struct {
    const char *name;
    engine_limits limits;
    const char *advice; /* ends a refusal */

    /* Optional: fails if the engine is not at hand. */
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

/* What can be refused before a network is built. */
pco_status engine_admit_nodes(const engine_driver *engine, uint64_t nodes, pco_error *error);

pco_status engine_admit(const engine_driver *engine, const pco_plan *plan, pco_error *error);

/* For a run that passes the limit only on its way. */
pco_status engine_refuse_pulses(const engine_driver *engine, pco_error *error);

#endif
