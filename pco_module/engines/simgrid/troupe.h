/* From the actors and the platform of a user's own SimGrid program to a plan. */
#ifndef PCO_ENGINES_SIMGRID_TROUPE_H
#define PCO_ENGINES_SIMGRID_TROUPE_H

#include "scenario/plan.h"
#include "scenario/scenario.h"

/* Adds the calling actor, with its properties. */
void troupe_enrol(deployment *actors, const char *function);

/* From an actor, as some platforms know their routes only once the simulation runs. */
pco_status troupe_plan(const deployment *actors, const pco_registry *registry, pco_plan **plan,
                       pco_error *error);

#endif
