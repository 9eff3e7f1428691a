/* The pair's state starts with the response's state, and the view holds the response's settings. So
 * the response's callbacks work unchanged, and only those that involve the gate are replaced. */
#include "node/gated.h"

static const gated_rule *pair_of(const pco_view *view)
{
    return (const gated_rule *)view->settings;
}

static pco_view gate_view(const pco_view *view)
{
    pco_view copy = *view;
    copy.settings = pair_of(view)->gate_settings;
    return copy;
}

static void start(void *state, const pco_view *view)
{
    const gated_rule *pair = pair_of(view);
    if (pair->gate->start != NULL) {
        const pco_view outer = gate_view(view);
        pair->gate->start((uint8_t *)state + rule_state_room(pair->response), &outer);
    }
    if (pair->response->start != NULL) {
        pair->response->start(state, view);
    }
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    const gated_rule *pair = pair_of(view);
    const pco_view outer = gate_view(view);
    const pco_reaction verdict =
        pair->gate->pulse((uint8_t *)state + rule_state_room(pair->response), &outer);
    pco_reaction reaction = (verdict.actions & PCO_IGNORE) != 0
                                ? pco_ignore(view, verdict.reason)
                                : pair->response->pulse(state, view);
    /* The response cannot promise anything about the gate's state. */
    reaction.actions &= ~(uint32_t)PCO_FINAL;
    if ((verdict.actions & ~reaction.actions & PCO_ALARM) != 0) {
        reaction.actions |= PCO_ALARM;
        reaction.reason = verdict.reason;
    }
    return reaction;
}

static uint32_t tally(const void *state, const pco_view *view, pco_tally tallies[PCO_MAX_TALLIES])
{
    const gated_rule *pair = pair_of(view);
    const pco_view outer = gate_view(view);
    return pair->gate->tally((const uint8_t *)state + rule_state_room(pair->response), &outer,
                             tallies);
}

gated_rule gated_rule_of(const pco_rule *gate, const pco_settings *gate_settings,
                         const pco_rule *response, const pco_settings *settings)
{
    gated_rule pair = {*settings, *response, response, gate, gate_settings};
    pair.rule.state_size = rule_state_room(response) + gate->state_size;
    pair.rule.start = start;
    pair.rule.pulse = pulse;
    pair.rule.ignores_until = NULL;
    if (gate->tally != NULL) {
        pair.rule.tally = tally;
    }
    return pair;
}
