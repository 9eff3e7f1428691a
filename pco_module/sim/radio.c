/* A node's radio: when its frames leave, when it sleeps, and the current that it draws. */
#include "node/stagger.h"
#include "sim/sim_node.h"

#include <math.h>

static const node_profile *settings_of(const simulator *run, uint32_t node)
{
    return &run->plan->profiles[run->plan->profile_of[node]];
}

/* The ticks from `from` up to `until` that lie in the verdict's window. */
static pco_ticks in_window(const simulator *run, pco_ticks from, pco_ticks until)
{
    const pco_plan_info *info = &run->plan->info;
    const pco_ticks first = MAX(from, MAX(info->duration - info->window, 0));
    return MAX(MIN(until, info->duration) - first, 0);
}

static void account_until(simulator *run, uint32_t node, pco_ticks time)
{
    node_radio *radio = &run->radios[node];
    const pco_ticks span = radio->is_legitimate ? in_window(run, radio->counted_until, time) : 0;
    radio->counted_until = time;
    radio->up += span;
    radio->duty_cycled += radio->is_duty_cycled ? span : 0;
}

void radio_change_role(simulator *run, uint32_t node, node_role role)
{
    node_radio *radio = &run->radios[node];
    account_until(run, node, run->now);
    radio->is_legitimate = role == NODE_LEGITIMATE;
    radio->is_duty_cycled = false;
    radio->sends_at = PCO_NEVER;
    if (run->medium.schedules != NULL) {
        channel_set_window(&run->medium, node, run->now, (listening_window){0});
    }
}

void radio_follow_oscillator(simulator *run, uint32_t node)
{
    const oscillator *core = &run->nodes[node].node;
    node_radio *radio = &run->radios[node];
    if (!core->is_duty_cycled && !radio->is_duty_cycled) {
        return;
    }
    account_until(run, node, run->now);
    radio->is_duty_cycled = core->is_duty_cycled;
    const pco_ticks phase = oscillator_phase_at(core, sim_node_clock(run, node, run->now));
    const listening_window window = {run->now - phase + oscillator_window_start(core->options),
                                     core->is_duty_cycled ? core->options->listen : 0};
    channel_set_window(&run->medium, node, run->now, window);
}

static bool transmit(simulator *run, uint32_t node, pco_ticks late)
{
    const radio_settings *settings = &run->plan->radio;
    node_radio *radio = &run->radios[node];
    if (run->medium.frames[node].start == run->now) {
        return false;
    }
    const sent_frame frame = {run->now, stagger_hold(settings->stagger, late),
                              radio->is_legitimate};
    channel_send(&run->medium, node, frame, settings_of(run, node)->options.deaf);
    radio->sending +=
        radio->is_legitimate ? in_window(run, run->now, run->now + settings->airtime) : 0;
    return true;
}

/* An attacker has no oscillator to draw with, and a perfect clock. */
static pco_ticks attackers_draw(simulator *run, uint32_t node, const pco_distribution *distribution)
{
    const random_key key = random_key_for(run->plan->info.seed, run->run, PURPOSE_STAGGER);
    return random_value(distribution, random_at(key, node, run->radios[node].attacker_draws++));
}

/* A time to send from `from` on, within the stagger; PCO_NEVER if none is left. */
static pco_ticks draw_send_time(simulator *run, uint32_t node, pco_ticks from)
{
    const pco_ticks until = run->radios[node].fired_at + run->plan->radio.stagger;
    if (!run->radios[node].is_legitimate) {
        const pco_distribution rest = {PCO_SHAPE_UNIFORM, from, until};
        return from < until ? attackers_draw(run, node, &rest) : PCO_NEVER;
    }
    const pco_ticks count =
        stagger_draw(&run->nodes[node].node, ++run->radios[node].attempts,
                     sim_node_clock(run, node, from), sim_node_clock(run, node, until));
    return MAX(clock_reaches(&run->clocks[node], count), from);
}

/* The radio senses the carrier a turnaround before the frame's time, and not before `from`. */
static void plan_attempt(simulator *run, uint32_t node, pco_ticks from)
{
    const pco_ticks turnaround = run->plan->radio.turnaround;
    const pco_ticks start = draw_send_time(run, node, from + turnaround);
    run->radios[node].sends_at = start == PCO_NEVER ? start : start - turnaround;
}

