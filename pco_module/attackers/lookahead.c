/* An attacker that plans by simulating its victims (see sim/lookahead.c).
 *
 * The group plans after each firing of its victims, and again if there is time for a second pulse.
 * First it tries many send times, each on one random victim, which is cheap. That finds the time
 * that advances a victim most, and the time that delays one most. It then tries a few plans made of
 * those two times on all victims, beside its best recent plan, and takes the most harmful. */
#include <pco/attacker.h>

enum { GOAL };
typedef enum { GOAL_SPREAD, GOAL_ARC, GOAL_PERIOD } goal;

static const pco_attribute ATTRIBUTES[] = {
    [GOAL] = {"lookahead.goal", PCO_TYPE_CHOICE, "spread", "spread|arc|period",
              "What the group enlarges: the spread of the firings, the arc of the phases, or the "
              "change of the period."},
};

/* The even and the odd members each have their time, so that they can pull two ways. */
enum { SIDES = 2, EVEN_TRIALS = 20, CLOSE_TRIALS = 4, CLOSEST_BITS = 20 };
enum { FADING = 8, SMALL_SHARE = 64 };

/* The group plans this long after a firing, when it can see which victims missed a pulse. */
static const pco_ticks AFTER_FIRING = PCO_PERIOD / 32;
static const pco_ticks LEAST_GAIN = PCO_PERIOD >> 30U;

typedef struct {
    pco_ticks at[SIDES]; /* or PCO_NEVER */
} pulse_times;

typedef struct {
    pulse_times planned;
    pulse_times kept;    /* the best recent plan, relative to the victims' next firing */
    pco_ticks kept_gain; /* its gain, which fades so that another plan can replace it */
    pco_ticks next_plan;
} lookahead_state;

static const pulse_times SILENCE = {{PCO_NEVER, PCO_NEVER}};

static pco_ticks least(pco_ticks one, pco_ticks other)
{
    return one < other ? one : other;
}

static pco_ticks draw_below(pco_group *group, pco_ticks bound)
{
    return pco_group_draw(group, &(pco_distribution){PCO_SHAPE_UNIFORM, 0, bound});
}

static pulse_times shifted(pulse_times times, pco_ticks by)
{
    for (uint32_t side = 0; side < SIDES; side++) {
        times.at[side] += times.at[side] == PCO_NEVER ? 0 : by;
    }
    return times;
}

static void imagine(pco_group *group, pulse_times times)
{
    for (uint32_t member = 0; member < pco_group_size(group); member++) {
        const pco_ticks time = times.at[member % SIDES];
        pco_group_imagine_at(group, member,
                             time >= pco_group_stealthy_from(group, member) ? time : PCO_NEVER);
    }
}

static pco_ticks harm(pco_group *group, pulse_times times)
{
    imagine(group, times);
    const pco_outlook *outlook = pco_group_look_ahead(group);
    const goal aim = (goal)pco_group_values(group, 0)[GOAL].integer;
    if (aim == GOAL_PERIOD) {
        return outlook->lateness < 0 ? -outlook->lateness : outlook->lateness;
    }
    return aim == GOAL_ARC ? outlook->arc : outlook->spread;
}

/* Most trials are spread evenly up to the next plan. A few lie close to the firing, where a rule's
 * response changes abruptly, and a few close to the kept plan, as the victims have moved since. */
typedef struct {
    pco_ticks from;
    pco_ticks step;
    pco_ticks firing;
    pco_ticks kept;
} trial_times;

static pco_ticks trial_time(pco_group *group, const trial_times *times, uint32_t trial)
{
    if (trial < EVEN_TRIALS) {
        return times->from + trial * times->step;
    }
    const bool is_near_kept = trial >= EVEN_TRIALS + CLOSE_TRIALS;
    const pco_ticks centre = is_near_kept ? times->kept : times->firing;
    const pco_ticks reach =
        AFTER_FIRING >> (uint64_t)draw_below(group, is_near_kept ? 3 : CLOSEST_BITS);
    return centre == PCO_NEVER ? centre : centre - reach + draw_below(group, 2 * reach);
}

