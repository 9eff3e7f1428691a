/* For rules that are tuned to the least and the greatest delay of a pulse. */
#ifndef PCO_RULES_DELAY_BOUNDS_H
#define PCO_RULES_DELAY_BOUNDS_H

#include <pco/rule.h>

// clang-format off
#define TMIN_ATTRIBUTE(rule) \
    {rule ".tmin", PCO_TYPE_TIME, NULL, "[0,1T]", \
     "The least delay that the rule expects; unset, the network's least latency plus delay."}
#define TMAX_ATTRIBUTE(rule) \
    {rule ".tmax", PCO_TYPE_TIME, NULL, "[0,1T]", \
     "The greatest delay that the rule expects; unset, the network's greatest latency plus delay."}
// clang-format on

/* The objection to a tmax of PCO_NEVER. */
#define UNBOUNDED_DELAY(rule) "the delay has no upper bound; set " rule ".tmax"

static inline pco_ticks delay_tmin(const pco_settings *settings, uint32_t attribute)
{
    const pco_value *value = &settings->values[attribute];
    return value->is_set ? value->ticks : settings->delay_min;
}

static inline pco_ticks delay_tmax(const pco_settings *settings, uint32_t attribute)
{
    const pco_value *value = &settings->values[attribute];
    return value->is_set ? value->ticks : settings->delay_max;
}

#endif
