/* The stagger. Synchronized nodes fire together, and their frames would collide. So each sends a
 * random time late, and says in the frame how late. The listener waits out the rest of the stagger
 * before its oscillator hears the pulse, which makes the delay the same for every frame. */
#ifndef PCO_NODE_STAGGER_H
#define PCO_NODE_STAGGER_H

#include "node/oscillator.h"

/* Draws a count of the crystal from `from` on and before `until`; PCO_NEVER if there is none.
 * `attempt` counts from 1, and rises each time the channel was busy. */
static inline pco_ticks stagger_draw(const oscillator *node, uint32_t attempt, pco_ticks from,
                                     pco_ticks until)
{
    const pco_ticks first = oscillator_count_after(node, from);
    const pco_ticks end = oscillator_count_after(node, until);
    if (first >= end) {
        return PCO_NEVER;
    }
    /* Rounding up from 1 - u gives every tick from `first` to `end` - 1, and no other. */
    const pco_ticks early =
        pco_scale_up(PCO_FRACTION_ONE - oscillator_draw(node, attempt), end - first);
    return oscillator_count_before(node, end - early);
}

/* How long a listener holds a frame that claims to be `late`. A lie cannot make it wait longer
 * than the stagger, nor hear the frame before it has ended. */
static inline pco_ticks stagger_hold(pco_ticks stagger, pco_ticks late)
{
    if (late <= 0 || stagger == 0) {
        return stagger;
    }
    return late < stagger ? stagger - late : 1;
}

#endif
