#include "attackers/common/schedule.h"

enum { INTERVAL, START };

static const pco_attribute ATTRIBUTES[] = {
    {"periodic.interval", PCO_TYPE_TIME, "0.6T", SCHEDULE_GAP_RANGE,
     "The time between two pulses; it is stealthy above 0.5T."},
    {"periodic.start", PCO_TYPE_RANDOM_TIME, "uniform:0:0.6T", "[0,inf)",
     "The time of the first pulse, drawn for each attacker."},
};

static const pco_tunable TUNABLES[] = {{"periodic.interval", "0.501T..1.501T"}};

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    const pco_value *values = pco_group_values(group, 0);
    const pco_distribution gap = {PCO_SHAPE_FIXED, values[INTERVAL].ticks, 0};
    return schedule_decide(state, group, now, causes, &values[START].distribution, &gap);
}

static pco_threat threat(const pco_value *values)
{
    return schedule_threat(values[INTERVAL].ticks);
}

const pco_attacker attacker_periodic = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "periodic",
    .summary = "sends at a fixed interval",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(pco_ticks),
    .uses_only_intervals = true,
    .decide = decide,
    .threat = threat,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
