/* Runs the oscillator on a board's counter. It does what an engine does: it keeps the time, wakes
 * the node, and carries its pulses. */
#include "pco_node.h"

#include "chosen.h"

/* With these as constants, the compiler drops what the node does not use. */
static inline const pco_rule *chosen_rule(void);
static inline const void *chosen_options(void);
#define NODE_RULE(node) ((void)(node), chosen_rule())
#define NODE_OPTIONS(node) ((void)(node), (const oscillator_options *)chosen_options())

#include "node/stagger.h"

static const oscillator_options OPTIONS = {NODE_OPTION_VALUES};

static inline const void *chosen_options(void)
{
    return &OPTIONS;
}

#ifdef NODE_GATE
#include "node/gated.h"

/* Without its texts, which would come into the image with the descriptor's address. */
#define NODE_CALLBACKS(of)                                                                         \
    (pco_rule)                                                                                     \
    {                                                                                              \
        .state_size = (of).state_size, .pulse = (of).pulse, .start = (of).start, .top = (of).top,  \
        .next_timer = (of).next_timer, .timer = (of).timer, .settle = (of).settle,                 \
        .period = (of).period, .rate = (of).rate                                                   \
    }

static gated_rule pair;

static inline const pco_rule *chosen_rule(void)
{
    return &pair.rule;
}

static const pco_settings *set_up_rule(void)
{
    static pco_rule gate;
    static pco_rule response;
    gate = NODE_CALLBACKS(NODE_GATE);
    response = NODE_CALLBACKS(NODE_RESPONSE);
    pair = gated_rule_of(&gate, &NODE_GATE_SETTINGS, &response, &NODE_SETTINGS);
    return &pair.settings;
}
#else
static inline const pco_rule *chosen_rule(void)
{
    return &NODE_RESPONSE;
}

static const pco_settings *set_up_rule(void)
{
    return &NODE_SETTINGS;
}
#endif

/* The clocks are set back by this much whenever they reach four times as much. */
#ifndef PCO_NODE_REBASE_PERIODS
#define PCO_NODE_REBASE_PERIODS 262144
#endif

#define NODE_COUNTER_MASK (UINT32_MAX >> (32 - PCO_NODE_COUNTER_BITS))

/* A pulse comes after the count that is read for it, and so after what is due at that count. */
static const pco_ticks AFTER_THE_COUNT = 2;

static oscillator self;
static pco_ticks heard_at[2 * PCO_NODE_IN_DEGREE + 1];
static pco_ticks rule_state[NODE_STATE_SIZE / sizeof(pco_ticks) + 1];

static uint32_t counter;  /* as it was last read */
static pco_ticks crystal; /* the time of that count */

/* A Cortex-M0 divides slowly, so these are worked out only when the oscillator has changed. */
static pco_ticks step_at;
static pco_ticks switch_at; /* of the receiver */
static bool is_listening;

static pco_ticks send_at; /* of the frame that waits, or PCO_NEVER */

/* Under a stagger. */
static pco_ticks fired_at;
static uint32_t attempts;
static pco_ticks held_until[NODE_HELD_FRAMES]; /* the soonest last */
static uint32_t held_count;

static uint32_t counts_in(pco_ticks span)
{
    return (uint32_t)((uint64_t)span / (uint64_t)NODE_COUNT_LENGTH);
}

static pco_ticks time_of(uint32_t count)
{
    return crystal + (pco_ticks)((count - counter) & NODE_COUNTER_MASK) * NODE_COUNT_LENGTH;
}

static void read_counter(void)
{
    const uint32_t count = pco_board_read_counter();
    crystal = time_of(count);
    counter = count;
}

static pco_ticks earlier(pco_ticks one, pco_ticks other)
{
    return one < other ? one : other;
}

static pco_ticks next_release(void)
{
    return NODE_STAGGER != 0 && held_count > 0 ? held_until[held_count - 1] : PCO_NEVER;
}

static pco_ticks next_event(void)
{
    return earlier(step_at, earlier(send_at, next_release()));
}

/* There is room for all frames but those of a flood. */
static void hold(pco_ticks until)
{
    if (held_count < NODE_HELD_FRAMES) {
        uint32_t place = held_count++;
        for (; place > 0 && held_until[place - 1] < until; place--) {
            held_until[place] = held_until[place - 1];
        }
        held_until[place] = until;
    }
}

/* A frame must start within the stagger, even if the radio first has to turn round. */
static pco_ticks draw_send_time(pco_ticks from)
{
    const pco_ticks until = fired_at + NODE_STAGGER - NODE_TURNAROUND;
    return NODE_STAGGER == 0 ? PCO_NEVER : stagger_draw(&self, ++attempts, from, until);
}

/* There is room for one frame to wait. */
static void send_if_due(pco_ticks now, bool has_fired)
{
    if (has_fired && send_at == PCO_NEVER) {
        const pco_ticks next_count =
            now + (self.is_between_counts ? NODE_COUNT_LENGTH - AFTER_THE_COUNT : 0);
        fired_at = now;
        attempts = 0;
        send_at = draw_send_time(now);
        send_at = send_at == PCO_NEVER ? next_count : send_at;
    } else if (has_fired && send_at > now && !self.is_between_counts) {
        (void)pco_board_send(0);
    }
    if (send_at <= now) {
        const bool is_sent = pco_board_send(NODE_STAGGER == 0 ? 0 : counts_in(crystal - fired_at));
        send_at = is_sent ? PCO_NEVER : draw_send_time(crystal + 1);
    }
}

