/* A rule does not declare which parts of its state are times, so they are found by trial. The rule
 * runs for TRIAL periods under pseudo-random pulses, while each 64-bit word of its state is
 * watched. Once the clock is far from 0, a word that takes values near the present time, and none
 * far beyond it, counts as a clock reading.
 *
 * The same trial then runs again, with the clock and those words set back every REBASE periods. If
 * the node does the same things at the same times in both trials, the words are right. */
#include "firmware/firmware.h"

/* In periods. A value is near the time if it is within NEAR of it; words are watched from LATE on.
 */
enum { TRIAL = 1600, REBASE = 256, NEAR = 64, LATE = 8 * NEAR };
enum { MOST_PULSES_A_PERIOD = 128, MOST_WAKES_A_PULSE = 64 };

typedef struct {
    pco_ticks value;
    bool was_near;
    bool was_far; /* it took a value that is neither a reading, nor a mark such as 0 or never */
} word_history;

typedef struct {
    oscillator node;
    uint32_t size;         /* of the state, in words */
    word_history *history; /* or NULL */
    const GArray *words;   /* to set back, or NULL to leave the clock alone */
    pco_ticks set_back;
    uint64_t digest; /* of what it did, and when */
} trial;

static void watch_words(trial *self)
{
    const pco_ticks *state = self->node.state;
    const pco_ticks now = self->node.view.now;
    const pco_ticks near = NEAR * PCO_PERIOD;
    for (uint32_t i = 0; i < self->size; i++) {
        word_history *word = &self->history[i];
        if (state[i] != word->value && now > LATE * PCO_PERIOD) {
            const bool is_near = state[i] > now - near && state[i] < now + near;
            word->was_near |= is_near;
            word->was_far |= !is_near && state[i] > now + near && state[i] != PCO_NEVER;
        }
        word->value = state[i];
    }
}

static void take_instant(trial *self, pco_ticks time, uint32_t pulses)
{
    oscillator *node = &self->node;
    node_outcome outcome = oscillator_wake(node, time - self->set_back, NULL);
    outcome = outcome_then(outcome, oscillator_hear(node, time - self->set_back, pulses, NULL));
    outcome = outcome_then(outcome, oscillator_settle(node, NULL));
    const uint64_t deed = (uint64_t)(time + node->view.phase) + outcome.actions + outcome.alarms;
    self->digest = pco_random_bits(self->digest, deed);
    if (self->history != NULL) {
        watch_words(self);
    }
    const pco_ticks by = REBASE * PCO_PERIOD;
    if (self->words != NULL && node->view.now >= 4 * by) {
        oscillator_rebase(node, by);
        self->set_back += by;
        for (uint32_t i = 0; i < self->words->len; i++) {
            pco_ticks *word = (pco_ticks *)node->state + g_array_index(self->words, uint32_t, i);
            *word = ticks_rebased(*word, by);
        }
    }
}

static void hear_at(trial *self, pco_ticks time)
{
    for (uint32_t wakes = 0; wakes < MOST_WAKES_A_PULSE; wakes++) {
        const pco_ticks deadline = oscillator_deadline(&self->node);
        if (deadline >= time - self->set_back) {
            break;
        }
        take_instant(self, deadline + self->set_back, 0);
    }
    take_instant(self, time, 1);
}

/* Each period brings no pulses, few or too many, in a burst or spread out. */
static uint64_t run_trial(const oscillator *model, word_history *history, const GArray *words)
{
    const oscillator_options options = {.rate_limit_ppb = model->options->rate_limit_ppb};
    trial self = {*model, (model->rule->state_size + 7) / 8, history, words, 0, 0};
    const uint32_t capacity = model->view.record.capacity;
    g_autofree pco_ticks *memory = g_new0(pco_ticks, self.size + capacity);
    self.node.options = &options;
    self.node.state = memory;
    self.node.view.record.times = memory + self.size;
    oscillator_start(&self.node, 0);
    for (uint32_t period = 0; period < TRIAL; period++) {
        const uint64_t bits = pco_random_bits(0, period);
        const uint32_t pulses = (uint32_t)(bits >> 48U) % (MIN(capacity, MOST_PULSES_A_PERIOD) + 1);
        const pco_ticks length = PCO_PERIOD >> ((bits >> 40U) % 12);
        const pco_ticks first =
            period * PCO_PERIOD + pco_wrap((pco_ticks)bits) % (PCO_PERIOD - length + 1);
        for (uint32_t i = 0; i < pulses; i++) {
            hear_at(&self, first + length / pulses * i + 1);
        }
    }
    return self.digest;
}

bool clock_words_find(const oscillator *model, GArray *words)
{
    const uint32_t size = (model->rule->state_size + 7) / 8;
    g_autofree word_history *history = g_new0(word_history, size);
    const uint64_t digest = run_trial(model, history, NULL);
    for (uint32_t i = 0; i < size; i++) {
        if (history[i].was_near && !history[i].was_far) {
            g_array_append_val(words, i);
        }
    }
    return run_trial(model, NULL, words) == digest;
}
