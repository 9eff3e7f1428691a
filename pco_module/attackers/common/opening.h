/* When the paper's attackers look for an opening, a moment at which a pulse would enlarge an arc.
 *
 * A look at every tick would be too slow, and a pulse's effect changes mostly where a watched node
 * passes pi or 2 pi. Those crossings and the multiples of T/32 are the "breakpoints". The attacker
 * looks once, midway to the next breakpoint, and plans anew there or when a watched node acts. */
#ifndef PCO_ATTACKERS_COMMON_OPENING_H
#define PCO_ATTACKERS_COMMON_OPENING_H

#include <pco/attacker.h>

/* A gain counts if it is above this many ticks, which are 1e-9 rad. */
enum { OPENING_LEAST_GAIN = 174 };

typedef struct {
    pco_ticks crossing; /* the next one; it holds until a watched node fires or hears */
    pco_ticks look;
    pco_ticks breakpoint;
} opening_search;

/* Sends if there is an opening now, and returns whether it did. */
typedef bool (*opening_sender)(pco_group *group);

/* The body of an attacker's `decide`. It calls `send_if_open` at each look. */
pco_ticks opening_decide(opening_search *plan, pco_group *group, pco_ticks now, uint32_t causes,
                         opening_sender send_if_open);

/* Sends from the first ready member whose pulse alone enlarges the arc of the nodes it watches. */
bool opening_send_alone(pco_group *group);

#endif
