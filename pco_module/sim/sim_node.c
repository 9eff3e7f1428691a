#include "sim/sim_node.h"

#include "sim/adversary.h"

static const node_profile *profile_of(const simulator *run, uint32_t node)
{
    return &run->plan->profiles[run->plan->profile_of[node]];
}

static pco_ticks period_of(const simulator *run, uint32_t node)
{
    return run->behaviours[run->plan->profile_of[node]].period;
}

static void trace(simulator *run, uint32_t node, pco_event event)
{
    event.time = run->now;
    event.node = node;
    journal_add(&run->log, &event);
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
    const pco_view *view = &run->nodes[node].node.view;
    sim_node_publish(run, node, pco_wrap(view->phase - view->now - run->clocks[node].start));
}

static void raise_alarm(simulator *run, uint32_t node, const char *reason)
{
    const pco_ticks phase = run->nodes[node].node.view.phase;
    run->result.alarms++;
    trace(run, node,
          (pco_event){
              .source = PCO_SOURCE_ALARM, .phase_before = phase, .phase = phase, .reason = reason});
}

/* Carries out what a rule asked for in a step that took the phase from `before`. */
static inline void carry_out(simulator *run, uint32_t node, pco_ticks before, pco_reaction reaction,
                             bool is_top)
{
    const bool sends = (reaction.actions & PCO_SEND) != 0;
    if (sends) {
        run->result.pulses++;
        send_pulse(run, node);
    }
    if (run->log.sources != 0 && (sends || reaction.phase != before)) {
        trace(run, node,
              (pco_event){.source = sends ? PCO_SOURCE_FIRE : PCO_SOURCE_MOVE,
                          .phase_before = before,
                          .phase = reaction.phase,
                          .reason = reaction.reason,
                          .is_top = is_top});
    }
    if ((reaction.actions & PCO_ALARM) != 0) {
        raise_alarm(run, node, reaction.reason);
    }
}

static void top_if_due(simulator *run, uint32_t node)
{
    oscillator *self = &run->nodes[node].node;
    if (oscillator_top_is_due(self)) {
        carry_out(run, node, PCO_PERIOD, oscillator_top(self), true);
        if (run->now >= run->measures.intervals.window_start) {
            intervals_top(&run->measures.intervals, node, run->now, period_of(run, node));
        }
    }
}

static void react(simulator *run, uint32_t node, pco_reaction reaction, bool detected)
{
    if (detected) {
        raise_alarm(run, node, "more pulses than the in-degree in half a period");
    }
    carry_out(run, node, reaction.phase, reaction, false);
    top_if_due(run, node);
}

void sim_node_take_reaction(simulator *run, uint32_t node, const pco_reaction *reaction)
{
    oscillator *self = &run->nodes[node].node;
    const pco_reaction applied = oscillator_apply(self, reaction);
    oscillator_record(self);
    react(run, node, applied, false);
}

static void set_deadline(simulator *run, uint32_t node)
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

void sim_node_reschedule(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    set_deadline(run, node);
    if (!self->is_rescheduled) {
        self->is_rescheduled = true;
        run->rescheduled.nodes[run->rescheduled.count++] = node;
    }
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
}

static bool traces_pulses(const simulator *run)
{
    return journal_wants(&run->log, PCO_SOURCE_JUMP) || journal_wants(&run->log, PCO_SOURCE_IGNORE);
}

static bool is_plain(const simulator *run, uint32_t node)
{
    const node_draws *draws = &run->draws[node];
    const node_profile *profile = profile_of(run, node);
    const pco_rule *rule = run->nodes[node].node.rule;
    const bool keeps_role =
        draws->join == 0 && draws->crash == PCO_NEVER && draws->turn == PCO_NEVER;
    return keeps_role && draws->drift_ppb == 0 && profile->deaf == 0 && profile->width == 0 &&
           rule->next_timer == NULL && rule->settle == NULL && !traces_pulses(run) &&
           !journal_wants(&run->log, PCO_SOURCE_ALARM);
}

