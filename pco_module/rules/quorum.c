/* Our own rule, for sparse networks in which a node hears at most f attackers. docs/quorum.md gives
 * the argument for it, and what breaks it.
 *
 * A stealthy attacker has one pulse in any quarter period, so f + 1 pulses that come so close hold
 * an honest one: they are a quorum. A pulse is near if it was sent within a short window of the
 * node's own firing, and otherwise ahead or behind.
 *
 *  - A quorum ahead makes the node fire at once, so one group's time crosses the network in a wave.
 *  - A quorum behind makes it wait, if it fired alone or has seen that quorum for some rounds.
 *  - Otherwise it drops up to f near pulses on each side of its own time, and moves to the mean of
 *    the rest. The same moves steer its rate.
 *  - A node that starts keeps silent at first, so that it is no stray for an attacker to build on.
 */
#include <pco/rule.h>

enum { TOLERATED };
enum { MOST_TOLERATED = 7, SILENT_ROUNDS = 3, PATIENT_ROUNDS = 3, ECHO_ROUNDS = 2 };

/* The rate takes one part in RATE_PARTS of each move. It also loses one part in LEAK_PARTS of
 * itself, as the moves of all nodes share a small bias that would otherwise add up without end. */
enum { RATE_PARTS = 16, LEAK_PARTS = 256 };

static const pco_attribute ATTRIBUTES[] = {
    [TOLERATED] = {"quorum.f", PCO_TYPE_INTEGER, NULL, "[0,7]",
                   "The most attackers that a node hears; unset, local-attackers, or else 1."},
};

static const pco_tunable TUNABLES[] = {{"quorum.f", "1..4"}};

/* A round lasts from one half period to the next. Offsets count from the node's own firing. */
typedef struct {
    uint32_t ahead;
    uint32_t behind;
    uint32_t early; /* near pulses before the firing, and after it */
    uint32_t late;
    pco_ticks sum;                        /* of the near offsets, but for the f earliest */
    pco_ticks latest[MOST_TOLERATED + 1]; /* a ring of the late ones */
    pco_ticks laggard;                    /* the offset that f later pulses vouch for, or 0 */
    bool has_fired;
    bool was_pulled;
} quorum_round;

typedef struct {
    quorum_round round;
    pco_ticks resumes_at; /* the phase after a firing that a quorum has set off */
    int64_t rate;         /* in ticks a period */
    uint32_t rounds;      /* up to SILENT_ROUNDS */
    uint32_t waited;      /* rounds in a row with a quorum behind */
    uint32_t echoes;      /* rounds for which a pull may be the echo of the last */
} quorum_state;

static uint32_t tolerated(const pco_view *view)
{
    const pco_value *given = &view->settings->values[TOLERATED];
    const uint32_t local = view->settings->local_attackers;
    return given->is_set ? (uint32_t)given->integer : local == UINT32_MAX ? 1 : local;
}

/* How far two free clocks part in a period. */
static pco_ticks parting(const pco_settings *settings)
{
    return 2 * settings->drift_ppb * (PCO_PERIOD / 1000000000);
}

/* Neighbours that are in step stay well within this. */
static pco_ticks window(const pco_settings *settings)
{
    const pco_ticks wide = 4 * (settings->delay_scatter + parting(settings)) + (PCO_PERIOD >> 24U);
    return wide < PCO_PERIOD / 16 ? wide : PCO_PERIOD / 16;
}

static const char *objection(const pco_view *view)
{
    return tolerated(view) <= MOST_TOLERATED ? NULL : "quorum.f can be at most 7";
}

/* The degree is all that a node can see of robustness. `pco check` looks at the whole graph. */
static const char *outside_design(const pco_view *view)
{
    return view->degree > 2 * tolerated(view) ? NULL : "(2 quorum.f + 1)-robust graphs";
}

