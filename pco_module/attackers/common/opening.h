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

#define OPENING_GRID (PCO_PERIOD / 32)

/* Returns when to wake: at the look, or at the breakpoint if the look would fall on `from`. */
static inline pco_ticks opening_plan_from(opening_search *plan, pco_ticks from)
{
    const pco_ticks on_grid = from - from % OPENING_GRID + OPENING_GRID;
    plan->breakpoint = plan->crossing < on_grid ? plan->crossing : on_grid;
    plan->look = from + (plan->breakpoint - from) / 2;
    return plan->look > from ? plan->look : plan->breakpoint;
}

/* The body of an attacker's `decide`. It calls `send_if_open` at each look. */
static inline pco_ticks opening_decide(opening_search *plan, pco_group *group, pco_ticks now,
                                       uint32_t causes, opening_sender send_if_open)
{
    if ((causes & PCO_CAUSE_START) != 0) {
        plan->look = PCO_NEVER;
        return 0;
    }
    if (now == plan->look) {
        plan->look = PCO_NEVER;
        if (send_if_open(group)) {
            return now + 1;
        }
        if (causes == PCO_CAUSE_TIMER) {
            /* Nothing has moved, so plan on from a multiple of T/32 without waking for it. */
            return plan->crossing > plan->breakpoint ? opening_plan_from(plan, plan->breakpoint)
                                                     : plan->breakpoint;
        }
    }
    plan->crossing = pco_group_next_crossing(group);
    return opening_plan_from(plan, now);
}

/* Sends from the first ready member whose pulse alone enlarges the arc of the nodes it watches. */
static inline bool opening_send_alone(pco_group *group)
{
    for (uint32_t member = 0; member < pco_group_size(group); member++) {
        if (!pco_group_is_ready(group, member)) {
            continue;
        }
        pco_group_forget(group);
        pco_group_imagine(group, member);
        if (pco_group_gain(group, member) > OPENING_LEAST_GAIN) {
            pco_group_send(group, member);
            return true;
        }
    }
    return false;
}

#endif
