/* Asks for memory before a run needs it, where the network is too large for the caches. GCC drops
 * a call that only prefetches, unless it is inlined first. */
#ifndef PCO_ENGINES_NATIVE_PREFETCH_H
#define PCO_ENGINES_NATIVE_PREFETCH_H

#include "engines/native/deadline_tree.h"
#include "sim/state.h"

/* A pulse's listener is asked for twice this many deliveries ahead, and its memory this many. */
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

/* What a move writes. */
G_ALWAYS_INLINE static inline void prefetch_phase(const simulator *run, size_t node)
{
    __builtin_prefetch(&run->deadlines[node]);
    __builtin_prefetch(&run->measures.phases.offsets[node]);
}

/* What a pulse reads as well, under drift or on a radio. `sooner` has had its turn as `node`. */
G_ALWAYS_INLINE static inline void prefetch_extras(const simulator *run, size_t node, size_t sooner)
{
    __builtin_prefetch(&run->nodes[node].node.overshoot);
    __builtin_prefetch(&run->clocks[node]);
    __builtin_prefetch(&run->extras[node]);
    if (run->medium.air != NULL) {
        __builtin_prefetch(&run->medium.air[node].first_lost);
        __builtin_prefetch(&run->medium.air[node].lost);
        __builtin_prefetch(run->medium.air[sooner].lost);
        __builtin_prefetch(&run->radios[node]);
    }
}

/* After prefetch_node. A rule's windows end somewhere between the newest pulse and the detector's,
 * and most often near one of them. */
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

/* Asks for the first listeners, which prefetch_ahead passes over. */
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

/* The nodes that will be woken soon, a few dozen at a time. */
typedef struct {
    pco_ticks until; /* those before this have been asked for */
    pco_ticks span;  /* in which that many come */
} wake_prefetch;

static inline void wake_prefetch_reset(wake_prefetch *self, const pco_plan *plan)
{
    self->until = prefetch_pays(plan) ? 0 : PCO_NEVER;
    self->span = PCO_PERIOD / plan->info.nodes;
}

/* Once `now` has reached `until`: asks for what the wakes of the next ones will read. */
void wake_prefetch_renew(wake_prefetch *self, const simulator *run, deadline_tree *tree,
                         pco_ticks now);

#endif
