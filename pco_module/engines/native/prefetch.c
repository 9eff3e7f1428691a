#include "engines/native/prefetch.h"

enum {
    FEW_NODES = 32,
    LINKS_A_LINE = CACHE_LINE / sizeof(uint32_t),
    MOST_LINKS = 8 * LINKS_A_LINE
};

void wake_prefetch_renew(wake_prefetch *self, const simulator *run, deadline_tree *tree,
                         pco_ticks now)
{
    const graph *network = run->plan->network;
    self->until = now + self->span;
    uint32_t nodes[TREE_MOST_PEEKED];
    const uint32_t count = deadline_tree_peek(tree, self->until, nodes);
    if (count == TREE_TOO_MANY) {
        self->span = self->span / 4 + 1;
        self->until = now + 1;
        return;
    }
    if (count < FEW_NODES) {
        self->span = MIN(self->span + self->span / 4 + 1, PCO_PERIOD);
    } else {
        self->span -= self->span / 4;
    }
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t node = nodes[i];
        prefetch_node(run, node);
        __builtin_prefetch(&run->nodes[node].node.last_top);
        __builtin_prefetch(&run->sends[node]);
        __builtin_prefetch(&run->plan->profile_of[node]);
        __builtin_prefetch(&network->first_link[node]);
        meter_prefetch_beat(&run->measures, node, now);
    }
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t *first_link = &network->first_link[nodes[i]];
        const uint32_t end = MIN(first_link[1], first_link[0] + MOST_LINKS);
        for (uint32_t link = first_link[0]; link < end; link += LINKS_A_LINE) {
            __builtin_prefetch(&network->listener[link]);
        }
        __builtin_prefetch(&network->listener[MAX(end, 1) - 1]);
    }
}
