#include "engines/native/broadcast.h"

#include <string.h>

enum { MANY_SENDERS_SHARE = 8 /* one node in this many */ };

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

static const uint32_t *listeners_from(const native *self, uint32_t sender)
{
    const graph *network = self->run->plan->network;
    return network->listener + network->first_link[sender];
}

G_ALWAYS_INLINE static inline void deliver_alone_as(native *self, uint32_t label, bool is_large)
{
    simulator *run = self->run;
    const uint32_t *end = listeners_from(self, label_node(label) + 1);
    const uint32_t *to = listeners_from(self, label_node(label));
    if (is_large) {
        prefetch_first(run, to, end);
    }
    for (; to < end; to++) {
        if (is_large) {
            prefetch_ahead(run, to, end);
        }
        deliver_one(self, run, *to, label_is_legitimate(label));
    }
}

static void deliver_alone(native *self, uint32_t label)
{
    if (self->is_large) {
        deliver_alone_as(self, label, true);
    } else {
        deliver_alone_as(self, label, false);
    }
}

/* Returns how many nodes the senders reach. */
static uint32_t count_few(native *self, node_list senders)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < senders.count; i++) {
        const uint32_t *end = listeners_from(self, senders.nodes[i] + 1);
        for (const uint32_t *to = listeners_from(self, senders.nodes[i]); to < end; to++) {
            const uint32_t node = *to;
            self->reached[count] = node;
            count += self->pulses_to[node]++ == 0;
        }
    }
    return count;
}

/* Passes over the nodes here cost less than a look at each link. Where most nodes send, the counts
 * start from the in-degrees, and only the links of the others are followed. */
static uint32_t count_many(native *self, node_list senders)
{
    const pco_plan *plan = self->run->plan;
    const uint32_t nodes = plan->info.nodes;
    const uint32_t usual = senders.count > nodes / 2;
    uint32_t *pulses = self->pulses_to;
    if (usual != 0) {
        memcpy(pulses, plan->in_degree, nodes * sizeof *pulses);
    }
    for (uint32_t i = 0; i < senders.count; i++) {
        self->pulses_from[senders.nodes[i]]++;
    }
    for (uint32_t node = 0; node < nodes; node++) {
        const uint32_t more = self->pulses_from[node] - usual; /* modulo 2^32 */
        self->pulses_from[node] = 0;
        if (more != 0) {
            const uint32_t *end = listeners_from(self, node + 1);
#pragma GCC unroll 4
            for (const uint32_t *to = listeners_from(self, node); to < end; to++) {
                pulses[*to] += more;
            }
        }
    }
    uint32_t count = 0;
    for (uint32_t node = 0; node < nodes; node++) {
        self->reached[count] = node;
        count += pulses[node] != 0;
    }
    return count;
}

/* The pulses of legitimate senders reach each node as one count. */
static void deliver_together(native *self, node_list senders)
{
    simulator *run = self->run;
    const bool are_few = senders.count < run->plan->info.nodes / MANY_SENDERS_SHARE;
    const uint32_t *end = self->reached + (are_few ? count_few : count_many)(self, senders);
    for (const uint32_t *to = self->reached; to < end; to++) {
        const uint32_t node = *to;
        if (self->is_large) {
            prefetch_ahead(run, to, end);
        }
        simulator_hear(run, node, self->pulses_to[node], true);
        deadline_tree_update(&self->deadlines, node, run->deadlines[node]);
        self->pulses_to[node] = 0;
    }
}

void broadcasts_deliver(native *self)
{
    const node_list labels = self->broadcasts;
    node_list together = {labels.nodes, 0};
    self->broadcasts.count = 0;
    for (uint32_t i = 0; i < labels.count; i++) {
        const uint32_t label = labels.nodes[i];
        if (labels.count > 1 && label_is_legitimate(label)) {
            together.nodes[together.count++] = label_node(label);
        } else {
            deliver_alone(self, label);
        }
    }
    if (together.count > 0) {
        deliver_together(self, together);
    }
}
