#include "attackers/common/schedule.h"

enum { WAIT };

static const pco_attribute ATTRIBUTES[] = {
    {"burst.wait", PCO_TYPE_TIME, "0.76T", SCHEDULE_GAP_RANGE,
     "The silence after which all members send; the first member's value holds for the group."},
};

static const pco_tunable TUNABLES[] = {{"burst.wait", "0.000001T..1T"}};

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    pco_ticks *due = state;
    const pco_ticks wait = pco_group_values(group, 0)[WAIT].ticks;
    if ((causes & PCO_CAUSE_START) != 0) {
        *due = wait;
    } else if ((causes & PCO_CAUSE_HEARD) != 0) {
        *due = now + wait;
    }
    if (*due <= now + 1) {
        for (uint32_t member = 0; member < pco_group_size(group); member++) {
            pco_group_send(group, member);
        }
        *due = PCO_NEVER;
    }
    return *due == PCO_NEVER ? PCO_NEVER : *due - 1;
}

static pco_threat threat(const pco_value *values)
{
    return schedule_threat(values[WAIT].ticks);
}

const pco_attacker attacker_burst = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "burst",
    .summary = "all members send together, a fixed time after the last legitimate pulse they heard",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(pco_ticks),
    .causes = PCO_CAUSE_HEARD,
    .colludes = true,
    .uses_only_intervals = true,
    .decide = decide,
    .threat = threat,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
