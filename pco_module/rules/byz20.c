#include <pco/rule.h>

enum { EPS };

static const pco_attribute ATTRIBUTES[] = {
    [EPS] = {"byz20.eps", PCO_TYPE_TIME, "0.01T", "(0,0.5T)",
             "The least time between two pulses of one sender."},
};

static const pco_tunable TUNABLES[] = {{"byz20.eps", "0.00001T..0.1T"}};

typedef struct {
    pco_ticks last_firing;
    pco_ticks last_reset; /* to 0 */
} byz20_state;

static void start(void *state, const pco_view *view)
{
    (void)view;
    *(byz20_state *)state = (byz20_state){PCO_LONG_AGO, PCO_LONG_AGO};
}

/* Whatever is later than this happened in the last eps. */
static pco_ticks eps_ago(const pco_view *view)
{
    return view->now - view->settings->values[EPS].ticks;
}

static bool has_quorum(const byz20_state *byz20, const pco_view *view)
{
    const int64_t quorum = (int64_t)view->degree - 2 * (int64_t)view->nodes / 3 - 1;
    if (pco_record_at_least(&view->record, quorum, eps_ago(view))) {
        return true;
    }
    /* The half period is a closed interval. */
    return byz20->last_reset <= view->now - PCO_PERIOD &&
           pco_record_at_least(&view->record, quorum, view->now - PCO_HALF_PERIOD - 1);
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    if (view->phase < PCO_HALF_PERIOD) {
        return pco_ignore(view, "refractory");
    }
    return has_quorum(state, view) ? pco_move_to(PCO_PERIOD) : pco_ignore(view, "no quorum");
}

/* The node stays at 2 pi, as its reset depends on the pulses that this instant still brings. */
static pco_reaction top(void *state, const pco_view *view)
{
    byz20_state *byz20 = state;
    if (view->now < PCO_PERIOD || byz20->last_firing > eps_ago(view)) {
        return pco_move_to(PCO_PERIOD);
    }
    byz20->last_firing = view->now;
    return pco_send_and_move_to(PCO_PERIOD);
}

static pco_reaction settle(void *state, const pco_view *view)
{
    if (view->phase < PCO_PERIOD) {
        return pco_move_to(view->phase);
    }
    if (!pco_record_at_least(&view->record, view->nodes / 3 + 1, eps_ago(view))) {
        return pco_move_to(PCO_HALF_PERIOD);
    }
    ((byz20_state *)state)->last_reset = view->now;
    return pco_move_to(0);
}

static const char *outside_design(const pco_view *view)
{
    return view->degree > 2 * view->nodes / 3 ? NULL : "a degree above 2N/3";
}

const pco_rule rule_byz20 = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "byz20",
    .summary = "fires with a quorum of pulses, and resets to 0 only if over a third of all fired",
    .source = "Wang and Wang, IEEE TSP, 2020 (arXiv 2005.04216)",
    .fidelity = PCO_FIDELITY_RECONSTRUCTION,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(byz20_state),
    .outside_design = outside_design,
    .start = start,
    .pulse = pulse,
    .top = top,
    .settle = settle,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
