/* Runs a plan on an engine. A simulation keeps its memory from one run to the next.
 * Use each from one thread at a time; native simulations can run side by side. */
#ifndef PCO_SIMULATION_H
#define PCO_SIMULATION_H

#include "plan.h"
#include "result.h"
#include "trace.h"

#include <stdio.h>

PCO_BEGIN_DECLS

typedef struct pco_simulation pco_simulation;

/* Both give the same results. SimGrid runs in a child process; callbacks run in the caller's. */
typedef enum pco_engine { PCO_ENGINE_SIMGRID, PCO_ENGINE_NATIVE } pco_engine;

/* "simgrid" or "native"; NULL for any other value. */
PCO_API const char *pco_engine_name(pco_engine engine);

/* Refuses a plan that is past a limit of the engine. The plan must outlive the simulation. */
PCO_API pco_status pco_simulation_new(const pco_plan *plan, pco_engine engine,
                                      pco_simulation **simulation, pco_error *error);
PCO_API void pco_simulation_free(pco_simulation *simulation);

/* Chooses the run number of the runs to come, in place of the plan's. */
PCO_API void pco_simulation_set_run(pco_simulation *simulation, uint64_t run);

/* Adds an observer of `sources`, a set of PCO_SOURCE_BIT values. */
PCO_API void pco_simulation_on_event(pco_simulation *simulation, uint32_t sources,
                                     pco_event_callback callback, void *user);

/* Adds an observer of each multiple of `interval`, from tick 0. It sees a tick after that tick's
 * events. `extras` is a set of pco_sample_extra. A run refuses an interval under 1. */
PCO_API void pco_simulation_on_sample(pco_simulation *simulation, pco_ticks interval,
                                      uint32_t extras, pco_sample_callback callback, void *user);

/* Sets the one callback that hears of progress, several times a second during a long run.
 * NULL removes it. */
PCO_API void pco_simulation_on_progress(pco_simulation *simulation, pco_progress_callback callback,
                                        void *user);

/* Streams every event of the runs to come to `file` as CSV, each run under a header; NULL ends
 * that. A failed write ends the run with PCO_FAILED. */
PCO_API void pco_simulation_trace_to(pco_simulation *simulation, FILE *file);

/* Whether the runs to come also give a result for each node. They do not at first. */
PCO_API void pco_simulation_measure_nodes(pco_simulation *simulation, bool is_on);

PCO_API pco_status pco_simulation_run(pco_simulation *simulation, pco_error *error);

/* Of the last run, or NULL if it did not finish. It lasts until the next run. */
PCO_API const pco_result *pco_simulation_result(const pco_simulation *simulation);

/* Likewise for one node; NULL also past the last node, or if that run did not measure them. */
PCO_API const pco_node_result *pco_simulation_node(const pco_simulation *simulation, uint32_t node);

/* Writes those of the legitimate nodes as CSV. */
PCO_API pco_status pco_simulation_write_nodes(const pco_simulation *simulation, FILE *file,
                                              pco_error *error);

PCO_END_DECLS

#endif
