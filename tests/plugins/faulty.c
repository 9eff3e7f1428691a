/* A plug-in with one fault, which the build chooses by defining one of these macros. */
#include <pco/plugin.h>

#ifndef ENTRY
#define ENTRY pco_plugin_entry
#endif
#ifndef PLUGIN_VERSION
#define PLUGIN_VERSION PCO_ABI_VERSION
#endif
#ifndef RULE_VERSION
#define RULE_VERSION PCO_ABI_VERSION
#endif
#ifndef RULE_NAME
#define RULE_NAME "faulty"
#endif
#ifndef ATTACKER_NAME
#define ATTACKER_NAME "idle"
#endif
#ifndef PULSE
#define PULSE stay
#endif

pco_reaction stay(void *state, const pco_view *view);
pco_reaction defined_nowhere(void *state, const pco_view *view);
pco_reaction pco_removed_function(void *state, const pco_view *view);

pco_reaction stay(void *state, const pco_view *view)
{
    (void)state;
    return pco_move_to(view->phase);
}

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    (void)state, (void)group, (void)now, (void)causes;
    return PCO_NEVER;
}

static const pco_rule RULE = {
    .abi_version = RULE_VERSION,
    .name = RULE_NAME,
    .summary = "never moves",
    .source = "a test",
    .pulse = PULSE,
};

static const pco_attacker ATTACKER = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = ATTACKER_NAME,
    .summary = "never sends",
    .decide = decide,
};

PCO_API const pco_plugin ENTRY = {.abi_version = PLUGIN_VERSION,
                                  .rules = &RULE,
                                  .rule_count = 1,
                                  .attackers = &ATTACKER,
                                  .attacker_count = 1};
