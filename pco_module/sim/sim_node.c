#include "sim/sim_node.h"

#include "sim/adversary.h"

#include <math.h>

static const node_profile *profile_of(const simulator *run, uint32_t node)
{
    return &run->plan->profiles[run->plan->profile_of[node]];
}

/* The meter keeps a phase as its offset from the node's clock, which changes only at a jump. */
static inline pco_ticks node_clock_offset(const simulator *run, uint32_t node)
{
    const oscillator *core = &run->nodes[node].node;
    return pco_wrap(core->view.phase + core->overshoot - core->view.now +
                    run->extras[node].clock_base);
}

/* Tells the meter the node's rate and phase. The meter has one rate for the crystal's drift and the
 * node's steering together, rounded to 1 ppb. So that the rounding does not add up, a node that
 * steers tells it again at each beat. */
static void node_clock_publish(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    const int64_t drift = run->clocks[node].drift_ppb;
    const int64_t rate = self->node.clock.drift_ppb;
    const pco_ticks own = oscillator_own_time(&self->node, sim_node_clock(run, node, run->now));
    const int64_t both = drift + rate + llround((double)(drift * rate) / (double)BILLION);
    meter_set_clock(&run->measures, node, (local_clock){.start = run->now, .drift_ppb = both});
    run->extras[node].clock_base = own - run->now;
    self->offset = node_clock_offset(run, node);
    phase_table_note(&run->measures.phases, node, self->offset);
}

/* The node's oscillator has just started. */
static void node_clock_start(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    const local_clock clock = {run->now, draws_at(run->draws, node)->drift_ppb, 0};
    const node_extra extra = {.clock_base = -run->now, .wakes = run->extras[node].wakes};
    sparse_write(&run->clocks[node], &clock, sizeof clock);
    sparse_write(&run->extras[node], &extra, sizeof extra);
    meter_start(&run->measures, node, clock, profile_of(run, node)->period);
    if (oscillator_controls_rate(&self->node) || profile_of(run, node)->wander != 0) {
        node_clock_publish(run, node);
    } else {
        self->offset = node_clock_offset(run, node);
        phase_table_note(&run->measures.phases, node, self->offset);
    }
}

/* One step of the drift's random walk. All crystals take theirs at the multiples of the period. */
static void node_clock_take_step(simulator *run, uint32_t node)
{
    const pco_plan_info *info = &run->plan->info;
    const random_key key = random_key_for(info->seed, run->run, PURPOSE_WANDER);
    const double step = random_normal(random_at(key, node, (uint64_t)(run->now / PCO_PERIOD)));
    double *so_far = &run->extras[node].wander_ppb;
    *so_far += step * profile_of(run, node)->wander * 1000 * sqrt(info->period_seconds);
    const double drift = (double)draws_at(run->draws, node)->drift_ppb + *so_far;
    clock_set_drift(&run->clocks[node], run->now,
                    llround(CLAMP(drift, -PLAN_MAX_DRIFT_PPB, PLAN_MAX_DRIFT_PPB)));
    node_clock_publish(run, node);
}

G_ALWAYS_INLINE static inline void send_pulse(simulator *run, uint32_t node)
{
    const pco_plan *plan = run->plan;
    sim_node *self = &run->nodes[node];
    if (self->role == NODE_LEGITIMATE) {
        run->result.pulses++;
        runaway_note_send(&run->runaway, &run->sends[node], run->now);
    } else {
        run->result.attack_pulses++;
        runaway_note_send(&run->runaway, NULL, run->now);
    }
    self->sent++;
    run->senders.nodes[run->senders.count++] = node;
    run->work += plan->network->first_link[node + 1] - plan->network->first_link[node];
    if (run->radios != NULL &&
        (plan->radio.airtime | plan->radio.stagger | self->node.options->count_length) != 0) {
        node_trace_radio(run, node, PCO_SOURCE_SEND);
    }
}

G_ALWAYS_INLINE static inline void fire(simulator *run, uint32_t node)
{
    if (run->radios == NULL || radio_request(run, node)) {
        send_pulse(run, node);
    }
}