static void take_instant(pco_ticks now, uint32_t pulses, pco_node_news *news)
{
    const bool is_due = step_at <= now;
    node_outcome outcome = {0};
    if (is_due) {
        outcome = oscillator_wake(&self, now, NULL);
    }
    if (pulses > 0) {
        outcome = outcome_then(outcome, oscillator_hear(&self, now, pulses, NULL));
    }
    if (is_due || outcome.heard > 0) {
        outcome = outcome_then(outcome, oscillator_settle(&self, NULL));
        step_at = oscillator_deadline(&self);
        switch_at = 0;
    }
    const bool has_fired = (outcome.actions & PCO_SEND) != 0;
    news->firings = (uint16_t)(news->firings + has_fired);
    news->alarms = (uint16_t)(news->alarms + outcome.alarms);
    send_if_due(now, has_fired);
}

static void rebase_if_due(void)
{
    const pco_ticks by =
        PCO_NODE_REBASE_PERIODS * PCO_PERIOD / NODE_COUNT_LENGTH * NODE_COUNT_LENGTH;
    if (self.view.now < 4 * by) {
        return;
    }
    /* A steered clock parts from its crystal, so the crystal is also brought level with it. */
    pco_ticks crystal_by = by;
    if (oscillator_controls_rate(&self)) {
        clock_set_drift(&self.clock, crystal, self.clock.drift_ppb);
        crystal_by += crystal - oscillator_count_before(&self, self.clock.reading);
        self.clock.start -= crystal_by - by;
    }
    oscillator_rebase(&self, by);
#define NODE_REBASE_WORD(word) rule_state[word] = ticks_rebased(rule_state[word], by);
    NODE_CLOCK_WORDS(NODE_REBASE_WORD)
    crystal -= crystal_by;
    step_at = oscillator_deadline(&self);
    switch_at = 0;
    send_at -= send_at == PCO_NEVER ? 0 : crystal_by;
    if (NODE_STAGGER != 0) {
        fired_at = ticks_rebased(fired_at, crystal_by);
        for (uint32_t i = 0; i < held_count; i++) {
            held_until[i] -= crystal_by;
        }
    }
}

/* Takes each step that is due, at its own time: a late interrupt then delays only the sending. */
static pco_node_news run_until(pco_ticks now, uint32_t pulses)
{
    pco_node_news news = {0};
    for (bool is_done = false; !is_done;) {
        const pco_ticks time = earlier(next_event(), now);
        const bool releases = next_release() == time;
        held_count -= releases;
        is_done = time == now && !releases;
        take_instant(time, is_done ? pulses : releases, &news);
    }
    rebase_if_due();
    pco_ticks next = next_event();
    if (OPTIONS.listen != 0) {
        if (switch_at <= crystal) {
            is_listening = oscillator_listens(&self, crystal, &switch_at);
        }
        next = earlier(next, switch_at);
    }
    const uint64_t wait = (uint64_t)(next - crystal) / (uint64_t)NODE_COUNT_LENGTH;
    const uint32_t longest = NODE_COUNTER_MASK / 2;
    pco_board_wake_at((counter + (wait < longest ? (uint32_t)wait : longest)) & NODE_COUNTER_MASK);
    return news;
}

bool pco_node_start(uint64_t seed, int64_t phase)
{
    self.view.settings = set_up_rule();
    /* The places of the clock readings in the state were found on the machine that ran pco. */
#define NODE_COUNT_WORD(word) +1 // NOLINT(bugprone-macro-parentheses)
    const uint32_t size = chosen_rule()->state_size;
    if (size > NODE_STATE_SIZE ||
        (size != NODE_STATE_SIZE && 0 NODE_CLOCK_WORDS(NODE_COUNT_WORD) > 0)) {
        return false;
    }
    self.view.record.times = heard_at;
    self.view.record.capacity = PCO_COUNT(heard_at);
    self.view.degree = PCO_NODE_DEGREE;
    self.view.nodes = PCO_NODE_NETWORK_SIZE;
    self.view.random_key = seed;
    self.state = rule_state;
    counter = pco_board_read_counter();
    crystal = 0;
    send_at = PCO_NEVER;
    held_count = 0;
    oscillator_start(&self, phase);
    step_at = switch_at = 0;
    is_listening = true;
    pco_board_wake_at(counter);
    return true;
}

pco_node_news pco_node_replay(uint32_t pulses, bool is_on_count)
{
    read_counter();
    return run_until(crystal + (is_on_count ? 0 : AFTER_THE_COUNT), pulses);
}

pco_node_news pco_node_on_wake(void)
{
    return pco_node_replay(0, false);
}

pco_node_news pco_node_on_pulse(uint32_t late)
{
    if (NODE_STAGGER == 0) {
        return pco_node_replay(1, false);
    }
    read_counter();
    const uint32_t claimed = late < counts_in(NODE_STAGGER) ? late : counts_in(NODE_STAGGER);
    const pco_ticks span = stagger_hold(NODE_STAGGER, claimed * NODE_COUNT_LENGTH);
    hold(crystal + oscillator_count_before(&self, span) + AFTER_THE_COUNT);
    return run_until(crystal + AFTER_THE_COUNT, 0);
}

bool pco_node_is_listening(void)
{
    return OPTIONS.listen == 0 || is_listening;
}

int64_t pco_node_phase(void)
{
    return pco_wrap(oscillator_phase_at(&self, time_of(pco_board_read_counter())));
}
