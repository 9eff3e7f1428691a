#include "attackers/common/opening.h"

/* Returns the k for which the ready ones among the first k members do most harm together, or 0. */
static uint32_t best_prefix(pco_group *group)
{
    uint32_t best = 0;
    pco_ticks best_gain = OPENING_LEAST_GAIN;
    for (uint32_t member = 0; member < pco_group_size(group); member++) {
        if (!pco_group_is_ready(group, member)) {
            continue;
        }
        pco_group_imagine(group, member);
        const pco_ticks gain = pco_group_gain(group, PCO_ALL_MEMBERS);
        if (gain > best_gain) {
            best = member + 1;
            best_gain = gain;
        }
    }
    return best;
}

static bool send_if_open(pco_group *group)
{
    const uint32_t prefix = best_prefix(group);
    for (uint32_t member = 0; member < prefix; member++) {
        if (pco_group_is_ready(group, member)) {
            pco_group_send(group, member);
        }
    }
    return prefix > 0 || opening_send_alone(group);
}

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    return opening_decide(state, group, now, causes, send_if_open);
}

static pco_threat threat(const pco_value *values)
{
    (void)values;
    return PCO_THREAT_COLLUDING;
}

const pco_attacker attacker_colluding = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "colluding",
    .summary = "members share their views, and send together when that enlarges the arc most",
    .source = "our reading of the colluding attackers of Wang and Wang, IEEE TAC 65(9), 2020",
    .state_size = sizeof(opening_search),
    .causes = PCO_CAUSE_WATCHED,
    .colludes = true,
    .needs_opening = true,
    .uses_only_intervals = true,
    .decide = decide,
    .threat = threat,
};