/* The times at which the whole group's pulses advance a victim most, and delay one most. */
static pulse_times find_extremes(pco_group *group, const trial_times *times, pco_ticks *strongest)
{
    pulse_times best = SILENCE;
    pco_ticks largest[SIDES] = {LEAST_GAIN, LEAST_GAIN};
    for (uint32_t trial = 0; trial < EVEN_TRIALS + 2 * CLOSE_TRIALS; trial++) {
        const pco_ticks time = trial_time(group, times, trial);
        imagine(group, (pulse_times){{time, time}});
        const uint32_t victim = (uint32_t)draw_below(group, pco_group_watched_count(group));
        const pco_ticks delay = pco_group_delay_of(group, victim);
        const uint32_t side = delay > 0 ? 1 : 0;
        if ((delay > 0 ? delay : -delay) > largest[side]) {
            largest[side] = delay > 0 ? delay : -delay;
            best.at[side] = time;
        }
    }
    *strongest = best.at[largest[1] > largest[0] ? 1 : 0];
    return best;
}

static void plan(lookahead_state *state, pco_group *group, pco_ticks now)
{
    const pco_ticks unharmed = harm(group, SILENCE);
    const pco_ticks firing = pco_group_look_ahead(group)->next_firing;
    state->next_plan = firing + AFTER_FIRING;
    pco_ticks from = PCO_NEVER;
    for (uint32_t member = 0; member < pco_group_size(group); member++) {
        from = least(from, pco_group_stealthy_from(group, member));
    }
    if (from >= state->next_plan) {
        return;
    }
    pco_ticks strongest = PCO_NEVER;
    const pulse_times kept = shifted(state->kept, firing);
    const pco_ticks step = (state->next_plan - from) / EVEN_TRIALS;
    const trial_times times = {from + draw_below(group, step + 1), step, firing,
                               least(kept.at[0], kept.at[1])};
    const pulse_times extremes = find_extremes(group, &times, &strongest);
    const pco_ticks early = extremes.at[0];
    const pco_ticks late = extremes.at[1];
    /* Half of the members may do more harm than all, who might move every victim alike. */
    const pulse_times choices[] = {kept,
                                   {{early, early}},
                                   {{late, late}},
                                   {{early, late}},
                                   {{late, early}},
                                   {{strongest, PCO_NEVER}}};
    const uint32_t count = pco_group_size(group) > 1 ? PCO_COUNT(choices) : 3;
    /* A pulse for a small gain would leave the members unready for the large one. */
    state->kept_gain -= state->kept_gain / FADING;
    pco_ticks most = unharmed + LEAST_GAIN + state->kept_gain / SMALL_SHARE;
    for (uint32_t index = 0; index < count; index++) {
        const pco_ticks first = least(choices[index].at[0], choices[index].at[1]);
        const pco_ticks done = first > now && first != PCO_NEVER ? harm(group, choices[index]) : 0;
        if (done > most) {
            most = done;
            state->planned = choices[index];
        }
    }
    if (most - unharmed > state->kept_gain + LEAST_GAIN) {
        state->kept = shifted(state->planned, -firing);
        state->kept_gain = most - unharmed;
    }
}

static pco_ticks decide(void *memory, pco_group *group, pco_ticks now, uint32_t causes)
{
    lookahead_state *state = memory;
    if ((causes & PCO_CAUSE_START) != 0) {
        *state = (lookahead_state){.planned = SILENCE, .kept = SILENCE};
    }
    if (now >= state->next_plan) {
        state->planned = SILENCE;
        state->next_plan = now + AFTER_FIRING;
        if (pco_group_watched_count(group) > 0) {
            plan(state, group, now);
        }
    }
    for (uint32_t side = 0; side < SIDES; side++) {
        if (state->planned.at[side] > now + 1) {
            continue;
        }
        state->planned.at[side] = PCO_NEVER;
        for (uint32_t member = side; member < pco_group_size(group); member += SIDES) {
            if (pco_group_stealthy_from(group, member) == now + 1) {
                pco_group_send(group, member);
            }
        }
        /* There may be time for one more pulse before the firing. */
        if (state->planned.at[1 - side] == PCO_NEVER && now + PCO_HALF_PERIOD < state->next_plan) {
            state->next_plan = now + PCO_HALF_PERIOD;
        }
    }
    return least(least(state->planned.at[0], state->planned.at[1]) - 1, state->next_plan);
}

static pco_threat threat(const pco_value *values)
{
    (void)values;
    return PCO_THREAT_COLLUDING;
}

const pco_attacker attacker_lookahead = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "lookahead",
    .summary = "runs copies of its victims two periods forward, and sends when that does most harm",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(lookahead_state),
    .colludes = true,
    .needs_opening = true,
    .uses_only_intervals = true,
    .decide = decide,
    .threat = threat,
};
