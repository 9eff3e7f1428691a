/* The cut-off of Wang and Wang (IEEE TAC 2020): a gate that decides which pulses a node uses. */
#ifndef PCO_NODE_CUTOFF_H
#define PCO_NODE_CUTOFF_H

#include <pco/rule.h>

/* The state of both cut-off rules. After `start`, it holds the thresholds in force. */
typedef struct {
    int32_t lambda;
    int32_t lambda_bar;
} cutoff_gate;

enum { CUTOFF_LOCAL_PAPER_DIVISOR = 9 };

/* The places of the attributes that both rules have. */
typedef enum {
    CUTOFF_LAMBDA,
    CUTOFF_LAMBDA_BAR,
    CUTOFF_SHORT_WINDOW,
    CUTOFF_LONG_WINDOW,
    CUTOFF_SHARED_ATTRIBUTES
} cutoff_attribute;

// clang-format off
#define CUTOFF_ATTRIBUTES(rule) \
    {rule ".lambda", PCO_TYPE_INTEGER, NULL, "[-100000000,100000000]", \
     "Earlier pulses that the short window must hold; unset, the paper's formula."}, \
    {rule ".lambda-bar", PCO_TYPE_INTEGER, NULL, "[0,1000000000]", \
     "Earlier pulses in the long window that close the gate; unset, the degree minus 2 lambda."}, \
    {rule ".short-window", PCO_TYPE_TIME, "0.25T", "(0,1T]", "The window of the lower test."}, \
    {rule ".long-window", PCO_TYPE_TIME, "0.75T", "(0,1T]", "The window of the upper test."}
// clang-format on

/* Sets the gate from the rule's own `lambda` and the attributes that override it. */
void cutoff_start(cutoff_gate *gate, const pco_view *view, int32_t lambda);

/* The callbacks that both rules share. */
pco_reaction cutoff_pulse(void *state, const pco_view *view);
pco_ticks cutoff_ignores_until(const void *state, const pco_view *view, uint32_t pulses);
uint32_t cutoff_tally(const void *state, const pco_view *view, pco_tally tallies[PCO_MAX_TALLIES]);

/* The degree condition of Mechanism 1, or of the local Mechanism 2. */
static inline uint32_t cutoff_least_degree(uint32_t nodes, bool is_local)
{
    return (is_local ? 2 * nodes / 3 : nodes / 2) + 1;
}

#endif
