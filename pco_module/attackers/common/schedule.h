/* Attackers that send on a schedule, and see nothing. */
#ifndef PCO_ATTACKERS_COMMON_SCHEDULE_H
#define PCO_ATTACKERS_COMMON_SCHEDULE_H

#include <pco/attacker.h>

/* The range of a gap between pulses. A shorter one would make a run endless. */
#define SCHEDULE_GAP_RANGE "[0.000001T,1000000T]"

static inline pco_ticks at_least(pco_ticks least, pco_ticks ticks)
{
    return ticks > least ? ticks : least;
}

/* A `decide` for a group of one. Its state is the time of its next pulse. */
static inline pco_ticks schedule_decide(pco_ticks *next, pco_group *group, pco_ticks now,
                                        uint32_t causes, const pco_distribution *first,
                                        const pco_distribution *gap)
{
    if ((causes & PCO_CAUSE_START) != 0) {
        *next = at_least(0, pco_group_draw(group, first));
    }
    if (*next <= now + 1) {
        pco_group_send(group, 0);
        *next = now + 1 + at_least(1, pco_group_draw(group, gap));
    }
    return *next - 1;
}

static inline pco_threat schedule_threat(pco_ticks shortest_gap)
{
    return shortest_gap > PCO_HALF_PERIOD ? PCO_THREAT_COLLUDING : PCO_THREAT_NOT_STEALTHY;
}

#endif
