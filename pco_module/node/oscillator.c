#include "node/oscillator.h"

enum { CALM_CYCLES_BEFORE_SLEEP = 3, TRUST_BEFORE_SLEEP = 8, WATCH_ONE_IN = 128 };

static int64_t clamp(int64_t value, int64_t least, int64_t most)
{
    if (value < least) {
        return least;
    }
    return value > most ? most : value;
}

void oscillator_start(oscillator *node, pco_ticks phase)
{
    *node = (oscillator){.view = node->view,
                         .rule = node->rule,
                         .state = node->state,
                         .options = node->options,
                         .timer = PCO_NEVER,
                         .last_sent = PCO_LONG_AGO,
                         .last_top = -phase};
    pco_record *record = &node->view.record;
    for (uint32_t entry = 0; entry < record->capacity; entry++) {
        record->times[entry] = PCO_LONG_AGO;
    }
    record->next = 0;
    uint8_t *state = node->state;
    for (uint32_t byte = 0; byte < NODE_RULE(node)->state_size; byte++) {
        state[byte] = 0;
    }
    node->view.now = 0;
    node->view.phase = phase;
    if (NODE_RULE(node)->start != NULL) {
        NODE_RULE(node)->start(node->state, &node->view);
    }
    oscillator_move(node, phase, false);
}

void oscillator_rebase(oscillator *node, pco_ticks by)
{
    const pco_record *record = &node->view.record;
    for (uint32_t entry = 0; entry < record->capacity; entry++) {
        record->times[entry] = ticks_rebased(record->times[entry], by);
    }
    node->view.now -= by;
    node->timer = ticks_rebased(node->timer, by);
    node->last_sent = ticks_rebased(node->last_sent, by);
    node->last_top -= by;
    node->clock.start -= by;
    node->clock.reading -= by;
}

bool oscillator_is_plain(const oscillator *node)
{
    const oscillator_options *options = NODE_OPTIONS(node);
    const pco_rule *rule = NODE_RULE(node);
    return (options->deaf | options->width | options->count_length | options->compensation |
            options->listen) == 0 &&
           !oscillator_controls_rate(node) && rule->next_timer == NULL && rule->settle == NULL;
}

bool oscillator_listens(const oscillator *node, pco_ticks now, pco_ticks *changes_at)
{
    const oscillator_options *options = NODE_OPTIONS(node);
    if (options->listen == 0 || !node->is_duty_cycled) {
        *changes_at = PCO_NEVER;
        return true;
    }
    const pco_ticks since_opening =
        pco_wrap(oscillator_phase_at(node, now) - oscillator_window_start(options));
    const bool listens = since_opening < options->listen;
    const pco_ticks left = (listens ? options->listen : PCO_PERIOD) - since_opening;
    *changes_at = oscillator_crystal_time(node, oscillator_own_time(node, now) + left);
    return listens;
}

static bool skips_send(const oscillator *node)
{
    const pco_fraction chance = NODE_OPTIONS(node)->skip_chance;
    return chance != 0 && oscillator_draw(node, 0) < chance;
}

/* Applies a reaction, and notes in `step` what took effect. It copies field by field, because one
 * wide load of the fields that the rule has just stored would stall the processor. */
NODE_INLINE void apply(oscillator *node, node_step *step, pco_ticks phase,
                       const pco_reaction *reaction, bool is_plain)
{
    uint32_t actions = reaction->actions;
    if ((actions & PCO_SEND) != 0) {
        node->firings++;
        if (node->last_sent == node->view.now || skips_send(node)) {
            actions &= ~(uint32_t)PCO_SEND;
        } else {
            node->last_sent = node->view.now;
        }
    }
    step->phase_before = node->view.phase;
    step->reaction.phase = clamp(phase, 0, PCO_PERIOD);
    step->reaction.reason = reaction->reason;
    step->reaction.actions = actions;
    oscillator_move(node, step->reaction.phase, is_plain);
}

NODE_INLINE node_outcome report(const oscillator *node, const node_step *step,
                                const node_observer *observer)
{
    const uint32_t actions = step->reaction.actions;
    if (observer != NULL) {
        observer->on_step(observer->context, node, step);
    }
    return (node_outcome){.actions = actions & PCO_SEND, .alarms = (actions & PCO_ALARM) != 0};
}

/* Takes a step other than a pulse. The node goes to `phase`, and not to the reaction's phase. */
NODE_INLINE node_outcome take_step(oscillator *node, step_kind kind, pco_ticks phase,
                                   const pco_reaction *reaction, const node_observer *observer,
                                   bool is_plain)
{
    node_step step;
    step.kind = kind;
    step.is_detected = false;
    apply(node, &step, phase, reaction, is_plain);
    return report(node, &step, observer);
}

