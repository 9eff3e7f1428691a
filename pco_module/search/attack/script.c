#include "search/attack/script.h"

#include "scenario/plan.h"

#include <stdlib.h>

attack_script *script_new(uint32_t count)
{
    attack_script *self = g_malloc(sizeof *self + count * sizeof(script_member));
    self->count = count;
    for (uint32_t member = 0; member < count; member++) {
        self->members[member] =
            (script_member){.times = g_array_new(false, false, sizeof(pco_ticks))};
    }
    return self;
}

void script_free(attack_script *self)
{
    for (uint32_t member = 0; self != NULL && member < self->count; member++) {
        g_array_unref(self->members[member].times);
    }
    g_free(self);
}

attack_script *script_part(const attack_script *self, uint32_t count, rng *random)
{
    attack_script *part = script_new(count);
    for (uint32_t member = 0, taken = 0; taken < count; member++) {
        if (rng_below(random, self->count - member) < count - taken) {
            const script_member *model = &self->members[member];
            part->members[taken].node = model->node;
            g_array_append_vals(part->members[taken++].times, model->times->data,
                                model->times->len);
        }
    }
    return part;
}

void script_silence(attack_script *self)
{
    for (uint32_t member = 0; member < self->count; member++) {
        g_array_set_size(self->members[member].times, 0);
    }
}

const script_member *script_member_at(const attack_script *self, uint32_t node)
{
    for (uint32_t member = 0; member < self->count; member++) {
        if (self->members[member].node == node) {
            return &self->members[member];
        }
    }
    return NULL;
}

/* Lower ranks are taken first, and the lot decides among equals. */
typedef struct {
    int64_t rank;
    uint32_t lot;
    uint32_t node;
} site;

static int by_rank(const void *first, const void *second)
{
    const site *a = first;
    const site *b = second;
    if (a->rank != b->rank) {
        return a->rank < b->rank ? -1 : 1;
    }
    return a->lot < b->lot ? -1 : 1;
}

static bool reaches(const graph *network, uint32_t from, uint32_t to)
{
    for (uint32_t link = network->first_link[from]; link < network->first_link[from + 1]; link++) {
        if (network->listener[link] == to) {
            return true;
        }
    }
    return false;
}

static int64_t rank_of(const pco_plan *plan, placement how, uint32_t node, uint32_t victim)
{
    const graph *network = plan->network;
    const int64_t listeners = network->first_link[node + 1] - network->first_link[node];
    if (how == PLACE_AROUND_VICTIM) {
        return reaches(network, node, victim) ? 0 : 1;
    }
    if (how == PLACE_ON_WEAKEST) {
        return MIN(listeners, plan->in_degree[node]);
    }
    return how == PLACE_ON_LOUDEST ? -listeners : 0;
}

void script_place(attack_script *self, uint32_t kept, placement how, const pco_plan *network,
                  rng *random)
{
    const uint32_t nodes = network->info.nodes;
    const uint32_t one = rng_below(random, nodes);
    const uint32_t other = rng_below(random, nodes);
    const uint32_t victim = network->in_degree[one] < network->in_degree[other] ? one : other;
    g_autofree uint32_t *lots = g_new0(uint32_t, nodes);
    g_autofree site *sites = g_new(site, nodes);
    rng_shuffle(random, lots, nodes);
    for (uint32_t node = 0; node < nodes; node++) {
        sites[node] = (site){rank_of(network, how, node, victim), lots[node], node};
    }
    for (uint32_t member = 0; member < kept; member++) {
        sites[self->members[member].node].rank = INT64_MAX;
    }
    qsort(sites, nodes, sizeof *sites, by_rank);
    for (uint32_t member = kept; member < self->count; member++) {
        self->members[member].node = sites[member - kept].node;
    }
}

static int by_time(const void *first, const void *second)
{
    const pco_ticks *a = first;
    const pco_ticks *b = second;
    return (*a > *b) - (*a < *b);
}

void script_make_stealthy(attack_script *self, pco_ticks duration)
{
    for (uint32_t member = 0; member < self->count; member++) {
        GArray *times = self->members[member].times;
        g_array_sort(times, by_time);
        pco_ticks earliest = 0;
        uint32_t kept = 0;
        for (; kept < times->len; kept++) {
            pco_ticks *time = &g_array_index(times, pco_ticks, kept);
            *time = MAX(*time, earliest);
            if (*time > duration) {
                break;
            }
            earliest = *time + PCO_HALF_PERIOD + 1;
        }
        g_array_set_size(times, kept);
    }
}