/* Blames the rule if it keeps asking to be woken. Timers for the node's very next count are all
 * counted together, however far apart a slow clock puts them. If the node sends from such a timer
 * at the rate of a storm, the rule is to blame as well, and not the network. */
static void watch_for_runaway(simulator *run, uint32_t node, step_kind kind)
{
    const oscillator *core = &run->nodes[node].node;
    node_extra *extra = &run->extras[node];
    const bool is_restless = kind == STEP_TIMER && core->timer == core->view.now + 1;
    if (event_rate_is_runaway(&extra->wakes, is_restless ? extra->wakes.since : run->now) ||
        (is_restless && core->last_sent == core->view.now &&
         run->sends[node].count > run->runaway.storm_sends)) {
        const pco_rule *rule = profile_of(run, node)->response.rule;
        runaway_blame(&run->runaway, node, rule, "rule", rule->name,
                      kind == STEP_TIMER ? "next_timer" : "top");
    }
}

G_ALWAYS_INLINE static inline void follow_step(simulator *run, uint32_t node, step_kind kind,
                                               bool sends)
{
    sim_node_touch(run, node);
    if (sends) {
        fire(run, node);
    }
    if (kind == STEP_TIMER || (kind == STEP_TOP && !sends && run->is_waking)) {
        watch_for_runaway(run, node, kind);
    }
    if (kind == STEP_TOP) {
        meter_beat(&run->measures, node, run->now, profile_of(run, node)->period);
    }
}

static void on_step(void *context, const oscillator *core, const node_step *step)
{
    simulator *run = context;
    const sim_node *self = (const sim_node *)((const char *)core - offsetof(sim_node, node));
    const uint32_t node = (uint32_t)(self - run->nodes);
    if (run->trace.sources != 0) {
        node_trace_step(run, node, step);
    }
    follow_step(run, node, step->kind, (step->reaction.actions & PCO_SEND) != 0);
}

/* A plain oscillator can only reach 2 pi when it wakes, so unless it is traced, its outcome tells
 * all that an observer would. */
G_ALWAYS_INLINE static inline node_outcome wake_oscillator(simulator *run, uint32_t node,
                                                           pco_ticks now)
{
    sim_node *self = &run->nodes[node];
    if (G_UNLIKELY(!self->has_plain_steps || run->trace.sources != 0)) {
        return oscillator_wake(&self->node, now, &run->observer);
    }
    const node_outcome outcome = oscillator_wake_plain(&self->node, now);
    if ((outcome.actions & NODE_BEAT) != 0) {
        follow_step(run, node, STEP_TOP, (outcome.actions & PCO_SEND) != 0);
    }
    return outcome;
}

node_observer sim_node_observer(simulator *run)
{
    const uint32_t of_pulses = PCO_SOURCE_BIT(PCO_SOURCE_JUMP) | PCO_SOURCE_BIT(PCO_SOURCE_IGNORE) |
                               PCO_SOURCE_BIT(PCO_SOURCE_ALARM);
    return (node_observer){on_step, run, (run->trace.sources & of_pulses) != 0};
}

/* Passes on what a call of the oscillator did. Returns whether its next beat may have moved. */
G_ALWAYS_INLINE static inline bool take_outcome(simulator *run, uint32_t node, node_outcome outcome)
{
    sim_node *self = &run->nodes[node];
    const pco_ticks offset = node_clock_offset(run, node);
    const bool has_beaten = (outcome.actions & NODE_BEAT) != 0;
    run->result.alarms += outcome.alarms;
    if (has_beaten && oscillator_controls_rate(&self->node)) {
        node_clock_publish(run, node);
    } else if (offset != self->offset) {
        sim_node_publish(run, self, node, offset);
    } else if (!has_beaten) {
        return false;
    }
    if (run->radios != NULL && self->node.options->listen != 0) {
        radio_follow_oscillator(run, node);
    }
    return true;
}