static pco_reaction follow(quorum_state *node, const pco_view *view, pco_ticks offset)
{
    const bool fires = !node->round.has_fired && view->phase >= PCO_HALF_PERIOD;
    node->round = (quorum_round){.has_fired = node->round.has_fired, .was_pulled = true};
    node->resumes_at = fires ? pco_wrap(view->phase - offset) % PCO_HALF_PERIOD : 0;
    return pco_move_to(fires ? PCO_PERIOD : view->phase - offset);
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    quorum_state *node = state;
    quorum_round *round = &node->round;
    const uint32_t f = tolerated(view);
    const pco_ticks offset = pco_wrap_signed(view->phase - view->settings->delay_mean);
    const bool has_company = pco_record_at_least(&view->record, f, view->now - PCO_PERIOD / 4);
    if (offset < -window(view->settings)) {
        return ++round->ahead > f && has_company ? follow(node, view, offset)
                                                 : pco_ignore(view, "no quorum");
    }
    if (offset > window(view->settings)) {
        if (++round->behind > f && has_company) {
            round->laggard = offset - (f > 0 ? view->now - pco_record_newest(&view->record, f) : 0);
        }
        return pco_ignore(view, "behind");
    }
    /* Pulses come in the order of their offsets. */
    if (offset < 0) {
        round->sum += ++round->early > f ? offset : 0;
    } else {
        round->latest[round->late++ % (f + 1)] = offset;
        round->sum += round->late > f ? round->latest[round->late % (f + 1)] : 0;
    }
    return pco_move_to(view->phase);
}

static pco_reaction top(void *state, const pco_view *view)
{
    (void)view;
    quorum_state *node = state;
    const pco_ticks phase = node->resumes_at;
    node->resumes_at = 0;
    node->round.has_fired = true;
    /* On slow links a wave can run round a loop for ever, so a node does not relay it twice. */
    const bool is_echo = node->round.was_pulled && node->echoes > 0;
    return node->rounds < SILENT_ROUNDS || is_echo ? pco_move_to(phase)
                                                   : pco_send_and_move_to(phase);
}

static pco_ticks next_timer(const void *state, const pco_view *view)
{
    const quorum_state *node = state;
    return node->round.has_fired ? view->now + PCO_HALF_PERIOD - view->phase : PCO_NEVER;
}

static uint32_t beyond(uint32_t count, uint32_t f)
{
    return count > f ? count - f : 0;
}

static pco_reaction end_round(void *state, const pco_view *view)
{
    quorum_state *node = state;
    const quorum_round *round = &node->round;
    const uint32_t f = tolerated(view);
    const bool is_alone = round->early + round->late <= f;
    node->waited = round->laggard > 0 && !round->was_pulled ? node->waited + 1 : 0;
    pco_ticks offset = 0;
    if (node->waited > (is_alone ? 0 : PATIENT_ROUNDS)) {
        offset = round->laggard;
        node->waited = 0;
    } else if (!round->was_pulled) {
        offset = round->sum / (1 + beyond(round->early, f) + beyond(round->late, f));
        const int64_t limit = parting(view->settings);
        const int64_t rate = node->rate - node->rate / LEAK_PARTS - offset / RATE_PARTS;
        node->rate = rate < -limit ? -limit : rate > limit ? limit : rate;
    }
    node->rounds = is_alone && node->rounds < SILENT_ROUNDS ? node->rounds + 1 : SILENT_ROUNDS;
    node->echoes = round->was_pulled ? ECHO_ROUNDS : beyond(node->echoes, 1);
    node->round = (quorum_round){0};
    node->resumes_at = 0;
    return pco_move_to(view->phase - offset);
}

static int64_t rate(const void *state, const pco_view *view)
{
    (void)view;
    return ((const quorum_state *)state)->rate / (PCO_PERIOD / 1000000000);
}

const pco_rule rule_quorum = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "quorum",
    .summary =
        "follows f + 1 pulses that come together, and keeps to a trimmed mean of the near ones",
    .source = "pco's own",
    .fidelity = PCO_FIDELITY_ORIGINAL,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(quorum_state),
    .pulse = pulse,
    .top = top,
    .next_timer = next_timer,
    .timer = end_round,
    .rate = rate,
    .objection = objection,
    .outside_design = outside_design,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
