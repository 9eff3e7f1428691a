#include "sim/sim_node.h"

#include "sim/adversary.h"

#include <string.h>

static const sim_profile *profile_of(const simulator *run, uint32_t node)
{
    return &run->profiles[run->plan->profile_of[node]];
}

static void trace(simulator *run, uint32_t node, pco_event event)
{
    event.time = run->now;
    event.node = node;
    event_buffer_add(&run->trace, &event);
}

static void send_pulse(simulator *run, uint32_t node)
{
    const uint32_t *first_link = run->plan->network->first_link;
    run->nodes[node].sent++;
    run->senders.nodes[run->senders.count++] = node;
    run->work += first_link[node + 1] - first_link[node];
}

static void publish_phase(simulator *run, uint32_t node)
{
    const oscillator *core = &run->nodes[node].node;
    const pco_ticks phase = core->view.phase + core->overshoot;
    sim_node_publish(run, node, pco_wrap(phase - core->view.now - run->clocks[node].start));
}

static void trace_alarm(simulator *run, uint32_t node, pco_ticks phase, const char *reason)
{
    trace(run, node,
          (pco_event){
              .source = PCO_SOURCE_ALARM, .phase_before = phase, .phase = phase, .reason = reason});
}

static void trace_step(simulator *run, uint32_t node, const node_step *step)
{
    const pco_reaction *reaction = &step->reaction;
    const pco_event event = {.phase_before = step->phase_before,
                             .phase = reaction->phase,
                             .reason = reaction->reason,
                             .is_top = step->kind == STEP_TOP};
    pco_event firing = event;
    if (step->kind == STEP_PULSE) {
        pco_event answer = event;
        answer.source = (reaction->actions & PCO_IGNORE) != 0 ? PCO_SOURCE_IGNORE : PCO_SOURCE_JUMP;
        answer.tally_count = step->tally_count;
        memcpy(answer.tallies, step->tallies, step->tally_count * sizeof *step->tallies);
        trace(run, node, answer);
        firing.phase_before = reaction->phase;
    }
    if (step->is_detected) {
        trace_alarm(run, node, reaction->phase, "more pulses than the in-degree in half a period");
    }
    const bool sends = (reaction->actions & PCO_SEND) != 0;
    if (sends || firing.phase != firing.phase_before) {
        firing.source = sends ? PCO_SOURCE_FIRE : PCO_SOURCE_MOVE;
        trace(run, node, firing);
    }
    if ((reaction->actions & PCO_ALARM) != 0) {
        trace_alarm(run, node, reaction->phase, reaction->reason);
    }
}

static void note_silent_step(simulator *run, uint32_t node, step_kind kind)
{
    if (event_rate_is_runaway(&run->rates[node].wakes, run->now)) {
        const marked_rule *rule = &profile_of(run, node)->response;
        runaway_blame(&run->runaway, node, rule->inner, "rule", rule->inner->name,
                      kind == STEP_TIMER ? "next_timer" : "top");
    }
}

static void on_step(void *context, const oscillator *core, const node_step *step)
{
    simulator *run = context;
    const sim_node *self = (const sim_node *)((const char *)core - offsetof(sim_node, node));
    const uint32_t node = (uint32_t)(self - run->nodes);
    sim_node_touch(run, node);
    if (run->trace.sources != 0) {
        trace_step(run, node, step);
    }
    const bool sends = (step->reaction.actions & PCO_SEND) != 0;
    if (sends) {
        run->result.pulses++;
        runaway_note_send(&run->runaway, &run->rates[node].sends, run->now);
        send_pulse(run, node);
    }
    if (step->kind == STEP_TIMER || (step->kind == STEP_TOP && !sends && run->is_waking)) {
        note_silent_step(run, node, step->kind);
    }
    if (step->kind == STEP_TOP) {
        meter_beat(&run->measures, node, run->now, profile_of(run, node)->period);
    }
}

node_observer sim_node_observer(simulator *run)
{
    return (node_observer){on_step, run,
                           event_buffer_wants(&run->trace, PCO_SOURCE_JUMP) ||
                               event_buffer_wants(&run->trace, PCO_SOURCE_IGNORE)};
}

/* After a call of the oscillator. */
static void take_outcome(simulator *run, uint32_t node, node_outcome outcome)
{
    run->result.deliveries += outcome.heard;
    run->result.alarms += outcome.alarms;
    if (outcome.heard > 0) {
        sim_node_touch(run, node);
        /* A timer that each of many pulses sets is no runaway. */
        if (run->nodes[node].node.timer != PCO_NEVER) {
            run->rates[node].wakes.count = 0;
        }
    }
    publish_phase(run, node);
}

void sim_node_set_deadline(simulator *run, uint32_t node)
{
    const sim_node *self = &run->nodes[node];
    pco_ticks deadline = self->next_change;
    if (self->role == NODE_LEGITIMATE) {
        const pco_ticks own = clock_reaches(&run->clocks[node], oscillator_deadline(&self->node));
        deadline = MIN(deadline, own);
    }
    if (run->attackers != NULL) {
        const pco_ticks attack = adversary_deadline(run->attackers, node);
        deadline = MIN(deadline, attack);
    }
    run->deadlines[node] = deadline;
}

