/* Finds the nodes whose deadlines come first.
 *
 * Almost every pulse moves a deadline, and few deadlines are reached, so there is no queue to keep
 * in order. A tree holds a lower bound for each block of nodes. An earlier deadline lowers the
 * bounds above it; a later one costs nothing until its block's bound comes up. */
#ifndef PCO_ENGINES_NATIVE_AGENDA_H
#define PCO_ENGINES_NATIVE_AGENDA_H

#include <pco/ticks.h>

enum { AGENDA_BLOCK_BITS = 4, AGENDA_BLOCK = 1 << AGENDA_BLOCK_BITS, AGENDA_MAX_LEVELS = 9 };

typedef struct {
    pco_ticks *levels[AGENDA_MAX_LEVELS]; /* the deadlines, up to the root, and then NULL */
    uint32_t widths[AGENDA_MAX_LEVELS];
    uint32_t root_level;
} agenda;

/* Gives the node a deadline after `now`. */
typedef void (*agenda_waker)(void *context, uint32_t node);

void agenda_init(agenda *plan, pco_ticks *deadlines, uint32_t nodes);
void agenda_clear(agenda *plan);

/* Any deadline may have changed. */
void agenda_reset(agenda *plan);

/* No deadline is earlier than this. */
static inline const pco_ticks *agenda_root(const agenda *plan)
{
    return plan->levels[plan->root_level];
}

static inline pco_ticks agenda_bound(const agenda *plan)
{
    return *agenda_root(plan);
}

/* One node's deadline may have changed. */
static inline void agenda_update(agenda *plan, uint32_t node, pco_ticks deadline)
{
    uint32_t block = node >> AGENDA_BLOCK_BITS;
    for (pco_ticks **level = &plan->levels[1]; deadline < (*level)[block];
         block >>= AGENDA_BLOCK_BITS) {
        (*level)[block] = deadline;
        if (*++level == NULL) {
            break;
        }
    }
}

/* Wakes each node whose deadline is `now` or earlier. There may be none. */
void agenda_wake(agenda *plan, pco_ticks now, agenda_waker wake, void *context);

#endif
