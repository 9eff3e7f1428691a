#include "search/attack/script.h"

#include "search/budget.h"

attack_script *script_new(uint32_t count)
{
    attack_script *self = g_new(attack_script, 1);
    *self = (attack_script){count, g_new0(uint32_t, count), g_new(GArray *, count), TRUTHFUL};
    for (uint32_t member = 0; member < count; member++) {
        self->times[member] = g_array_new(false, false, sizeof(pco_ticks));
    }
    return self;
}

void script_free(attack_script *self)
{
    if (self != NULL) {
        for (uint32_t member = 0; member < self->count; member++) {
            g_array_unref(self->times[member]);
        }
        g_free(self->times);
        g_free(self->nodes);
        g_free(self);
    }
}

attack_script *script_part(const attack_script *self, uint32_t count, rng *random)
{
    attack_script *part = script_new(count);
    part->lateness = self->lateness;
    for (uint32_t member = 0, taken = 0; taken < count; member++) {
        if (rng_below(random, self->count - member) < count - taken) {
            const GArray *times = self->times[member];
            part->nodes[taken] = self->nodes[member];
            g_array_append_vals(part->times[taken++], times->data, times->len);
        }
    }
    return part;
}

void script_pack(const attack_script *self, GByteArray *output)
{
    output_append(output, &self->lateness, sizeof self->lateness);
    for (uint32_t member = 0; member < self->count; member++) {
        const GArray *times = self->times[member];
        const int64_t head[] = {self->nodes[member], times->len};
        output_append(output, head, sizeof head);
        output_append(output, times->data, times->len * sizeof(pco_ticks));
    }
}

attack_script *script_unpack(const int64_t *words, uint32_t count)
{
    attack_script *self = script_new(count);
    self->lateness = *words++;
    for (uint32_t member = 0; member < count; member++, words += 2 + words[1]) {
        self->nodes[member] = (uint32_t)words[0];
        g_array_append_vals(self->times[member], words + 2, (guint)words[1]);
    }
    return self;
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
        GArray *times = self->times[member];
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
