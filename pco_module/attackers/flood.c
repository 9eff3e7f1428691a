#include "attackers/common/schedule.h"

enum { INTERVAL };

static const pco_attribute ATTRIBUTES[] = {
    {"flood.interval", PCO_TYPE_TIME, "0.01T", SCHEDULE_GAP_RANGE, "The time between two pulses."},
};

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    const pco_distribution gap = {PCO_SHAPE_FIXED, pco_group_values(group, 0)[INTERVAL].ticks, 0};
    return schedule_decide(state, group, now, causes, &gap, &gap);
}

static pco_threat threat(const pco_value *values)
{
    return schedule_threat(values[INTERVAL].ticks);
}

const pco_attacker attacker_flood = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "flood",
    .summary = "jams with rapid pulses, which the detector catches",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(pco_ticks),
    .uses_only_intervals = true,
    .decide = decide,
    .threat = threat,
};