/* A pulse that a rule sends between two counts leaves at the next. */
static pco_ticks next_count(const simulator *run, uint32_t node)
{
    const oscillator *core = &run->nodes[node].node;
    if (!run->radios[node].is_legitimate || !core->is_between_counts) {
        return run->now;
    }
    const pco_ticks count = oscillator_count_after(core, sim_node_clock(run, node, run->now));
    return clock_reaches(&run->clocks[node], count);
}

bool radio_request(simulator *run, uint32_t node)
{
    const node_profile *profile = settings_of(run, node);
    node_radio *radio = &run->radios[node];
    if (!radio->is_legitimate && profile->lies) {
        return transmit(run, node, attackers_draw(run, node, &profile->claimed_lateness));
    }
    /* Only one frame can wait. A second one leaves at once, or is dropped between two counts. */
    if (radio->sends_at != PCO_NEVER) {
        return next_count(run, node) == run->now && transmit(run, node, 0);
    }
    radio->fired_at = run->now;
    radio->attempts = 0;
    radio->has_sensed = !run->plan->radio.senses_carrier;
    plan_attempt(run, node, run->now);
    if (radio->sends_at == PCO_NEVER) {
        radio->sends_at = next_count(run, node);
    }
    return radio_wake(run, node);
}

bool radio_wake(simulator *run, uint32_t node)
{
    node_radio *radio = &run->radios[node];
    if (radio->sends_at > run->now) {
        return false;
    }
    if (!radio->has_sensed) {
        const pco_ticks clear_at = air_busy_until(&run->medium.air[node], run->now);
        if (clear_at > run->now) {
            plan_attempt(run, node, clear_at);
            return false;
        }
        radio->has_sensed = true;
        radio->sends_at = run->now + run->plan->radio.turnaround;
        channel_deafen(&run->medium, node, run->now, radio->sends_at);
        return radio_wake(run, node);
    }
    radio->sends_at = PCO_NEVER;
    return transmit(run, node, run->now - radio->fired_at);
}

/* How radios spent their time in the window, in any one unit. */
typedef struct {
    double up;
    double listening;
    double sending;
} radio_use;

static radio_use use_of(simulator *run, uint32_t node)
{
    const node_radio *radio = &run->radios[node];
    account_until(run, node, run->plan->info.duration);
    const double asleep = (double)radio->duty_cycled *
                          pco_to_periods(PCO_PERIOD - settings_of(run, node)->options.listen);
    const double sent = (double)MIN(radio->sending, radio->up);
    return (radio_use){(double)radio->up, fmax((double)radio->up - asleep - sent, 0), sent};
}

static double current_of(const radio_settings *settings, radio_use use)
{
    const double asleep = use.up - use.listening - use.sending;
    return use.listening / use.up * settings->current_rx +
           use.sending / use.up * settings->current_tx + asleep / use.up * settings->current_sleep;
}

void radio_finish(simulator *run)
{
    static const radio_use ALWAYS_ON = {1, 1, 0};
    /* Like the other measures, these have no value without a node in the window. */
    if (isnan(run->result.peak_arc)) {
        return;
    }
    pco_node_result *each = run->measures.watchers.per_node;
    const uint32_t nodes = run->plan->info.nodes;
    radio_use all = run->radios == NULL ? ALWAYS_ON : (radio_use){0};
    for (uint32_t node = 0; run->radios != NULL && node < nodes; node++) {
        const radio_use use = use_of(run, node);
        all =
            (radio_use){all.up + use.up, all.listening + use.listening, all.sending + use.sending};
    }
    if (all.up > 0) {
        run->result.duty_cycle = (all.listening + all.sending) / all.up;
        run->result.current_ma = current_of(&run->plan->radio, all);
    }
    for (uint32_t node = 0; each != NULL && node < nodes; node++) {
        const radio_use use = run->radios == NULL ? ALWAYS_ON : use_of(run, node);
        if (each[node].is_legitimate && use.up > 0) {
            each[node].current_ma = current_of(&run->plan->radio, use);
        }
    }
}
