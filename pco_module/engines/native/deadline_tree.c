#include "engines/native/deadline_tree.h"

#include "base/system.h"

#include <glib.h>
#include <string.h>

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
        tree->levels[tree->root_level] = g_aligned_alloc(width, sizeof(pco_ticks), CACHE_LINE);
    } while (tree->widths[tree->root_level] > 1);
}

void deadline_tree_clear(deadline_tree *tree)
{
    for (uint32_t level = 1; level <= tree->root_level; level++) {
        g_aligned_free(tree->levels[level]);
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

void deadline_tree_lower(deadline_tree *tree, uint32_t node, pco_ticks deadline)
{
    uint32_t block = node >> TREE_BLOCK_BITS;
    for (pco_ticks **level = &tree->levels[1]; *level != NULL && deadline < (*level)[block];
         level++, block >>= TREE_BLOCK_BITS) {
        (*level)[block] = deadline;
    }
}

/* A bit for each deadline of a block that is due, and the least of the rest. */
typedef struct {
    uint32_t due;
    pco_ticks bound;
} block_scan;

/* This needs no branch: after an unsigned subtraction of `now + 1`, a deadline that is due has
 * wrapped round, so its top bit is set and it cannot be the least. */
G_ALWAYS_INLINE static inline block_scan scan_row(const pco_ticks *deadlines, uint32_t count,
                                                  pco_ticks now)
{
    const uint64_t next = (uint64_t)now + 1;
    uint32_t due = 0;
    uint64_t least = PCO_NEVER - next;
#pragma GCC unroll 8
    for (uint32_t i = count; i-- > 0;) {
        const uint64_t ahead = (uint64_t)deadlines[i] - next;
        due = 2 * due + (uint32_t)(ahead >> 63U);
        least = MIN(least, ahead);
    }
    return (block_scan){due, (pco_ticks)(least + next)};
}

/* Scans the entries below entry `block` of `level`. */
static inline block_scan scan(const deadline_tree *tree, uint32_t level, uint32_t block,
                              pco_ticks now)
{
    const uint32_t first = block * TREE_BLOCK;
    const pco_ticks *deadlines = tree->levels[level - 1] + first;
    const uint32_t count = MIN(tree->widths[level - 1] - first, TREE_BLOCK);
    return count == TREE_BLOCK ? scan_row(deadlines, TREE_BLOCK, now)
                               : scan_row(deadlines, count, now);
}

typedef struct {
    deadline_tree *tree;
    pco_ticks now;
    node_waker wake;
    void *context;
} waking;

static void wake_block(const waking *call, uint32_t level, uint32_t block)
{
    deadline_tree *tree = call->tree;
    const uint32_t first = block * TREE_BLOCK;
    const pco_ticks *below = tree->levels[level - 1] + first;
    block_scan found = scan(tree, level, block, call->now);
    for (; found.due != 0; found.due &= found.due - 1) {
        const uint32_t i = (uint32_t)__builtin_ctz(found.due);
        if (level == 1) {
            call->wake(call->context, first + i);
        } else {
            wake_block(call, level - 1, first + i);
        }
        found.bound = MIN(found.bound, below[i]);
    }
    tree->levels[level][block] = found.bound;
}

void deadline_tree_wake(deadline_tree *tree, pco_ticks now, node_waker wake, void *context)
{
    wake_block(&(waking){tree, now, wake, context}, tree->root_level, 0);
}

uint32_t deadline_tree_peek(deadline_tree *tree, pco_ticks until, uint32_t nodes[TREE_MOST_PEEKED])
{
    uint32_t blocks[TREE_MOST_PEEKED];
    uint32_t count = 1;
    nodes[0] = 0;
    for (uint32_t level = tree->root_level; level > 0; level--) {
        const uint32_t block_count = count;
        memcpy(blocks, nodes, count * sizeof *nodes);
        for (uint32_t i = 0; i < block_count; i++) {
            __builtin_prefetch(tree->levels[level - 1] + (size_t)blocks[i] * TREE_BLOCK);
        }
        count = 0;
        for (uint32_t i = 0; i < block_count; i++) {
            const block_scan found = scan(tree, level, blocks[i], until);
            if (found.due == 0) {
                tree->levels[level][blocks[i]] = found.bound;
            }
            for (uint32_t due = found.due; due != 0; due &= due - 1) {
                if (count == TREE_MOST_PEEKED) {
                    return TREE_TOO_MANY;
                }
                nodes[count++] = blocks[i] * TREE_BLOCK + (uint32_t)__builtin_ctz(due);
            }
        }
    }
    return count;
}
