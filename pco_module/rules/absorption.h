/* Absorption: a node that fires ignores the other pulses of that instant. */
#ifndef PCO_RULES_ABSORPTION_H
#define PCO_RULES_ABSORPTION_H

#include <pco/rule.h>

/* The first member of the rule's state. Zeroed, it stands for a node that has not fired. */
typedef struct {
    pco_ticks listens_from;
} absorption;

#define ABSORBED "absorbed"

static inline bool absorption_holds(const absorption *state, const pco_view *view)
{
    return view->now < state->listens_from;
}

/* A `top` callback. */
static inline pco_reaction absorption_fire(void *state, const pco_view *view)
{
    ((absorption *)state)->listens_from = view->now + 1;
    return pco_send_and_move_to(0);
}

#endif
