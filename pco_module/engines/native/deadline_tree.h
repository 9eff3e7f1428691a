/* Finds the nodes whose deadlines come first.
 *
 * Almost every pulse moves its listener's deadline, but few deadlines are ever reached, so a
 * priority queue would mostly sort values that are about to change. This tree keeps only lower
 * bounds. Level 0 is the array of deadlines. Each entry of a higher level is no later than any in
 * the block of eight entries below it, so the root is no later than any deadline.
 *
 * A deadline that moves earlier lowers the bounds above it. One that moves later needs no work, as
 * the bounds still hold. When time reaches the root, deadline_tree_wake descends into the blocks
 * whose bounds have come, wakes the nodes that are really due, and tightens those bounds. */
#ifndef PCO_ENGINES_NATIVE_DEADLINE_TREE_H
#define PCO_ENGINES_NATIVE_DEADLINE_TREE_H

#include <pco/ticks.h>

enum { TREE_BLOCK_BITS = 3, TREE_BLOCK = 1 << TREE_BLOCK_BITS, TREE_MAX_LEVELS = 10 };

typedef struct {
    pco_ticks *levels[TREE_MAX_LEVELS]; /* from the deadlines up to the root, and then NULL */
    uint32_t widths[TREE_MAX_LEVELS];
    uint32_t root_level;
} deadline_tree;

/* Wakes a node, and must give it a deadline after `now`. */
typedef void (*node_waker)(void *context, uint32_t node);

void deadline_tree_init(deadline_tree *tree, pco_ticks *deadlines, uint32_t nodes);
void deadline_tree_clear(deadline_tree *tree);

/* Sets all bounds to 0, which holds whatever the deadlines are. */
void deadline_tree_reset(deadline_tree *tree);

/* No deadline is earlier than this. */
static inline const pco_ticks *deadline_tree_root(const deadline_tree *tree)
{
    return tree->levels[tree->root_level];
}

void deadline_tree_lower(deadline_tree *tree, uint32_t node, pco_ticks deadline);

/* One node's deadline may have changed. */
static inline void deadline_tree_update(deadline_tree *tree, uint32_t node, pco_ticks deadline)
{
    if (deadline < tree->levels[1][node >> TREE_BLOCK_BITS]) {
        deadline_tree_lower(tree, node, deadline);
    }
}

enum { TREE_MOST_PEEKED = 256, TREE_TOO_MANY };

/* Lists the nodes whose deadlines are `until` or earlier, and returns how many, or TREE_TOO_MANY.
 * It goes level by level, so that it can prefetch all of a level's blocks before it reads one. */
uint32_t deadline_tree_peek(deadline_tree *tree, pco_ticks until, uint32_t nodes[TREE_MOST_PEEKED]);

/* Wakes each node whose deadline is `now` or earlier. There may be none. */
void deadline_tree_wake(deadline_tree *tree, pco_ticks now, node_waker wake, void *context);

#endif
