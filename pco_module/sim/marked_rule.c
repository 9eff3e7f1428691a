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
MARKED(pco_reaction, pulse, (void *state, const pco_view *view), view->settings, state, view)
MARKED(pco_reaction, top, (void *state, const pco_view *view), view->settings, state, view)
MARKED(pco_reaction, timer, (void *state, const pco_view *view), view->settings, state, view)
MARKED(pco_reaction, settle, (void *state, const pco_view *view), view->settings, state, view)
MARKED(pco_ticks, next_timer, (const void *state, const pco_view *view), view->settings, state, view)
MARKED(int64_t, rate, (const void *state, const pco_view *view), view->settings, state, view)
MARKED(pco_ticks, period, (const pco_settings *settings), settings, settings)
MARKED(uint32_t, tally, (const void *state, const pco_view *view, pco_tally *tallies),
       view->settings, state, view, tallies)
MARKED(pco_ticks, ignores_until, (const void *state, const pco_view *view, uint32_t pulses),
       view->settings, state, view, pulses)
// clang-format on

static void start(void *state, const pco_view *view)
{
    const marked_rule *marked = marked_of(view->settings);
    callback_enter_step(marked->owner, "start");
    marked->inner->start(state, view);
    callback_leave_step();
}

marked_rule marked_rule_of(const tuned_rule *tuned)
{
    marked_rule marked = {
        {tuned->settings}, *tuned->rule, tuned->rule, callback_owner_of(tuned->rule)};
    pco_rule *rule = &marked.rule;
    if (marked.owner != NULL) {
        rule->pulse = pulse;
        rule->start = rule->start == NULL ? NULL : start;
        rule->top = rule->top == NULL ? NULL : top;
        rule->timer = rule->timer == NULL ? NULL : timer;
        rule->settle = rule->settle == NULL ? NULL : settle;
        rule->next_timer = rule->next_timer == NULL ? NULL : next_timer;
        rule->rate = rule->rate == NULL ? NULL : rate;
        rule->period = rule->period == NULL ? NULL : period;
        rule->tally = rule->tally == NULL ? NULL : tally;
        rule->ignores_until = rule->ignores_until == NULL ? NULL : ignores_until;
    }
    return marked;
}
