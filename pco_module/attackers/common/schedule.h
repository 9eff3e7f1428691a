/* Attackers that send on a schedule, and see nothing. */
#ifndef PCO_ATTACKERS_COMMON_SCHEDULE_H
#define PCO_ATTACKERS_COMMON_SCHEDULE_H

#include <pco/attacker.h>

/* The range of a gap between pulses. A shorter one would make a run endless. */
#define SCHEDULE_GAP_RANGE "[0.000001T,1000000T]"

/* A `decide` for a group of one. Its state is the time of its next pulse. */
pco_ticks schedule_decide(pco_ticks *next, pco_group *group, pco_ticks now, uint32_t causes,
                          const pco_distribution *first, const pco_distribution *gap);

pco_threat schedule_threat(pco_ticks shortest_gap);

#endif
