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

static inline void oscillator_ask_timer(oscillator *node)
{
    if (node->rule->next_timer != NULL) {
        const pco_ticks timer = node->rule->next_timer(node->state, &node->view);
        node->timer = timer > node->view.now ? timer : node->view.now + 1;
    }
}

/* Makes a reaction take effect. */
static inline pco_reaction oscillator_apply(oscillator *node, const pco_reaction *reaction)
{
    const pco_ticks at_most_top = reaction->phase < PCO_PERIOD ? reaction->phase : PCO_PERIOD;
    const pco_ticks phase = at_most_top < 0 ? 0 : at_most_top;
    uint32_t actions = reaction->actions;
    if (node->last_sent == node->view.now) {
        actions &= ~(uint32_t)PCO_SEND;
    } else if ((actions & PCO_SEND) != 0) {
        node->last_sent = node->view.now;
    }
    node->view.phase = phase;
    node->is_held = node->is_held && phase == PCO_PERIOD;
    oscillator_ask_timer(node);
    return (pco_reaction){phase, reaction->reason, actions};
}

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

static inline pco_ticks oscillator_next_top(const oscillator *node)
{
    return node->view.now + (PCO_PERIOD - node->view.phase);
}

/* When to wake the node, on its own clock, if no pulse comes first. */
static inline pco_ticks oscillator_deadline(const oscillator *node)
{
    const pco_ticks top = oscillator_next_top(node);
    return top < node->timer && !node->is_held ? top : node->timer;
}

/* Lemma 3: honest neighbours cannot send more than the in-degree in a closed interval of T/2.
 * Whether `pulses` more, at `now`, would be more than that. */
static inline bool oscillator_would_detect(const oscillator *node, pco_ticks now, uint32_t pulses)
{
    const pco_record *record = &node->view.record;
    const uint32_t in_degree = record->capacity / 2;
    return pulses > in_degree ||
           pco_record_newest(record, in_degree - pulses + 1) >= now - PCO_HALF_PERIOD;
}

/* Whether the pulse that is about to be recorded raises an alarm. */
static inline bool oscillator_detects(const oscillator *node)
{
    return oscillator_would_detect(node, node->view.now, 1);
}

/* For a rule without timer or settle: whether oscillator_apply would only set the phase, and leave
 * the host nothing to do. */
static inline bool reaction_is_routine(const pco_reaction *reaction)
{
    return (((uint64_t)reaction->phase >> PCO_PERIOD_BITS) |
            (reaction->actions & ~(uint32_t)(PCO_IGNORE | PCO_FINAL))) == 0;
}

/* Runs the rule on a pulse, without recording it. */
static inline pco_reaction oscillator_answer(oscillator *node)
{
    const pco_reaction reaction = node->rule->pulse(node->state, &node->view);
    return oscillator_apply(node, &reaction);
}

static inline void oscillator_record_many(oscillator *node, uint32_t pulses)
{
    const pco_record record = node->view.record;
    const pco_ticks now = node->view.now;
    uint32_t next = record.next;
    for (; pulses > 0; pulses--) {
        record.times[next] = now;
        next = next + 1 == record.capacity ? 0 : next + 1;
    }
    node->view.record.next = next;
}

static inline void oscillator_record(oscillator *node)
{
    oscillator_record_many(node, 1);
}

#endif