/* Adds to a new cycle's phase the time by which the node fired late, so that none is lost. */
static pco_ticks with_overshoot(const oscillator *node, pco_ticks phase)
{
    return phase >= PCO_PERIOD ? phase : clamp(phase + node->overshoot, 0, PCO_PERIOD - 1);
}

/* Steers the clock. A cycle shorter than the rule's period means that pulses advanced the node by
 * the difference, so the clock speeds up by a share of it; a longer cycle slows it down. */
static void control_rate(oscillator *node, pco_ticks now, pco_ticks cycle)
{
    const pco_rule *rule = NODE_RULE(node);
    const oscillator_options *options = NODE_OPTIONS(node);
    int64_t rate = node->clock.drift_ppb;
    if (rule->rate != NULL) {
        rate = rule->rate(node->state, &node->view);
    } else {
        const pco_ticks period =
            rule->period == NULL ? PCO_PERIOD : rule->period(node->view.settings);
        const pco_ticks jump = pco_wrap_signed(period - cycle);
        const pco_ticks share = pco_scale_up(options->rate_gain, jump < 0 ? -jump : jump);
        /* share * 10^9 / T to the nearest, in two shifts so that the product fits. */
        const int64_t change = ((share >> 8) * BILLION + (INT64_C(1) << 31)) >> 32;
        rate += jump < 0 ? -change : change;
    }
    rate = clamp(rate, -options->rate_limit_ppb, options->rate_limit_ppb);
    if (rate != node->clock.drift_ppb) {
        clock_set_drift(&node->clock, oscillator_count_before(node, now), rate);
    }
}

/* A synchronized neighbour's pulse is held until the phase `air_until`, where the error is 0. */
void oscillator_note_for_sleep(oscillator *node)
{
    const oscillator_options *options = NODE_OPTIONS(node);
    const pco_ticks margin = (options->listen - (options->air_until - options->air_from)) / 2;
    const pco_ticks error = pco_wrap_signed(node->view.phase - options->air_until);
    const bool is_in_window = error >= -margin && error <= margin;
    node->pulses_in_window += is_in_window;
    node->stray_pulses += !is_in_window;
}

/* Stray pulses may be an attacker's, who must not be able to keep the radio on. So a node also
 * sleeps once the pulses in its window have long outnumbered them. But they may be those of a group
 * that keeps another time, so such a node listens through a whole cycle now and then. */
static void decide_sleep(oscillator *node)
{
    const uint32_t heard = node->pulses_in_window;
    const bool is_good =
        node->is_duty_cycled ? 2 * heard >= node->usual_pulses : heard > node->stray_pulses;
    node->trust = (uint8_t)clamp(node->trust + (is_good ? 1 : -2), 0, TRUST_BEFORE_SLEEP);
    if (node->is_duty_cycled) {
        const bool watches = node->is_wary && oscillator_draw(node, UINT32_MAX) % WATCH_ONE_IN == 0;
        node->is_duty_cycled = is_good && !watches;
    } else {
        node->calm_cycles =
            is_good && node->stray_pulses == 0 ? (uint8_t)(node->calm_cycles + 1) : 0;
        const bool is_calm = node->calm_cycles == CALM_CYCLES_BEFORE_SLEEP;
        node->is_wary = !is_calm && (node->is_wary || node->stray_pulses > 0);
        node->is_duty_cycled = is_calm || node->trust == TRUST_BEFORE_SLEEP;
        node->usual_pulses = heard;
    }
    node->calm_cycles = node->is_duty_cycled ? 0 : node->calm_cycles;
    node->pulses_in_window = node->stray_pulses = 0;
}

NODE_INLINE node_outcome take_top_as(oscillator *node, pco_ticks now, const node_observer *observer,
                                     bool is_plain)
{
    const pco_rule *rule = NODE_RULE(node);
    const pco_ticks reached_at = node->view.now - node->overshoot;
    const pco_reaction reaction =
        rule->top != NULL ? rule->top(node->state, &node->view) : pco_send_and_move_to(0);
    /* Without `settle`, nothing would ever release the node. */
    node->is_held = reaction.phase >= PCO_PERIOD && !is_plain && rule->settle != NULL;
    const pco_ticks chosen = reaction.phase >= PCO_PERIOD && !node->is_held ? 0 : reaction.phase;
    const pco_ticks phase = is_plain ? chosen : with_overshoot(node, chosen);
    node_outcome outcome = take_step(node, STEP_TOP, phase, &reaction, observer, is_plain);
    outcome.actions |= NODE_BEAT;
    if (!is_plain && oscillator_controls_rate(node)) {
        control_rate(node, now, reached_at - node->last_top);
    }
    if (!is_plain && NODE_OPTIONS(node)->listen != 0 &&
        reached_at - node->last_top >= PCO_HALF_PERIOD) {
        decide_sleep(node);
    }
    node->last_top = reached_at;
    return outcome;
}

