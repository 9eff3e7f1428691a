/* One oscillator: its phase, pulse record and detector, and the steps that run its rule.
 * It knows only its own clock, and uses no heap and no I/O. A host calls, within an instant:
 * oscillator_advance; oscillator_timer if that is due; oscillator_answer and then
 * oscillator_record for each pulse; and oscillator_settle. Before the pulses and after each, it
 * calls oscillator_top if that is due. */
#ifndef PCO_NODE_OSCILLATOR_H
#define PCO_NODE_OSCILLATOR_H

#include <pco/rule.h>

typedef struct {
    pco_view view;
    const pco_rule *rule;
    void *state;
    pco_ticks timer;     /* when the rule's timer is due */
    pco_ticks last_sent; /* PCO_LONG_AGO before the first pulse */
    bool is_held;        /* the rule keeps it at 2 pi until settle */
} oscillator;

static inline uint32_t oscillator_record_capacity(uint32_t in_degree)
{
    return 2 * in_degree + 1;
}

/* Starts at time 0 of its clock, with no memory. The caller has set `rule`, `state`, and the view's
 * record (times and capacity), settings, degree, nodes and random key. */
void oscillator_start(oscillator *node, pco_ticks phase);

/* Each step returns the rule's reaction as it took effect: PCO_SEND tells the host to send. */
pco_reaction oscillator_timer(oscillator *node);
pco_reaction oscillator_top(oscillator *node);
pco_reaction oscillator_settle(oscillator *node);

/* Applies the rare parts of a reaction: a phase out of range, a send, a timer. */
pco_reaction oscillator_apply(oscillator *node, pco_reaction reaction);

/* A fast clock may skip the tick at which the phase is 2 pi, so the phase stops there. */
static inline void oscillator_advance(oscillator *node, pco_ticks now)
{
    const pco_ticks phase = node->view.phase + (now - node->view.now);
    node->view.phase = phase < PCO_PERIOD ? phase : PCO_PERIOD;
    node->view.now = now;
}

static inline bool oscillator_timer_is_due(const oscillator *node)
{
    return node->timer <= node->view.now;
}

static inline bool oscillator_top_is_due(const oscillator *node)
{
    return node->view.phase == PCO_PERIOD && !node->is_held;
}

/* When to wake the node, on its own clock, if no pulse comes first. */
static inline pco_ticks oscillator_deadline(const oscillator *node)
{
    const pco_ticks top = node->view.now + (PCO_PERIOD - node->view.phase);
    return top < node->timer && !node->is_held ? top : node->timer;
}

/* Lemma 3: honest neighbours cannot send more than the in-degree in a closed interval of T/2.
 * Asked before a pulse is recorded. */
static inline bool oscillator_detects(const oscillator *node)
{
    const pco_record *record = &node->view.record;
    const uint32_t in_degree = record->capacity / 2;
    return in_degree == 0 ||
           pco_record_newest(record, in_degree) >= node->view.now - PCO_HALF_PERIOD;
}

/* Runs the rule on a pulse, without recording it. */
static inline pco_reaction oscillator_answer(oscillator *node)
{
    const pco_reaction reaction = node->rule->pulse(node->state, &node->view);
    if ((uint64_t)reaction.phase >= PCO_PERIOD || (reaction.actions & PCO_SEND) != 0 ||
        node->rule->next_timer != NULL || node->is_held) {
        return oscillator_apply(node, reaction);
    }
    node->view.phase = reaction.phase;
    return reaction;
}

static inline void oscillator_record(oscillator *node)
{
    pco_record *record = &node->view.record;
    record->times[record->next] = node->view.now;
    record->next = record->next + 1 == record->capacity ? 0 : record->next + 1;
}

#endif
