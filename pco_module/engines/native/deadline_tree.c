#include "engines/native/deadline_tree.h"

#include <glib.h>

static uint32_t blocks_for(uint32_t width)
{
    return (width + TREE_BLOCK - 1) / TREE_BLOCK;
}

void deadline_tree_init(deadline_tree *tree, pco_ticks *deadlines, uint32_t nodes)
{
    *tree = (deadline_tree){.widths = {nodes}};
    tree->levels[0] = deadlines;
    do {
        const uint32_t width = blocks_for(tree->widths[tree->root_level++]);
        tree->widths[tree->root_level] = width;
        tree->levels[tree->root_level] = g_new(pco_ticks, width);
    } while (tree->widths[tree->root_level] > 1);
}

void deadline_tree_clear(deadline_tree *tree)
{
    for (uint32_t level = 1; level <= tree->root_level; level++) {
        g_free(tree->levels[level]);
    }
}

void deadline_tree_reset(deadline_tree *tree)
{
    for (uint32_t level = 1; level <= tree->root_level; level++) {
        for (uint32_t block = 0; block < tree->widths[level]; block++) {
            tree->levels[level][block] = 0;
        }
    }
}

/* One pass without branches: a bit for each deadline that is due, and the least of the rest.
 * Less `now + 1` and unsigned, those that are due are the largest. */
G_ALWAYS_INLINE static inline uint32_t scan(const pco_ticks *deadlines, uint32_t count,
                                            pco_ticks now, pco_ticks *bound)
{
    const uint64_t next = (uint64_t)now + 1;
    uint32_t due = 0;
    uint64_t least[2] = {PCO_NEVER - next, PCO_NEVER - next};
#pragma GCC unroll 16
    for (uint32_t i = count; i-- > 0;) {
        const uint64_t ahead = (uint64_t)deadlines[i] - next;
        due = 2 * due + (uint32_t)(ahead >> 63U);
        least[i % 2] = MIN(least[i % 2], ahead);
    }
    *bound = (pco_ticks)(MIN(least[0], least[1]) + next);
    return due;
}

static void wake_block(deadline_tree *tree, uint32_t level, uint32_t block, pco_ticks now,
                       node_waker wake, void *context)
{
    const uint32_t first = block * TREE_BLOCK;
    const uint32_t count = tree->widths[level - 1] - first;
    const pco_ticks *below = tree->levels[level - 1] + first;
    pco_ticks bound = 0;
    uint32_t due = count >= TREE_BLOCK ? scan(below, TREE_BLOCK, now, &bound)
                                       : scan(below, count, now, &bound);
    for (; due != 0; due &= due - 1) {
        const uint32_t i = (uint32_t)__builtin_ctz(due);
        if (level == 1) {
            wake(context, first + i);
        } else {
            wake_block(tree, level - 1, first + i, now, wake, context);
        }
        bound = MIN(bound, below[i]);
    }
    tree->levels[level][block] = bound;
}

void deadline_tree_wake(deadline_tree *tree, pco_ticks now, node_waker wake, void *context)
{
    wake_block(tree, tree->root_level, 0, now, wake, context);
}
