/* What a group of attackers sees of the nodes that it watches, and what it predicts. */
#include "host/group.h"
#include "host/station.h"

#include <string.h>

uint32_t pco_group_watched_count(const pco_group *group)
{
    return group->watched.count;
}

pco_ticks pco_group_watched_phase(const pco_group *group, uint32_t watched)
{
    return station_phase(group->run, group->watched.nodes[watched]);
}

const pco_record *pco_group_watched_record(const pco_group *group, uint32_t watched)
{
    return &group->run->stations[group->watched.nodes[watched]].node.view.record;
}

pco_ticks pco_group_next_crossing(const pco_group *group)
{
    const world *run = group->run;
    pco_ticks first = PCO_NEVER;
    for (uint32_t i = 0; i < group->watched.count; i++) {
        const uint32_t node = group->watched.nodes[i];
        const station *self = &run->stations[node];
        pco_ticks top = oscillator_next_top(&self->node);
        pco_ticks half = top - PCO_HALF_PERIOD;
        if (!self->is_plain) {
            top = clock_reaches(&run->clocks[node], top);
            half = clock_reaches(&run->clocks[node], MAX(half, 0));
        }
        const pco_ticks crossing = half > run->now ? half : top;
        first = MIN(first, crossing);
    }
    return first;
}

void pco_group_imagine(pco_group *group, uint32_t member)
{
    const node_list reaches = group_member_at(group, member)->reaches;
    uint32_t *imagined = group->imagined;
    for (uint32_t i = 0; i < reaches.count; i++) {
        imagined[reaches.nodes[i]]++;
    }
    group->has_imagined = true;
}

void pco_group_forget(pco_group *group)
{
    if (group->has_imagined) {
        memset(group->imagined, 0, group->watched.count * sizeof *group->imagined);
        group->has_imagined = false;
    }
}

pco_ticks pco_group_gain(pco_group *group, uint32_t member)
{
    const node_list *sees =
        member == PCO_ALL_MEMBERS ? NULL : &group_member_at(group, member)->sees;
    const uint32_t count = sees == NULL ? group->watched.count : sees->count;
    pco_ticks *before = group->before;
    pco_ticks *after = group->after;
    bool any_moves = false;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t place = sees == NULL ? i : sees->nodes[i];
        const uint32_t pulses = group->imagined[place];
        const forecast *known = forecast_for(group->oracle, group->watched.nodes[place], pulses);
        before[i] = forecast_phase(known, 0);
        after[i] = forecast_phase(known, pulses);
        any_moves |= before[i] != after[i];
    }
    return any_moves ? arc_containing(after, count).length - arc_containing(before, count).length
                     : 0;
}
