/* A plug-in that leans on all of the layout that 1.0.0 gave it: each callback, each field of the
 * view, and arrays of more than one descriptor, attribute and value. */
#include <pco/plugin.h>

enum { WAIT, SHARE };

static const pco_attribute LATE_ATTRIBUTES[] = {
    {"late.wait", PCO_TYPE_TIME, "0.01T", "(0,0.1T]", "How long a node waits before it jumps."},
    {"late.share", PCO_TYPE_FRACTION, "0.9", "[0,1]", "The chance that a pulse is used."},
};

typedef struct {
    pco_ticks jumps_at;
    uint64_t draws;
} late_state;

static void start(void *state, const pco_view *view)
{
    *(late_state *)state = (late_state){PCO_NEVER, view->degree + view->nodes};
}

static pco_reaction wait_to_jump(void *state, const pco_view *view)
{
    late_state *self = state;
    const pco_value *values = view->settings->values;
    if (pco_random_fraction(view, self->draws++) >= values[SHARE].fraction) {
        return pco_ignore(view, "chance");
    }
    self->jumps_at = view->now + values[WAIT].ticks + view->settings->delay_min;
    return pco_move_to(view->phase);
}

static pco_ticks next_timer(const void *state, const pco_view *view)
{
    (void)view;
    return ((const late_state *)state)->jumps_at;
}

static pco_reaction jump(void *state, const pco_view *view)
{
    ((late_state *)state)->jumps_at = PCO_NEVER;
    return pco_move_to(pco_attract(view->phase, view->settings->coupling));
}

static uint32_t tally(const void *state, const pco_view *view, pco_tally tallies[PCO_MAX_TALLIES])
{
    tallies[0] = (pco_tally){"chance", (int64_t)((const late_state *)state)->draws, view->degree};
    return 1;
}

static pco_reaction attract_unless_crowded(void *state, const pco_view *view)
{
    (void)state;
    return pco_record_count(&view->record, view->now - PCO_PERIOD / 8) > 2
               ? pco_ignore(view, "crowded")
               : pco_move_to(pco_attract(view->phase, view->settings->coupling));
}

static pco_reaction hold(void *state, const pco_view *view)
{
    (void)state;
    return pco_send_and_move_to(view->phase);
}

static pco_reaction release(void *state, const pco_view *view)
{
    (void)state;
    return pco_move_to(view->phase == PCO_PERIOD ? PCO_PERIOD / 4 : view->phase);
}

static pco_ticks period(const pco_settings *settings)
{
    (void)settings;
    return PCO_PERIOD - PCO_PERIOD / 4;
}

static const char *objection(const pco_view *view)
{
    return view->settings->delay_max == PCO_NEVER ? "the delay needs a bound" : NULL;
}

static const pco_rule RULES[] = {
    {PCO_DESCRIPTOR(pco_rule), .name = "late", .summary = "jumps some time after a pulse",
     .attributes = LATE_ATTRIBUTES, .attribute_count = PCO_COUNT(LATE_ATTRIBUTES),
     .state_size = sizeof(late_state), .start = start, .pulse = wait_to_jump,
     .next_timer = next_timer, .timer = jump, .tally = tally},
    {PCO_DESCRIPTOR(pco_rule), .name = "short", .summary = "resets to a quarter of the period",
     .pulse = attract_unless_crowded, .top = hold, .settle = release, .period = period,
     .objection = objection},
};

static const pco_attribute ERRATIC_ATTRIBUTES[] = {
    {"erratic.gap", PCO_TYPE_RANDOM_TIME, "uniform:0.6T:1T", "(0,inf)", "Between two pulses."},
};

static pco_ticks send_erratically(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    (void)state;
    if ((causes & PCO_CAUSE_TIMER) != 0) {
        pco_group_send(group, 0);
    }
    return now + pco_group_draw(group, &pco_group_values(group, 0)->distribution);
}

static pco_threat threat(const pco_value *values)
{
    (void)values;
    return PCO_THREAT_COLLUDING;
}

static pco_ticks send_for_gain(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    (void)state;
    (void)now;
    (void)causes;
    for (uint32_t member = 0; member < pco_group_size(group); member++) {
        pco_group_imagine(group, member);
        if (pco_group_is_ready(group, member) && pco_group_gain(group, PCO_ALL_MEMBERS) > 0) {
            pco_group_send(group, member);
        }
        pco_group_forget(group);
    }
    return pco_group_next_crossing(group);
}

static const pco_attacker ATTACKERS[] = {
    {PCO_DESCRIPTOR(pco_attacker), .name = "erratic", .summary = "sends after random gaps",
     .attributes = ERRATIC_ATTRIBUTES, .attribute_count = PCO_COUNT(ERRATIC_ATTRIBUTES),
     .decide = send_erratically, .threat = threat},
    {PCO_DESCRIPTOR(pco_attacker), .name = "greedy", .summary = "sends whenever it sees a gain",
     .causes = PCO_CAUSE_WATCHED, .colludes = true, .needs_opening = true, .decide = send_for_gain},
};

const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), RULES, PCO_COUNT(RULES), ATTACKERS,
                                     PCO_COUNT(ATTACKERS)};
