#include "attackers/common/schedule.h"

enum { TIMES };

static const pco_attribute ATTRIBUTES[] = {
    {"times", PCO_TYPE_TIME_LIST, NULL, "[0,inf)",
     "The times at which a script sends, separated by commas."},
};

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    (void)causes;
    uint32_t *done = state;
    const pco_value *times = &pco_group_values(group, 0)[TIMES];
    for (; *done < times->count && times->list[*done] <= now + 1; ++*done) {
        pco_group_send(group, 0);
    }
    return *done < times->count ? times->list[*done] - 1 : PCO_NEVER;
}

static pco_threat threat(const pco_value *values)
{
    const pco_value *times = &values[TIMES];
    pco_ticks shortest = PCO_NEVER;
    for (uint32_t i = 1; i < times->count; i++) {
        const pco_ticks gap = times->list[i] - times->list[i - 1];
        shortest = gap < shortest ? gap : shortest;
    }
    return schedule_threat(shortest);
}

const pco_attacker attacker_script = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "script",
    .summary = "sends at the listed times, stealthy or not",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(uint32_t),
    .uses_only_intervals = true,
    .decide = decide,
    .threat = threat,
};
