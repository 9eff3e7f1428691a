/* A plug-in's rule, wrapped so that base/callback knows which of its callbacks is running.
 * Built-in rules are not wrapped, and pay nothing. */
#ifndef PCO_SIM_MARKED_RULE_H
#define PCO_SIM_MARKED_RULE_H

#include "node/gated.h"
#include "scenario/plan.h"

/* A node runs `rule` with `settings`, like any other rule. */
typedef struct {
    /* These come first, so that a callback can find this struct from `view->settings`. Behind a
     * gate that pointer leads to the gated_rule's settings, which therefore share the address. */
    union {
        pco_settings settings;
        gated_rule gated;
    };
    pco_rule rule;
    const pco_rule *inner;
    const char *owner; /* NULL for a built-in rule */
} marked_rule;

marked_rule marked_rule_of(const tuned_rule *tuned);

#endif
