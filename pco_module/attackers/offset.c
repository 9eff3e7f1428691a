#include "attackers/common/pursuit.h"

enum { LAG, SPLIT, JITTER };
enum { SIDES = 2 };

static const pco_attribute ATTRIBUTES[] = {
    [LAG] = {"offset.lag", PCO_TYPE_TIME, "0.2T", "[-0.5T,0.5T]",
             "How long after its victims fire the group sends, by their mean phase; a negative lag "
             "is before."},
    [SPLIT] = {"offset.split", PCO_TYPE_SWITCH, "no", NULL,
               "Whether every second member takes the opposite lag."},
    [JITTER] = {"offset.jitter", PCO_TYPE_TIME, "0", "[0,0.25T]",
                "Each lag is drawn anew, up to this much either side of offset.lag."},
};

/* The least jitter straddles an edge that the victims see at slightly different times. */
static const pco_tunable TUNABLES[] = {{"offset.lag", "-0.5T..0.5T"},
                                       {"offset.split", "no,yes"},
                                       {"offset.jitter", "0,0T,0.0001T,0.02T"}};

/* There is an entry for the even members, and one for the odd. */
typedef struct {
    bool is_waiting[SIDES];
    pco_ticks jitter[SIDES];
} offset_state;

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    (void)causes;
    offset_state *sides = state;
    pco_ticks wait = PURSUIT_LONGEST_WAIT;
    if (pco_group_watched_count(group) == 0) {
        return now + wait;
    }
    const pco_value *values = pco_group_values(group, 0);
    const pco_ticks phase = pursuit_mean_phase(group);
    for (uint32_t side = 0; side < SIDES; side++) {
        const pco_ticks lag =
            side == 1 && values[SPLIT].integer != 0 ? -values[LAG].ticks : values[LAG].ticks;
        if (pursuit_is_due(&sides->is_waiting[side], phase, lag + sides->jitter[side], &wait)) {
            for (uint32_t member = side; member < pco_group_size(group); member += SIDES) {
                pursuit_send(group, member, now);
            }
            const pco_ticks most = values[JITTER].ticks;
            const pco_distribution jitter = {PCO_SHAPE_UNIFORM, -most, most};
            sides->jitter[side] = most > 0 ? pco_group_draw(group, &jitter) : 0;
        }
    }
    return now + wait;
}

const pco_attacker attacker_offset = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "offset",
    .summary = "sends at a fixed offset to its victims' own firing, wherever they move",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(offset_state),
    .colludes = true,
    .uses_only_intervals = true,
    .decide = decide,
    .threat = pursuit_threat,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
