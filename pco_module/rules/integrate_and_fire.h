/* For rules in which a pulse adds eps to a potential that is a concave function of the phase. */
#ifndef PCO_RULES_INTEGRATE_AND_FIRE_H
#define PCO_RULES_INTEGRATE_AND_FIRE_H

#include "rules/absorption.h"

#include <math.h>

// clang-format off
#define EPS_ATTRIBUTE(rule) \
    {rule ".eps", PCO_TYPE_FRACTION, NULL, "(0,1]", \
     "What a pulse adds to the potential, which fires at 1; unset, the coupling."}
// clang-format on

static inline double potential_step(const pco_settings *settings, uint32_t attribute)
{
    const pco_value *eps = &settings->values[attribute];
    return eps->is_set ? eps->real : (double)settings->coupling / (double)PCO_FRACTION_ONE;
}

static inline const char *all_to_all_design(const pco_view *view)
{
    return view->degree + 1 >= view->nodes ? NULL : "complete graphs";
}

/* A jump forward to a phase given in periods, rounded up as every jump is. */
static inline pco_reaction excite_to(double periods)
{
    return pco_move_to(periods < 1 ? (pco_ticks)ceil(periods * (double)PCO_PERIOD) : PCO_PERIOD);
}

#endif
