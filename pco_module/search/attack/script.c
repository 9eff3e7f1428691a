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

void script_place(attack_script *self, uint32_t kept, placement how, const pco_plan *network,
                  rng *random)
{
    g_autofree uint32_t *nodes = g_new0(uint32_t, self->count);
    for (uint32_t member = 0; member < kept; member++) {
        nodes[member] = self->members[member].node;
    }
    place_nodes(nodes, self->count, kept, how, network, random);
    for (uint32_t member = kept; member < self->count; member++) {
        self->members[member].node = nodes[member];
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
