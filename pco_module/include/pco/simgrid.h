/* Oscillators inside your own SimGrid program, on its platform, in its seconds.
 *
 * SimGrid has one engine a process, so these functions share one network, and do not mix with
 * PCO_ENGINE_SIMGRID. Errors and warnings also go to SimGrid's log, under the category "pco". */
#ifndef PCO_SIMGRID_H
#define PCO_SIMGRID_H

#include "result.h"
#include "scenario.h"

PCO_BEGIN_DECLS

/* Loads SimGrid, or fails if this pco has none. Unless `scenario` is NULL, it also refuses one that
 * has more nodes than PCO_ENGINE_SIMGRID takes, before its network is built. */
PCO_API pco_status pco_simgrid_check(const pco_scenario *scenario, pco_error *error);

/* Registers the functions `oscillator`, `attacker` and `scenario`. Call it between simgrid_init and
 * simgrid_load_deployment. With a NULL registry they know the built-in rules and attackers. */
PCO_API void pco_simgrid_register(const pco_registry *registry);

/* For an actor: the phase of a host's node, in radians. NaN if the host has no oscillator that is
 * up, or the run is over. */
PCO_API double pco_simgrid_phase(const char *host);

/* For an actor: sleeps until the host's oscillator next sends a pulse. Returns false once the run
 * is over, or at once if the host has no node. */
PCO_API bool pco_simgrid_wait_for_firing(const char *host);

/* After simgrid_run: the measures, or NULL with the reason why there are none. */
PCO_API const pco_result *pco_simgrid_result(pco_error *error);

PCO_END_DECLS

#endif
