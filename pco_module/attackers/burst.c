#include "attackers/common/salvo.h"

enum { WAIT };

static const pco_attribute ATTRIBUTES[] = {
    {"burst.wait", PCO_TYPE_TIME, "0.76T", SCHEDULE_GAP_RANGE,
     "The silence after which all members send; the first member's value holds for the group."},
};

static const pco_tunable TUNABLES[] = {{"burst.wait", "0.000001T..1T"}};

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    pco_ticks *due = state;
    if (salvo_is_due(due, now, causes, pco_group_values(group, 0)[WAIT].ticks)) {
        salvo_send(group);
    }
    return salvo_timer(*due);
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
