#include <pco/rule.h>

enum { DROPPED };
enum { MOST_KEPT = 32 };

static const pco_attribute ATTRIBUTES[] = {
    [DROPPED] = {"midpoint.f", PCO_TYPE_INTEGER, "2", "[0,31]",
                 "Offsets dropped at each end of a round; a stealthy attacker sends up to two."},
};

static const pco_tunable TUNABLES[] = {{"midpoint.f", "0..15"}};

/* A round runs from one correction to the next. Only the f + 1 offsets at each end matter. */
typedef struct {
    uint32_t offsets;
    bool has_fired;
    pco_ticks least[MOST_KEPT];    /* in rising order */
    pco_ticks greatest[MOST_KEPT]; /* negated, so they rise too */
} midpoint_round;

static uint32_t dropped(const pco_view *view)
{
    return (uint32_t)view->settings->values[DROPPED].integer;
}

static const char *objection(const pco_view *view)
{
    return view->degree >= 2 * dropped(view) ? NULL : "the degree must be at least 2 midpoint.f";
}

static const char *outside_design(const pco_view *view)
{
    return view->degree + 1 >= view->nodes && view->degree >= 3 * dropped(view)
               ? NULL
               : "complete graphs with a degree of at least 3 midpoint.f";
}

/* Inserts `value` into `kept`, which holds the least f + 1 of the `seen` values before it. */
static void keep_least(pco_ticks *kept, uint32_t seen, uint32_t f, pco_ticks value)
{
    if (seen > f && value >= kept[f]) {
        return;
    }
    uint32_t place = seen < f ? seen : f;
    for (; place > 0 && kept[place - 1] > value; place--) {
        kept[place] = kept[place - 1];
    }
    kept[place] = value;
}

static void note_offset(midpoint_round *round, uint32_t f, pco_ticks offset)
{
    keep_least(round->least, round->offsets, f, offset);
    keep_least(round->greatest, round->offsets, f, -offset);
    round->offsets++;
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    midpoint_round *round = state;
    const pco_ticks offset = view->phase - (view->phase >= PCO_HALF_PERIOD ? PCO_PERIOD : 0);
    note_offset(round, dropped(view), offset);
    return pco_move_to(view->phase);
}

static pco_reaction top(void *state, const pco_view *view)
{
    (void)view;
    ((midpoint_round *)state)->has_fired = true;
    return pco_send_and_move_to(0);
}

static pco_ticks next_timer(const void *state, const pco_view *view)
{
    const midpoint_round *round = state;
    return round->has_fired ? view->now + PCO_HALF_PERIOD - view->phase : PCO_NEVER;
}

static pco_reaction correct(void *state, const pco_view *view)
{
    midpoint_round *round = state;
    const uint32_t f = dropped(view);
    /* The node's own clock counts too, or two nodes would each move to where the other was. */
    note_offset(round, f, 0);
    const pco_ticks sum = round->offsets > 2 * f ? round->least[f] - round->greatest[f] : 0;
    round->offsets = 0;
    round->has_fired = false;
    /* This is half the sum, with an odd tick rounded away from 0. */
    return pco_move_to(view->phase - (sum - sum / 2));
}

const pco_rule rule_midpoint = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "midpoint",
    .summary =
        "drops the f earliest and f latest clocks of a round, and moves to the rest's middle",
    .source = "Welch and Lynch, Information and Computation 77(1), 1988, adapted to empty pulses",
    .fidelity = PCO_FIDELITY_RECONSTRUCTION,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(midpoint_round),
    .pulse = pulse,
    .top = top,
    .next_timer = next_timer,
    .timer = correct,
    .objection = objection,
    .outside_design = outside_design,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
