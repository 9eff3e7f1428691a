#include <pco/rule.h>

enum { TOLERATED };

static const pco_attribute ATTRIBUTES[] = {
    [TOLERATED] = {"msr.f", PCO_TYPE_INTEGER, "1", "[0,100000000]",
                   "Attackers tolerated among a node's neighbours."},
};

static const pco_tunable TUNABLES[] = {{"msr.f", "0..15"}};

/* A round runs from one correction to the next. */
typedef struct {
    int64_t pulses;
    pco_ticks advance; /* towards the earliest pulse that is kept */
    pco_ticks delay;   /* towards the latest */
    bool has_fired;
} msr_round;

static int64_t tolerated(const pco_view *view)
{
    return view->settings->values[TOLERATED].integer;
}

static const char *objection(const pco_view *view)
{
    return view->degree > 2 * tolerated(view) ? NULL : "the degree must be at least 2 msr.f + 1";
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    msr_round *round = state;
    round->pulses++;
    if (round->pulses == tolerated(view) + 1 && view->phase >= PCO_HALF_PERIOD) {
        round->advance = PCO_PERIOD - view->phase;
    }
    if (round->pulses == view->degree - tolerated(view) && view->phase < PCO_HALF_PERIOD) {
        round->delay = view->phase;
    }
    return pco_move_to(view->phase);
}

static pco_reaction top(void *state, const pco_view *view)
{
    (void)view;
    ((msr_round *)state)->has_fired = true;
    return pco_send_and_move_to(0);
}

static pco_ticks next_timer(const void *state, const pco_view *view)
{
    const msr_round *round = state;
    return round->has_fired ? view->now + PCO_HALF_PERIOD - view->phase : PCO_NEVER;
}

static pco_reaction correct(void *state, const pco_view *view)
{
    const msr_round round = *(msr_round *)state;
    *(msr_round *)state = (msr_round){0};
    if (round.pulses > view->degree) {
        return (pco_reaction){view->phase, "more pulses than neighbours", PCO_ALARM};
    }
    /* The jump is half the sum, with an odd tick rounded away from 0. */
    const pco_ticks sum = round.advance - round.delay;
    return pco_move_to(view->phase + sum - sum / 2);
}

/* A degree of floor(N/2) + r - 1 makes a graph r-robust. A sparser one may be, but that is too hard
 * to decide. */
static const char *outside_design(const pco_view *view)
{
    return view->degree >= view->nodes / 2 + 2 * tolerated(view)
               ? NULL
               : "(2 msr.f + 1)-robust graphs, and this one is too sparse to be sure of that";
}

const pco_rule rule_msr = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "msr",
    .summary = "drops the f first and f last pulses of a round, and corrects once, at pi",
    .source = "Iori and Ishii; Yan and Ishii, arXiv 2403.12218 (the phase part only)",
    .fidelity = PCO_FIDELITY_RECONSTRUCTION,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(msr_round),
    .outside_design = outside_design,
    .pulse = pulse,
    .top = top,
    .next_timer = next_timer,
    .timer = correct,
    .objection = objection,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