static pco_ticks next_change(const node_draws *draws, pco_ticks now)
{
    const pco_ticks times[] = {draws->join, draws->crash, draws->restart, draws->turn};
    pco_ticks next = PCO_NEVER;
    for (uint32_t i = 0; i < PCO_COUNT(times); i++) {
        next = times[i] > now ? MIN(next, times[i]) : next;
    }
    return next;
}

void sim_node_reset(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    *self = (sim_node){.node = self->node,
                       .offset = PCO_NO_PHASE,
                       .next_change = next_change(&run->draws[node], run->now),
                       .role = NODE_DOWN};
    run->deadlines[node] = self->next_change;
    run->rates[node] = (node_rates){0};
}

static bool is_plain(const simulator *run, uint32_t node)
{
    const node_draws *draws = &run->draws[node];
    const bool keeps_role =
        draws->join == 0 && draws->crash == PCO_NEVER && draws->turn == PCO_NEVER;
    return keeps_role && draws->drift_ppb == 0 && oscillator_is_plain(&run->nodes[node].node) &&
           !run->observer.wants_every_pulse && !event_buffer_wants(&run->trace, PCO_SOURCE_ALARM);
}

static void start(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    const node_draws *draws = &run->draws[node];
    const random_key key = random_key_for(run->plan->info.seed, run->run, PURPOSE_RULE);
    self->node.view.random_key = random_at(key, node, run->now >= draws->restart).first;
    oscillator_start(&self->node, draws->phase);
    run->clocks[node] = (local_clock){.start = run->now, .drift_ppb = draws->drift_ppb};
    meter_start(&run->measures, node, run->clocks[node], profile_of(run, node)->period);
    self->is_plain = is_plain(run, node);
    trace(run, node,
          (pco_event){
              .source = PCO_SOURCE_START, .phase_before = PCO_NO_PHASE, .phase = draws->phase});
}

static void stop(simulator *run, uint32_t node, const char *reason)
{
    sim_node *self = &run->nodes[node];
    self->offset = PCO_NO_PHASE;
    meter_stop(&run->measures, node, run->now);
    trace(run, node,
          (pco_event){.source = PCO_SOURCE_STOP,
                      .phase_before = sim_node_phase(run, node),
                      .phase = PCO_NO_PHASE,
                      .reason = reason});
}

static void change_role(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    const node_draws *draws = &run->draws[node];
    const node_role if_up = run->now >= draws->turn ? NODE_ATTACKING : NODE_LEGITIMATE;
    const node_role role = node_is_up(draws, run->now) ? if_up : NODE_DOWN;
    const bool crashes = self->next_change == draws->crash;
    const bool is_new_life = role != self->role || crashes;
    if (is_new_life && self->role == NODE_LEGITIMATE) {
        stop(run, node, crashes ? "crashed" : "turned attacker");
    }
    if (is_new_life && role == NODE_LEGITIMATE) {
        start(run, node);
    }
    if (role != self->role) {
        sim_node_touch(run, node);
        if (run->attackers != NULL) {
            adversary_note_role(run->attackers, node);
        }
    }
    self->role = role;
    self->next_change = next_change(draws, run->now);
}

void simulator_wake(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    if (run->is_stopped) {
        run->deadlines[node] = PCO_NEVER;
        return;
    }
    if (self->next_change <= run->now) {
        change_role(run, node);
    }
    if (self->role == NODE_LEGITIMATE) {
        const pco_ticks now = sim_node_clock(run, node, run->now);
        run->is_waking = true;
        take_outcome(run, node, oscillator_wake(&self->node, now, &run->observer));
        run->is_waking = false;
    }
    if (run->attackers != NULL && adversary_wake(run->attackers, node)) {
        run->result.attack_pulses++;
        send_pulse(run, node);
        trace(run, node,
              (pco_event){.source = PCO_SOURCE_ATTACK,
                          .phase_before = PCO_NO_PHASE,
                          .phase = PCO_NO_PHASE});
    }
    sim_node_set_deadline(run, node);
}

void sim_node_hear(simulator *run, uint32_t node, uint32_t pulses, bool is_legitimate)
{
    sim_node *self = &run->nodes[node];
    if (self->role == NODE_ATTACKING && is_legitimate) {
        adversary_hear(run->attackers, node);
    }
    if (self->role == NODE_LEGITIMATE) {
        const pco_ticks now = sim_node_clock(run, node, run->now);
        take_outcome(run, node, oscillator_hear(&self->node, now, pulses, &run->observer));
        sim_node_set_deadline(run, node);
    }
}

void sim_node_settle(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    if (self->role == NODE_LEGITIMATE && self->node.rule->settle != NULL) {
        take_outcome(run, node, oscillator_settle(&self->node, &run->observer));
        sim_node_reschedule(run, node);
    }
}