static void start(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    const node_draws *draws = &run->draws[node];
    const random_key key = random_key_for(run->plan->info.seed, run->run, PURPOSE_RULE);
    self->node.view.random_key = random_at(key, node, run->now >= draws->restart).first;
    oscillator_start(&self->node, draws->phase);
    run->clocks[node] = (local_clock){run->now, draws->drift_ppb};
    meter_start(&run->measures, node, run->clocks[node], period_of(run, node));
    self->is_plain = is_plain(run, node);
    trace(run, node,
          (pco_event){
              .source = PCO_SOURCE_START, .phase_before = PCO_NO_PHASE, .phase = draws->phase});
}

static void stop(simulator *run, uint32_t node, const char *reason)
{
    sim_node *self = &run->nodes[node];
    oscillator_advance(&self->node, clock_read(&run->clocks[node], run->now));
    self->offset = PCO_NO_PHASE;
    phase_table_note(&run->measures.phases, node, PCO_NO_PHASE);
    trace(run, node,
          (pco_event){.source = PCO_SOURCE_STOP,
                      .phase_before = self->node.view.phase,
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
    if (self->next_change <= run->now) {
        change_role(run, node);
    }
    if (self->role == NODE_LEGITIMATE) {
        oscillator_advance(&self->node, clock_read(&run->clocks[node], run->now));
        if (oscillator_timer_is_due(&self->node) || oscillator_top_is_due(&self->node)) {
            sim_node_touch(run, node);
        }
        if (oscillator_timer_is_due(&self->node)) {
            const pco_ticks before = self->node.view.phase;
            carry_out(run, node, before, oscillator_timer(&self->node), false);
        }
        top_if_due(run, node);
        publish_phase(run, node);
    }
    if (run->attackers != NULL && adversary_wake(run->attackers, node)) {
        run->result.attack_pulses++;
        send_pulse(run, node);
        trace(run, node,
              (pco_event){.source = PCO_SOURCE_ATTACK,
                          .phase_before = PCO_NO_PHASE,
                          .phase = PCO_NO_PHASE});
    }
    set_deadline(run, node);
}

/* The radio is deaf after it sends, and merges a pulse into one that it took just before. */
static bool radio_drops(const oscillator *self, const node_profile *profile)
{
    const pco_ticks now = self->view.now;
    return self->last_sent > now - profile->deaf ||
           pco_record_newest(&self->view.record, 1) > now - profile->width;
}

static void hear_one(simulator *run, uint32_t node)
{
    oscillator *self = &run->nodes[node].node;
    const bool is_traced = traces_pulses(run);
    pco_event event = {.phase_before = self->view.phase};
    if (is_traced && self->rule->tally != NULL) {
        const uint32_t count = self->rule->tally(self->state, &self->view, event.tallies);
        event.tally_count = MIN(count, PCO_MAX_TALLIES);
    }
    const bool detected = oscillator_detects(self);
    const pco_reaction reaction = oscillator_answer(self);
    oscillator_record(self);
    run->result.deliveries++;
    if (is_traced) {
        event.source = (reaction.actions & PCO_IGNORE) != 0 ? PCO_SOURCE_IGNORE : PCO_SOURCE_JUMP;
        event.phase = reaction.phase;
        event.reason = reaction.reason;
        trace(run, node, event);
    }
    react(run, node, reaction, detected);
    sim_node_touch(run, node);
}

void sim_node_hear_in_full(simulator *run, uint32_t node, uint32_t pulses, bool is_legitimate)
{
    sim_node *self = &run->nodes[node];
    if (self->role == NODE_ATTACKING && is_legitimate) {
        adversary_hear(run->attackers, node);
    }
    if (self->role != NODE_LEGITIMATE) {
        return;
    }
    oscillator_advance(&self->node, clock_read(&run->clocks[node], run->now));
    for (; pulses > 0 && !radio_drops(&self->node, profile_of(run, node)); pulses--) {
        hear_one(run, node);
    }
    publish_phase(run, node);
    set_deadline(run, node);
}

void sim_node_settle(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    if (self->role == NODE_LEGITIMATE && self->node.rule->settle != NULL) {
        const pco_ticks before = self->node.view.phase;
        carry_out(run, node, before, oscillator_settle(&self->node), false);
        publish_phase(run, node);
        sim_node_reschedule(run, node);
    }
}
