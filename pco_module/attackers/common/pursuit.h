/* Attackers that send at a lag to their victims' firing, wherever that moves. */
#ifndef PCO_ATTACKERS_COMMON_PURSUIT_H
#define PCO_ATTACKERS_COMMON_PURSUIT_H

#include <pco/attacker.h>

/* Pulses move the victims, so the group looks again and again as the time comes nearer. */
#define PURSUIT_LONGEST_WAIT (PCO_PERIOD / 8)
#define PURSUIT_PRECISION (PCO_PERIOD >> 22U)

/* Some node must be watched. */
static inline pco_ticks pursuit_mean_phase(const pco_group *group)
{
    const uint32_t count = pco_group_watched_count(group);
    const pco_ticks first = pco_group_watched_phase(group, 0);
    pco_ticks mean = first;
    for (uint32_t watched = 1; watched < count; watched++) {
        mean += pco_wrap_signed(pco_group_watched_phase(group, watched) - first) / count;
    }
    return mean;
}

/* Whether the victims, at `phase`, have just passed `lag`. `is_waiting` keeps whether they were
 * last seen short of it, and `wait` is cut to the time of the next look. */
static inline bool pursuit_is_due(bool *is_waiting, pco_ticks phase, pco_ticks lag, pco_ticks *wait)
{
    const pco_ticks left = pco_wrap_signed(lag - phase);
    const bool is_due = *is_waiting && left <= 0;
    *is_waiting = left > 0;
    if (left > 0) {
        const pco_ticks step = left > PURSUIT_PRECISION ? left - left / 16 : left;
        *wait = step < *wait ? step : *wait;
    }
    return is_due;
}

static inline void pursuit_send(pco_group *group, uint32_t member, pco_ticks now)
{
    if (pco_group_stealthy_from(group, member) == now + 1) {
        pco_group_send(group, member);
    }
}

static inline pco_threat pursuit_threat(const pco_value *values)
{
    (void)values;
    return PCO_THREAT_COLLUDING;
}

#endif