void sim_node_set_deadline(simulator *run, uint32_t node)
{
    const sim_node *self = &run->nodes[node];
    pco_ticks deadline = self->next_change;
    if (self->role == NODE_LEGITIMATE) {
        const pco_ticks own = clock_reaches(&run->clocks[node], oscillator_deadline(&self->node));
        deadline = MIN(deadline, own);
    }
    if (run->radios != NULL) {
        deadline = MIN(deadline, run->radios[node].sends_at);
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
                       .next_change = next_change(draws_at(run->draws, node), run->now),
                       .role = NODE_DOWN};
    run->deadlines[node] = self->next_change;
    run->sends[node] = (event_rate){0};
    sparse_write(&run->extras[node], &(node_extra){0}, sizeof(node_extra));
    if (run->radios != NULL) {
        run->radios[node] = (node_radio){.sends_at = PCO_NEVER};
    }
}

static bool is_plain(const simulator *run, uint32_t node)
{
    const node_draws *draws = draws_at(run->draws, node);
    const bool keeps_role =
        draws->join == 0 && draws->crash == PCO_NEVER && draws->turn == PCO_NEVER;
    return keeps_role && draws->drift_ppb == 0 && profile_of(run, node)->wander == 0 &&
           run->radios == NULL && run->nodes[node].has_plain_steps;
}

static void start_oscillator(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    const node_draws *draws = draws_at(run->draws, node);
    const random_key key = random_key_for(run->plan->info.seed, run->run, PURPOSE_RULE);
    self->node.view.random_key = random_at(key, node, run->now >= draws->restart).first;
    const pco_ticks phase = draw_phase(run->plan, run->run, node);
    oscillator_start(&self->node, phase);
    node_clock_start(run, node);
    self->has_plain_steps = oscillator_is_plain(&self->node) && !run->observer.wants_every_pulse;
    self->is_plain = is_plain(run, node);
    node_trace(
        run, node,
        (pco_event){.source = PCO_SOURCE_START, .phase_before = PCO_NO_PHASE, .phase = phase});
}

static void stop(simulator *run, uint32_t node, const char *reason)
{
    sim_node *self = &run->nodes[node];
    self->offset = PCO_NO_PHASE;
    meter_stop(&run->measures, node, run->now);
    node_trace(run, node,
               (pco_event){.source = PCO_SOURCE_STOP,
                           .phase_before = sim_node_phase(run, node),
                           .phase = PCO_NO_PHASE,
                           .reason = reason});
}

static void change_role(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    const node_draws *draws = draws_at(run->draws, node);
    const node_role if_up = run->now >= draws->turn ? NODE_ATTACKING : NODE_LEGITIMATE;
    const node_role role = node_is_up(draws, run->now) ? if_up : NODE_DOWN;
    const bool crashes = self->next_change == draws->crash;
    const bool is_new_life = role != self->role || crashes;
    if (is_new_life && self->role == NODE_LEGITIMATE) {
        stop(run, node, crashes ? "crashed" : "turned attacker");
    }
    if (is_new_life && role == NODE_LEGITIMATE) {
        start_oscillator(run, node);
    }
    if (is_new_life && role != NODE_DOWN) {
        run->measures.last_upset = run->now;
    }
    if (is_new_life && run->radios != NULL) {
        radio_change_role(run, node, role);
    }
    if (role != self->role) {
        sim_node_touch(run, node);
        if (run->attackers != NULL) {
            adversary_note_role(run->attackers, node);
        }
    }
    self->role = role;
    self->next_change = next_change(draws, run->now);
    if (role == NODE_LEGITIMATE && profile_of(run, node)->wander != 0) {
        const pco_ticks since_step = pco_wrap(run->now);
        self->next_change = MIN(self->next_change, run->now - since_step + PCO_PERIOD);
        if (since_step == 0 && !is_new_life) {
            node_clock_take_step(run, node);
        }
    }
}

