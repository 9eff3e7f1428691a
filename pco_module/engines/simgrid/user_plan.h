/* From the actors and the platform of a user's own SimGrid program to a plan. */
#ifndef PCO_ENGINES_SIMGRID_USER_PLAN_H
#define PCO_ENGINES_SIMGRID_USER_PLAN_H

#include "scenario/plan.h"
#include "scenario/scenario.h"

/* Adds the calling actor, with its properties. */
void user_plan_add_actor(deployment *actors, const char *function);

/* From an actor, as some platforms know their routes only once the simulation runs. */
pco_status user_plan_new(const deployment *actors, const pco_registry *registry, pco_plan **plan,
                         pco_error *error);

#endif