static node_outcome take_top(oscillator *node, pco_ticks now, const node_observer *observer)
{
    return take_top_as(node, now, observer, false);
}

node_outcome oscillator_wake_plain(oscillator *node, pco_ticks now)
{
    oscillator_advance(node, now, true);
    return node->view.phase == PCO_PERIOD ? take_top_as(node, now, NULL, true) : (node_outcome){0};
}

static inline node_outcome then_top_if_due(oscillator *node, pco_ticks now, node_outcome outcome,
                                           const node_observer *observer)
{
    const bool is_due =
        node->view.phase == PCO_PERIOD && !node->is_held && !node->is_between_counts;
    return is_due ? outcome_then(outcome, take_top(node, now, observer)) : outcome;
}

node_outcome oscillator_wake(oscillator *node, pco_ticks now, const node_observer *observer)
{
    node_outcome outcome = {0};
    oscillator_advance(node, now, false);
    if (node->timer <= node->view.now) {
        const pco_reaction reaction = NODE_RULE(node)->timer != NULL
                                          ? NODE_RULE(node)->timer(node->state, &node->view)
                                          : pco_move_to(node->view.phase);
        outcome = take_step(node, STEP_TIMER, reaction.phase, &reaction, observer, false);
    }
    return then_top_if_due(node, now, outcome, observer);
}

static node_outcome finish_pulse(oscillator *node, pco_ticks now, node_step *step,
                                 const pco_reaction *reaction, const node_observer *observer)
{
    step->kind = STEP_PULSE;
    step->is_detected = oscillator_would_detect(node, 1);
    apply(node, step, reaction->phase, reaction, false);
    oscillator_record(node);
    node_outcome outcome = report(node, step, observer);
    outcome.heard = 1;
    outcome.alarms += step->is_detected;
    outcome.actions |= step->reaction.phase < PCO_PERIOD ? step->reaction.actions & PCO_FINAL : 0;
    return then_top_if_due(node, now, outcome, observer);
}

node_outcome oscillator_react(oscillator *node, pco_ticks now, const pco_reaction *reaction,
                              const node_observer *observer)
{
    node_step step;
    step.tally_count = 0;
    return finish_pulse(node, now, &step, reaction, observer);
}

node_outcome oscillator_hear_watched(oscillator *node, pco_ticks now, const node_observer *observer)
{
    node_step step = {0};
    if (NODE_RULE(node)->tally != NULL) {
        const uint32_t count = NODE_RULE(node)->tally(node->state, &node->view, step.tallies);
        step.tally_count = count < PCO_MAX_TALLIES ? count : PCO_MAX_TALLIES;
    }
    const pco_reaction reaction = oscillator_ask(node, false);
    return finish_pulse(node, now, &step, &reaction, observer);
}

/* The rule sees the phase at which the pulse was sent, and its jump moves the present one. */
pco_reaction oscillator_ask_compensated(oscillator *node)
{
    const pco_ticks present = node->view.phase;
    const pco_ticks phase = present + node->overshoot;
    const pco_ticks shown = pco_wrap(phase - NODE_OPTIONS(node)->compensation);
    node->view.phase = shown;
    const pco_reaction reaction = NODE_RULE(node)->pulse(node->state, &node->view);
    const pco_ticks moved = phase + clamp(reaction.phase, 0, PCO_PERIOD) - shown;
    node->view.phase = present;
    node->overshoot = moved - PCO_PERIOD;
    return (pco_reaction){moved < 0 ? moved + PCO_PERIOD : moved, reaction.reason,
                          reaction.actions & ~(uint32_t)PCO_FINAL};
}

node_outcome oscillator_hear(oscillator *node, pco_ticks now, uint32_t pulses,
                             const node_observer *observer)
{
    return oscillator_hear_as(node, now, pulses, observer, false);
}

node_outcome oscillator_settle(oscillator *node, const node_observer *observer)
{
    if (NODE_RULE(node)->settle == NULL) {
        return (node_outcome){0};
    }
    pco_reaction reaction = NODE_RULE(node)->settle(node->state, &node->view);
    reaction.actions &= ~(uint32_t)PCO_SEND;
    /* A node that waits at 2 pi for the next count has not fired yet. */
    const bool waits = node->view.phase == PCO_PERIOD && !node->is_held && node->is_between_counts;
    const pco_ticks chosen = reaction.phase >= PCO_PERIOD ? 0 : reaction.phase;
    const pco_ticks phase = waits ? reaction.phase : with_overshoot(node, chosen);
    return take_step(node, STEP_SETTLE, phase, &reaction, observer, false);
}
