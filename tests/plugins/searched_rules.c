/* Rules for the tests of the searches. The first three never move a phase, so any two nodes stay
 * apart; they differ in whether that can be proved. The last three are first drafts gone wrong. */
#include <pco/plugin.h>

#include <signal.h>

static pco_reaction keep_time(void *state, const pco_view *view)
{
    *(pco_ticks *)state = view->now;
    return pco_ignore(view, NULL);
}

static pco_reaction count(void *state, const pco_view *view)
{
    ++*(int64_t *)state;
    return pco_ignore(view, NULL);
}

static pco_reaction wake_late(void *state, const pco_view *view)
{
    (void)state;
    return view->now > 50000 * PCO_PERIOD ? pco_attracted(view) : pco_ignore(view, NULL);
}

static pco_reaction crash(void *state, const pco_view *view)
{
    (void)state;
    raise(SIGSEGV);
    return pco_attracted(view);
}

static pco_reaction stick(void *state, const pco_view *view)
{
    while (*(volatile int64_t *)state == 0) {
    }
    return pco_attracted(view);
}

static pco_ticks at_once(const void *state, const pco_view *view)
{
    (void)state, (void)view;
    return 0;
}

#define RULE(text, callback)                                                                       \
    PCO_DESCRIPTOR(pco_rule), .name = (text), .summary = "for a test",                             \
                              .state_size = sizeof(int64_t), .pulse = (callback)

static const pco_rule RULES[] = {
    {RULE("keeps-time", keep_time)},
    {RULE("counts", count)},
    {RULE("wakes-late", wake_late)},
    {RULE("crashes", crash)},
    {RULE("sticks", stick)},
    {RULE("restless", keep_time), .next_timer = at_once, .timer = keep_time},
};

const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = RULES,
                                     .rule_count = PCO_COUNT(RULES)};
