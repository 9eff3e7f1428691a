#include "attackers/common/opening.h"

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    return opening_decide(state, group, now, causes, opening_send_alone);
}

static pco_threat threat(const pco_value *values)
{
    (void)values;
    return PCO_THREAT_NON_COLLUDING;
}

const pco_attacker attacker_solo = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "solo",
    .summary = "sends when its pulse would enlarge the arc of the nodes that it watches",
    .source = "our reading of the non-colluding attacker of Wang and Wang, IEEE TAC 65(9), 2020",
    .state_size = sizeof(opening_search),
    .causes = PCO_CAUSE_WATCHED,
    .needs_opening = true,
    .uses_only_intervals = true,
    .decide = decide,
    .threat = threat,
};
