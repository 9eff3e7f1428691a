/* One rule in front of another: a pulse reaches the response only if the gate would use it. */
#ifndef PCO_NODE_GATED_H
#define PCO_NODE_GATED_H

#include <pco/rule.h>

/* A node runs `rule` with `settings`, like any other rule. */
typedef struct {
    pco_settings settings; /* the response's; first, so that a view points to this struct too */
    pco_rule rule;
    const pco_rule *response;
    const pco_rule *gate;
    const pco_settings *gate_settings;
} gated_rule;

/* The size of the rule's state, rounded up so that whatever follows it is aligned. */
static inline uint32_t rule_state_room(const pco_rule *rule)
{
    return (rule->state_size + 7) / 8 * 8;
}

gated_rule gated_rule_of(const pco_rule *gate, const pco_settings *gate_settings,
                         const pco_rule *response, const pco_settings *settings);

#endif
