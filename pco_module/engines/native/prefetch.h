/* Prefetching, for networks that are too large for the processor's caches.
 *
 * Events come in order of time, so they visit the nodes in no useful order, and each would wait for
 * memory. But the next listeners are known, from the sorted bucket or from a sender's links. Each
 * is fetched in two stages: its node 2 * PREFETCH_AHEAD deliveries early, and the state and record
 * to which the node points PREFETCH_AHEAD deliveries early. The next nodes to fire are read from
 * the deadline tree, a few dozen at a time.
 *
 * The helpers are always inlined, because GCC would drop a call that only prefetches. */
#ifndef PCO_ENGINES_NATIVE_PREFETCH_H
#define PCO_ENGINES_NATIVE_PREFETCH_H

#include "engines/native/deadline_tree.h"
#include "sim/state.h"

enum { PREFETCH_AHEAD = 12 };

static inline bool prefetch_pays(const pco_plan *plan)
{
    enum { LINKS_IN_CACHE = 1 << 15 };
    return plan_link_count(plan) > LINKS_IN_CACHE;
}

G_ALWAYS_INLINE static inline void prefetch_node(const simulator *run, size_t node)
{
    __builtin_prefetch(&run->nodes[node].offset);
    __builtin_prefetch(&run->nodes[node].node.rule);
}

/* Fetches the entries that a change of phase writes. */
G_ALWAYS_INLINE static inline void prefetch_phase(const simulator *run, size_t node)
{
    __builtin_prefetch(&run->deadlines[node]);
    __builtin_prefetch(&run->measures.phases.offsets[node]);
}

/* Fetches what a pulse also reads under drift or a radio. `sooner` is in its second stage. */
G_ALWAYS_INLINE static inline void prefetch_extras(const simulator *run, size_t node, size_t sooner)
{
    __builtin_prefetch(&run->nodes[node].node.overshoot);
    __builtin_prefetch(&run->clocks[node]);
    __builtin_prefetch(&run->extras[node]);
    if (run->medium.air != NULL) {
        __builtin_prefetch(&run->medium.air[node].first_lost);
        __builtin_prefetch(&run->medium.air[node].lost);
        __builtin_prefetch(run->medium.air[sooner].lost.entries);
        __builtin_prefetch(&run->radios[node]);
    }
}

/* The second stage. The detector reads the record one in-degree back from the newest pulse. A
 * rule's windows end between those two entries, and most often near one of them. */
G_ALWAYS_INLINE static inline void prefetch_memory(const simulator *run, size_t node)
{
    enum { LINE = CACHE_LINE / sizeof(pco_ticks) };
    const oscillator *core = &run->nodes[node].node;
    const pco_record *record = &core->view.record;
    const pco_ticks *next = record->times + record->next;
    const ptrdiff_t in_degree = record->capacity / 2;
    const pco_ticks *detected = next + (record->next < in_degree ? in_degree + 1 : -in_degree);
    __builtin_prefetch(core->state);
    __builtin_prefetch(next);
    __builtin_prefetch(detected);
    if (in_degree > LINE) {
        __builtin_prefetch(next - LINE);
        __builtin_prefetch(detected + 2 * LINE);
    }
}

/* Fetches the first listeners of a list, which prefetch_ahead passes over. */
G_ALWAYS_INLINE static inline void prefetch_first(const simulator *run, const uint32_t *first,
                                                  const uint32_t *end)
{
    for (const uint32_t *to = first; to < end && to - first < 2 * PREFETCH_AHEAD; to++) {
        prefetch_node(run, *to);
    }
    for (const uint32_t *to = first; to < end && to - first < PREFETCH_AHEAD; to++) {
        prefetch_memory(run, *to);
    }
}

G_ALWAYS_INLINE static inline void prefetch_ahead(const simulator *run, const uint32_t *next,
                                                  const uint32_t *end)
{
    if (end - next > 2 * PREFETCH_AHEAD) {
        prefetch_node(run, next[2 * PREFETCH_AHEAD]);
    }
    if (end - next > PREFETCH_AHEAD) {
        prefetch_memory(run, next[PREFETCH_AHEAD]);
    }
}

/* The state of prefetching for wakes. */
typedef struct {
    pco_ticks until; /* the wakes before this tick have been fetched */
    pco_ticks span;  /* how far to look ahead; it adapts so as to cover a few dozen wakes */
} wake_prefetch;

static inline void wake_prefetch_reset(wake_prefetch *self, const pco_plan *plan)
{
    self->until = prefetch_pays(plan) ? 0 : PCO_NEVER;
    self->span = PCO_PERIOD / plan->info.nodes;
}

/* Call it when `now` has reached `until`. It fetches what the next wakes will read. */
static inline void wake_prefetch_renew(wake_prefetch *self, const simulator *run,
                                       deadline_tree *tree, pco_ticks now)
{
    enum {
        FEW_NODES = 32,
        LINKS_A_LINE = CACHE_LINE / sizeof(uint32_t),
        MOST_LINKS = 8 * LINKS_A_LINE
    };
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

#endif
