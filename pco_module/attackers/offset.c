#include <pco/attacker.h>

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

/* Pulses move the victims, so the group looks again and again as the time comes nearer. */
static const pco_ticks LONGEST_WAIT = PCO_PERIOD / 8;
static const pco_ticks PRECISION = PCO_PERIOD >> 22U;

/* There is an entry for the even members, and one for the odd. */
typedef struct {
    bool is_waiting[SIDES]; /* the victims were last seen short of the lag */
    pco_ticks jitter[SIDES];
} offset_state;

/* Wraps a phase into [-pi, pi). */
static pco_ticks centred(pco_ticks phase)
{
    return pco_wrap(phase + PCO_HALF_PERIOD) - PCO_HALF_PERIOD;
}

static pco_ticks mean_phase(const pco_group *group)
{
    const uint32_t count = pco_group_watched_count(group);
    const pco_ticks first = pco_group_watched_phase(group, 0);
    pco_ticks mean = first;
    for (uint32_t watched = 1; watched < count; watched++) {
        mean += centred(pco_group_watched_phase(group, watched) - first) / count;
    }
    return mean;
}

static void send(pco_group *group, pco_ticks now, uint32_t side)
{
    for (uint32_t member = side; member < pco_group_size(group); member += SIDES) {
        if (pco_group_stealthy_from(group, member) == now + 1) {
            pco_group_send(group, member);
        }
    }
}

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    (void)causes;
    offset_state *sides = state;
    pco_ticks wait = LONGEST_WAIT;
    if (pco_group_watched_count(group) == 0) {
        return now + wait;
    }
    const pco_value *values = pco_group_values(group, 0);
    const pco_ticks phase = mean_phase(group);
    for (uint32_t side = 0; side < SIDES; side++) {
        const pco_ticks lag =
            side == 1 && values[SPLIT].integer != 0 ? -values[LAG].ticks : values[LAG].ticks;
        const pco_ticks left = centred(lag + sides->jitter[side] - phase);
        if (left > 0) {
            const pco_ticks step = left > PRECISION ? left - left / 16 : left;
            wait = step < wait ? step : wait;
        } else if (sides->is_waiting[side]) {
            send(group, now, side);
            const pco_ticks most = values[JITTER].ticks;
            const pco_distribution jitter = {PCO_SHAPE_UNIFORM, -most, most};
            sides->jitter[side] = most > 0 ? pco_group_draw(group, &jitter) : 0;
        }
        sides->is_waiting[side] = left > 0;
    }
    return now + wait;
}

static pco_threat threat(const pco_value *values)
{
    (void)values;
    return PCO_THREAT_COLLUDING;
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
    .threat = threat,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
