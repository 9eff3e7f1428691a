#include "node/oscillator.h"

void oscillator_start(oscillator *node, pco_ticks phase)
{
    pco_record *record = &node->view.record;
    for (uint32_t entry = 0; entry < record->capacity; entry++) {
        record->times[entry] = PCO_LONG_AGO;
    }
    record->next = 0;
    uint8_t *state = node->state;
    for (uint32_t byte = 0; byte < node->rule->state_size; byte++) {
        state[byte] = 0;
    }
    node->view.now = 0;
    node->view.phase = phase;
    node->timer = PCO_NEVER;
    node->last_sent = PCO_LONG_AGO;
    node->is_held = false;
    if (node->rule->start != NULL) {
        node->rule->start(node->state, &node->view);
    }
    oscillator_ask_timer(node);
}

pco_reaction oscillator_timer(oscillator *node)
{
    const pco_reaction reaction = node->rule->timer != NULL
                                      ? node->rule->timer(node->state, &node->view)
                                      : pco_move_to(node->view.phase);
    return oscillator_apply(node, &reaction);
}

pco_reaction oscillator_top(oscillator *node)
{
    pco_reaction reaction = node->rule->top != NULL ? node->rule->top(node->state, &node->view)
                                                    : pco_send_and_move_to(0);
    node->is_held = reaction.phase >= PCO_PERIOD;
    /* Without `settle`, nothing would ever release the node. */
    if (node->is_held && node->rule->settle == NULL) {
        reaction.phase = 0;
    }
    return oscillator_apply(node, &reaction);
}

pco_reaction oscillator_settle(oscillator *node)
{
    pco_reaction reaction = node->rule->settle(node->state, &node->view);
    reaction.actions &= ~(uint32_t)PCO_SEND;
    if (reaction.phase >= PCO_PERIOD) {
        reaction.phase = 0;
    }
    return oscillator_apply(node, &reaction);
}
