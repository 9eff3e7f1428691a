#include "engines/native/agenda.h"

#include <glib.h>

static uint32_t blocks_for(uint32_t width)
{
    return (width + AGENDA_BLOCK - 1) / AGENDA_BLOCK;
}

void agenda_init(agenda *plan, pco_ticks *deadlines, uint32_t nodes)
{
    *plan = (agenda){.widths = {nodes}};
    plan->levels[0] = deadlines;
    do {
        const uint32_t width = blocks_for(plan->widths[plan->root_level++]);
        plan->widths[plan->root_level] = width;
        plan->levels[plan->root_level] = g_new(pco_ticks, width);
    } while (plan->widths[plan->root_level] > 1);
}

void agenda_clear(agenda *plan)
{
    for (uint32_t level = 1; level <= plan->root_level; level++) {
        g_free(plan->levels[level]);
    }
}

void agenda_reset(agenda *plan)
{
    for (uint32_t level = 1; level <= plan->root_level; level++) {
        for (uint32_t block = 0; block < plan->widths[level]; block++) {
            plan->levels[level][block] = 0;
        }
    }
}

static void wake_block(agenda *plan, uint32_t level, uint32_t block, pco_ticks now,
                       agenda_waker wake, void *context)
{
    const uint32_t first = block * AGENDA_BLOCK;
    const uint32_t count = MIN(plan->widths[level - 1] - first, AGENDA_BLOCK);
    const pco_ticks *below = plan->levels[level - 1] + first;
    /* One pass without branches finds what is due and the least of the rest. */
    uint32_t due = 0;
    pco_ticks bound = PCO_NEVER;
    for (uint32_t i = 0; i < count; i++) {
        const uint64_t is_due = below[i] <= now;
        const pco_ticks later = (pco_ticks)((uint64_t)below[i] | (-is_due >> 1U));
        due |= (uint32_t)is_due << i;
        bound = MIN(bound, later);
    }
    for (; due != 0; due &= due - 1) {
        const uint32_t i = (uint32_t)__builtin_ctz(due);
        if (level == 1) {
            wake(context, first + i);
        } else {
            wake_block(plan, level - 1, first + i, now, wake, context);
        }
        bound = MIN(bound, below[i]);
    }
    plan->levels[level][block] = bound;
}

void agenda_wake(agenda *plan, pco_ticks now, agenda_waker wake, void *context)
{
    wake_block(plan, plan->root_level, 0, now, wake, context);
}
