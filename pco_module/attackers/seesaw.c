/* A rule that averages takes a small bias from a pulse that is near enough to count. Opposite
 * biases in two regions add up over the hops between them, and changing sides rocks a steered
 * clock. */
#include "attackers/common/pursuit.h"

enum { LAG, SWAP };
enum { SIDES = 2 };

static const pco_attribute ATTRIBUTES[] = {
    [LAG] =
        {"seesaw.lag", PCO_TYPE_TIME, "0.0003T", "[0,0.5T]",
         "How long before its victims fire one half of the group sends, and how long after them "
         "the other. The halves go by node order."},
    [SWAP] = {"seesaw.swap", PCO_TYPE_TIME, "60T", "[1T,1000000T]",
              "How often the halves change sides."},
};

static const pco_tunable TUNABLES[] = {{"seesaw.lag", "0.00001T..0.1T"},
                                       {"seesaw.swap", "15T,60T,240T"}};

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    (void)causes;
    bool *is_waiting = state; /* for the early side, and for the late one */
    pco_ticks wait = PURSUIT_LONGEST_WAIT;
    if (pco_group_watched_count(group) == 0) {
        return now + wait;
    }
    const pco_value *values = pco_group_values(group, 0);
    const pco_ticks phase = pursuit_mean_phase(group);
    const uint32_t size = pco_group_size(group);
    for (uint32_t side = 0; side < SIDES; side++) {
        const pco_ticks lag = side == 0 ? -values[LAG].ticks : values[LAG].ticks;
        if (pursuit_is_due(&is_waiting[side], phase, lag, &wait)) {
            const bool is_first_half = now / values[SWAP].ticks % SIDES == side;
            const uint32_t end = is_first_half ? size / 2 : size;
            for (uint32_t member = is_first_half ? 0 : size / 2; member < end; member++) {
                pursuit_send(group, member, now);
            }
        }
    }
    return now + wait;
}

const pco_attacker attacker_seesaw = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "seesaw",
    .summary = "one region's members send just early and the other's just late, by turns",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = SIDES * sizeof(bool),
    .colludes = true,
    .decide = decide,
    .threat = pursuit_threat,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
