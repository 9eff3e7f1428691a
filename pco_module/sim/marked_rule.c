#include "base/callback.h"
#include "sim/state.h"

static const marked_rule *marked_of(const pco_settings *settings)
{
    return (const marked_rule *)settings;
}

/* Defines a callback that calls the inner rule's of the same name. */
#define MARKED(type, name, parameters, settings, ...)                                              \
    static type name parameters                                                                    \
    {                                                                                              \
        const marked_rule *marked = marked_of(settings);                                           \
        callback_enter_step(marked->owner, #name);                                                 \
        const type answer = marked->inner->name(__VA_ARGS__);                                      \
        callback_leave_step();                                                                     \
        return answer;                                                                             \
    }

// clang-format off
MARKED(pco_reaction, top, (void *state, const pco_view *view), view->settings, state, view)
MARKED(pco_reaction, timer, (void *state, const pco_view *view), view->settings, state, view)
MARKED(pco_reaction, settle, (void *state, const pco_view *view), view->settings, state, view)
MARKED(pco_ticks, next_timer, (const void *state, const pco_view *view), view->settings, state, view)
MARKED(int64_t, rate, (const void *state, const pco_view *view), view->settings, state, view)
MARKED(pco_ticks, period, (const pco_settings *settings), settings, settings)
MARKED(uint32_t, tally, (const void *state, const pco_view *view, pco_tally *tallies),
       view->settings, state, view, tallies)
// clang-format on

/* Checking the promise PCO_FINAL would cost the calls that it saves, so it is dropped. The fields
 * are read one by one, as a wide load of what the rule has just stored would stall the processor.
 */
static pco_reaction pulse(void *state, const pco_view *view)
{
    const marked_rule *marked = marked_of(view->settings);
    callback_enter_step(marked->owner, "pulse");
    const pco_reaction given = marked->inner->pulse(state, view);
    callback_leave_step();
    const volatile pco_reaction *each = &given;
    return (pco_reaction){each->phase, each->reason, each->actions & ~(uint32_t)PCO_FINAL};
}

static void start(void *state, const pco_view *view)
{
    const marked_rule *marked = marked_of(view->settings);
    callback_enter_step(marked->owner, "start");
    marked->inner->start(state, view);
    callback_leave_step();
}

static marked_rule marked_rule_of(const tuned_rule *tuned, uint32_t margin)
{
    marked_rule marked = {
        {tuned->settings}, *tuned->rule, tuned->rule, callback_owner_of(tuned->rule)};
    pco_rule *rule = &marked.rule;
    if (marked.owner != NULL) {
        rule->state_size += margin;
        rule->pulse = pulse;
        rule->start = rule->start == NULL ? NULL : start;
        rule->top = rule->top == NULL ? NULL : top;
        rule->timer = rule->timer == NULL ? NULL : timer;
        rule->settle = rule->settle == NULL ? NULL : settle;
        rule->next_timer = rule->next_timer == NULL ? NULL : next_timer;
        rule->rate = rule->rate == NULL ? NULL : rate;
        rule->period = rule->period == NULL ? NULL : period;
        rule->tally = rule->tally == NULL ? NULL : tally;
    }
    return marked;
}

void sim_profile_init(sim_profile *made, const node_profile *profile, uint32_t margin)
{
    *made = (sim_profile){marked_rule_of(&profile->response, margin), .options = profile->options};
    marked_rule *response = &made->response;
    made->rule = &response->rule;
    if (profile->gate.rule != NULL) {
        made->gate = marked_rule_of(&profile->gate, margin);
        response->gated = gated_rule_of(&made->gate.rule, &made->gate.settings, &response->rule,
                                        &response->settings);
        made->rule = &response->gated.rule;
    }
}
