#include "attackers/common/schedule.h"

enum { GAP };

static const pco_attribute ATTRIBUTES[] = {
    {"random.gap", PCO_TYPE_RANDOM_TIME, "uniform:0.501T:1T", "[0,inf)",
     "The time before each pulse; it is stealthy if every draw is above 0.5T."},
};

static const pco_tunable TUNABLES[] = {{"random.gap", "uniform:0.501T:0.52T..1.5T"}};

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    const pco_distribution *gap = &pco_group_values(group, 0)[GAP].distribution;
    return schedule_decide(state, group, now, causes, gap, gap);
}

static pco_threat threat(const pco_value *values)
{
    const pco_distribution *gap = &values[GAP].distribution;
    const bool is_bounded = gap->shape == PCO_SHAPE_FIXED || gap->shape == PCO_SHAPE_UNIFORM;
    return schedule_threat(is_bounded ? gap->a : 0);
}

static const char *objection(const pco_value *values)
{
    const pco_distribution *gap = &values[GAP].distribution;
    const pco_ticks least = PCO_PERIOD / 1000000;
    return gap->a < least && gap->b < least ? "gaps under 0.000001T would make the run endless"
                                            : NULL;
}

const pco_attacker attacker_random = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "random",
    .summary = "sends after random gaps",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(pco_ticks),
    .uses_only_intervals = true,
    .decide = decide,
    .threat = threat,
    .objection = objection,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
