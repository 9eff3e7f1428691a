/* Attackers whose members all send together, once the legitimate nodes have been silent a while. */
#ifndef PCO_ATTACKERS_COMMON_SALVO_H
#define PCO_ATTACKERS_COMMON_SALVO_H

#include "attackers/common/schedule.h"

/* Whether `wait` has passed, by the next tick, since a member last heard a legitimate pulse. `due`
 * keeps that time, and is PCO_NEVER from then until another is heard. */
static inline bool salvo_is_due(pco_ticks *due, pco_ticks now, uint32_t causes, pco_ticks wait)
{
    if ((causes & PCO_CAUSE_START) != 0) {
        *due = wait;
    } else if ((causes & PCO_CAUSE_HEARD) != 0) {
        *due = now + wait;
    }
    const bool is_due = *due <= now + 1;
    *due = is_due ? PCO_NEVER : *due;
    return is_due;
}

static inline void salvo_send(pco_group *group)
{
    for (uint32_t member = 0; member < pco_group_size(group); member++) {
        pco_group_send(group, member);
    }
}

/* When to decide, for a pulse that leaves at `due`. */
static inline pco_ticks salvo_timer(pco_ticks due)
{
    return due == PCO_NEVER ? PCO_NEVER : due - 1;
}

#endif
