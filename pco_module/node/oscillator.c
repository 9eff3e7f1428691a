#include "node/oscillator.h"

static void ask_timer(oscillator *node)
{
    if (node->rule->next_timer != NULL) {
        const pco_ticks timer = node->rule->next_timer(node->state, &node->view);
        node->timer = timer > node->view.now ? timer : node->view.now + 1;
    }
}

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
    ask_timer(node);
}

pco_reaction oscillator_apply(oscillator *node, pco_reaction reaction)
{
    if (reaction.phase < 0 || reaction.phase > PCO_PERIOD) {
        reaction.phase = reaction.phase < 0 ? 0 : PCO_PERIOD;
    }
    if (node->last_sent == node->view.now) {
        reaction.actions &= ~(uint32_t)PCO_SEND;
    } else if ((reaction.actions & PCO_SEND) != 0) {
        node->last_sent = node->view.now;
    }
    node->view.phase = reaction.phase;
    node->is_held = node->is_held && reaction.phase == PCO_PERIOD;
    ask_timer(node);
    return reaction;
}

pco_reaction oscillator_timer(oscillator *node)
{
    return oscillator_apply(node, node->rule->timer != NULL
                                      ? node->rule->timer(node->state, &node->view)
                                      : pco_move_to(node->view.phase));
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
    return oscillator_apply(node, reaction);
}

pco_reaction oscillator_settle(oscillator *node)
{
    pco_reaction reaction = node->rule->settle(node->state, &node->view);
    reaction.actions &= ~(uint32_t)PCO_SEND;
    if (reaction.phase >= PCO_PERIOD) {
        reaction.phase = 0;
    }
    return oscillator_apply(node, reaction);
}