__attribute__((noinline)) static void wake(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    if (run->measures.is_stopped) {
        run->deadlines[node] = PCO_NEVER;
        return;
    }
    if (self->next_change <= run->now) {
        change_role(run, node);
    }
    if (run->radios != NULL && radio_wake(run, node)) {
        send_pulse(run, node);
    }
    if (self->role == NODE_LEGITIMATE) {
        take_outcome(run, node, wake_oscillator(run, node, sim_node_clock(run, node, run->now)));
    }
    if (run->attackers != NULL && adversary_wake(run->attackers, node)) {
        node_trace_radio(run, node, PCO_SOURCE_ATTACK);
        fire(run, node);
    }
    sim_node_set_deadline(run, node);
}

G_ALWAYS_INLINE static inline void finish_plain(simulator *run, uint32_t node, node_outcome outcome)
{
    sim_node *self = &run->nodes[node];
    const pco_ticks lead = self->node.view.phase - self->node.view.now;
    run->deadlines[node] = PCO_PERIOD - lead;
    run->result.alarms += outcome.alarms;
    if (pco_wrap(lead) != self->offset) {
        sim_node_publish(run, self, node, pco_wrap(lead));
    }
}

void simulator_wake(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    run->is_waking = true;
    if (self->is_plain) {
        finish_plain(run, node, wake_oscillator(run, node, run->now));
    } else {
        wake(run, node);
    }
    run->is_waking = false;
}

/* How many of the pulses that arrive did not collide. */
static uint32_t survivors(simulator *run, uint32_t node, uint32_t pulses, bool is_legitimate)
{
    air *here = &run->medium.air[node];
    for (uint32_t lost = air_collisions(here, run->now);
         lost > 0 && run->nodes[node].role == NODE_LEGITIMATE; lost--) {
        run->result.collisions++;
        node_trace_radio(run, node, PCO_SOURCE_COLLIDE);
    }
    return air_survivors(here, pulses, is_legitimate);
}

__attribute__((noinline)) void sim_node_hear(simulator *run, uint32_t node, uint32_t pulses,
                                             bool is_legitimate)
{
    sim_node *self = &run->nodes[node];
    pulses = run->medium.air == NULL ? pulses : survivors(run, node, pulses, is_legitimate);
    if (self->role == NODE_ATTACKING && is_legitimate && pulses > 0) {
        adversary_hear(run->attackers, node);
    }
    if (self->role != NODE_LEGITIMATE || pulses == 0) {
        return;
    }
    oscillator *core = &self->node;
    const pco_ticks now = sim_node_clock(run, node, run->now);
    const pco_ticks timer = core->timer;
    const node_outcome outcome = self->has_plain_steps
                                     ? oscillator_hear_as(core, now, pulses, &run->observer, true)
                                     : oscillator_hear_as(core, now, pulses, &run->observer, false);
    if (outcome.heard == 0) {
        return;
    }
    run->result.deliveries += outcome.heard;
    sim_node_touch(run, node);
    /* A rule may set its timer at every pulse, so a pulse restarts the count of its wakes. */
    if (timer != PCO_NEVER || core->timer != PCO_NEVER) {
        run->extras[node].wakes.count = 0;
    }
    if (take_outcome(run, node, outcome) || core->timer != timer ||
        core->view.phase == PCO_PERIOD || (outcome.actions & PCO_SEND) != 0) {
        sim_node_set_deadline(run, node);
    }
}

void simulator_hear(simulator *run, uint32_t node, uint32_t pulses, bool is_legitimate)
{
    sim_node *self = &run->nodes[node];
    if (!self->is_plain) {
        sim_node_hear(run, node, pulses, is_legitimate);
        return;
    }
    run->result.deliveries += pulses;
    sim_node_touch(run, node);
    finish_plain(run, node,
                 oscillator_hear_as(&self->node, run->now, pulses, &run->observer, true));
}

void sim_node_react(simulator *run, uint32_t node, const pco_reaction *reaction)
{
    finish_plain(run, node,
                 oscillator_react(&run->nodes[node].node, run->now, reaction, &run->observer));
}

void sim_node_settle(simulator *run, uint32_t node)
{
    sim_node *self = &run->nodes[node];
    if (self->role == NODE_LEGITIMATE && self->node.rule->settle != NULL) {
        take_outcome(run, node, oscillator_settle(&self->node, &run->observer));
        sim_node_reschedule(run, node);
    }
}
