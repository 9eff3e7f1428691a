/* One oscillator: its phase, pulse record and detector, and the steps that it takes in an instant.
 * It uses no heap and no I/O. The simulator, the attackers' forecasts and firmware all run it.
 *
 * Within an instant a host calls oscillator_wake, then oscillator_hear for the pulses, and
 * oscillator_settle when none is left. Before oscillator_deadline it may skip the wake.
 *
 * `now` and the deadline are times of the node's crystal, which reads 0 at the node's start. A
 * hardware timer rounds that time down to whole "counts", and rate control scales it. The result is
 * the node's "own time", which is the only time that the rule sees. */
#ifndef PCO_NODE_OSCILLATOR_H
#define PCO_NODE_OSCILLATOR_H

#include "node/clock.h"

#include <pco/rule.h>

#define NODE_INLINE static inline __attribute__((always_inline))

/* Firmware defines these as constants, and the compiler then drops what its node does not use. */
#ifndef NODE_RULE
#define NODE_RULE(node) ((node)->rule)
#define NODE_OPTIONS(node) ((node)->options)
#endif

/* What a node does beyond its rule. 0 turns each off. */
typedef struct {
    pco_ticks deaf;         /* how long it hears nothing after it sends */
    pco_ticks width;        /* a pulse this soon after the last one merges with it */
    pco_ticks count_length; /* the ticks in one count of its timer */
    pco_ticks compensation; /* how old it takes a pulse to be */
    pco_fraction skip_chance;
    pco_fraction rate_gain;
    int64_t rate_limit_ppb;

    /* The node may sleep outside a window of length `listen`. The window is centred on the time in
     * which synchronized neighbours are on the air: `air_from` to `air_until` after its firing. */
    pco_ticks listen;
    pco_ticks air_from;
    pco_ticks air_until;
} oscillator_options;

typedef struct {
    pco_view view;
    const pco_rule *rule;
    void *state;
    const oscillator_options *options;
    pco_ticks timer;     /* when the rule's timer is due */
    pco_ticks last_sent; /* PCO_LONG_AGO before the first pulse */
    pco_ticks last_top;
    pco_ticks overshoot;       /* how far past 2 pi the phase would be; the next cycle gets it */
    local_clock clock;         /* its own time, from the crystal's */
    uint32_t firings;          /* so far; each has its own random draws */
    uint32_t pulses_in_window; /* in this cycle */
    uint32_t stray_pulses;     /* those outside it */
    uint32_t usual_pulses;     /* pulses_in_window of the last cycle before it slept */
    uint8_t calm_cycles;       /* in a row, with pulses in the window and none outside */
    uint8_t trust;    /* grows with each cycle that has more pulses in the window than outside */
    bool is_wary : 1; /* it fell asleep amid stray pulses */
    bool is_duty_cycled : 1;
    bool is_held; /* the rule keeps it at 2 pi until settle */
    bool is_between_counts;
} oscillator;

typedef enum { STEP_TIMER, STEP_TOP, STEP_PULSE, STEP_SETTLE } step_kind;

typedef struct {
    step_kind kind;
    pco_ticks phase_before;
    pco_reaction reaction; /* as it took effect */
    bool is_detected;      /* the pulse raised the detector's alarm */
    uint32_t tally_count;
    pco_tally tallies[PCO_MAX_TALLIES];
} node_step;

/* It is told of each step. Unless it wants every pulse, it is not told of the pulses that only move
 * the phase, nor of their alarms. */
typedef struct {
    void (*on_step)(void *context, const oscillator *node, const node_step *step);
    void *context;
    bool wants_every_pulse;
} node_observer;

/* A further action, beside those of pco_action: the phase reached 2 pi. */
enum { NODE_BEAT = 1 << 16 };

/* What the steps of one call did, in sum. `actions` has PCO_SEND, NODE_BEAT, and PCO_FINAL if more
 * pulses would change nothing. The alignment lets a compiler keep the struct in registers. */
typedef struct {
    _Alignas(8) uint32_t actions;
    uint32_t heard;
    uint32_t alarms;
} node_outcome;

static inline uint32_t oscillator_record_capacity(uint32_t in_degree)
{
    return 2 * in_degree + 1;
}

/* Starts at time 0, with no memory. The caller has set `rule`, `state`, `options`, and the view's
 * record (times and capacity), settings, degree, nodes and random key. */
void oscillator_start(oscillator *node, pco_ticks phase);

/* `observer` may be NULL. */
node_outcome oscillator_wake(oscillator *node, pco_ticks now, const node_observer *observer);
node_outcome oscillator_hear(oscillator *node, pco_ticks now, uint32_t pulses,
                             const node_observer *observer);
node_outcome oscillator_settle(oscillator *node, const node_observer *observer);

/* Sets the crystal's clock and the node's own back, so that neither ever overflows. Times that are
 * older than `by` stay as they are. The rule's state is the caller's matter. */
void oscillator_rebase(oscillator *node, pco_ticks by);

static inline pco_ticks ticks_rebased(pco_ticks time, pco_ticks by)
{
    return time > by && time != PCO_NEVER ? time - by : time;
}

/* The last count at or before a time of the crystal, and the first at or after it. */
static inline pco_ticks oscillator_count_before(const oscillator *node, pco_ticks time)
{
    const pco_ticks length = NODE_OPTIONS(node)->count_length;
    return length == 0 ? time : time - (pco_ticks)((uint64_t)time % (uint64_t)length);
}

static inline pco_ticks oscillator_count_after(const oscillator *node, pco_ticks time)
{
    const pco_ticks length = NODE_OPTIONS(node)->count_length;
    return length == 0 || time == PCO_NEVER ? time
                                            : oscillator_count_before(node, time + length - 1);
}

/* One tick late is still on the count, as a fast crystal may skip the count's own tick. */
static inline bool oscillator_is_on_count(const oscillator *node, pco_ticks time)
{
    return time - oscillator_count_before(node, time) <= 1;
}

static inline bool oscillator_controls_rate(const oscillator *node)
{
    return NODE_OPTIONS(node)->rate_gain != 0 || NODE_RULE(node)->rate != NULL;
}

/* From the crystal's time to the node's own, and back to the first count that reaches it. */
static inline pco_ticks oscillator_own_time(const oscillator *node, pco_ticks time)
{
    return oscillator_controls_rate(node) ? clock_read(&node->clock, time) : time;
}

static inline pco_ticks oscillator_crystal_time(const oscillator *node, pco_ticks own)
{
    return oscillator_count_after(
        node, oscillator_controls_rate(node) ? clock_reaches(&node->clock, own) : own);
}

/* The phase at `now` if no step comes before, to the tick. It may lie past 2 pi. */
static inline pco_ticks oscillator_phase_at(const oscillator *node, pco_ticks now)
{
    return node->view.phase + node->overshoot + oscillator_own_time(node, now) - node->view.now;
}

/* When it fires, in its own time. A node that reached 2 pi between two counts fires at the next. */
static inline pco_ticks oscillator_next_top(const oscillator *node)
{
    return node->view.now + (PCO_PERIOD - node->view.phase) + (node->view.phase == PCO_PERIOD);
}

/* When to wake the node, if no pulse comes first. */
static inline pco_ticks oscillator_deadline(const oscillator *node)
{
    const pco_ticks top = oscillator_next_top(node);
    const pco_ticks own = top < node->timer && !node->is_held ? top : node->timer;
    return oscillator_crystal_time(node, own);
}

/* The phase at which a duty-cycled node's window opens. */
static inline pco_ticks oscillator_window_start(const oscillator_options *options)
{
    return pco_wrap((options->air_from + options->air_until - options->listen) / 2);
}

/* Whether the receiver is on at `now`. `changes_at` gets when that ends, if no step comes first. */
bool oscillator_listens(const oscillator *node, pco_ticks now, pco_ticks *changes_at);

/* Draw `number` of the newest firing: uniform in [0, 1), from a stream that is not the rule's. */
static inline pco_fraction oscillator_draw(const oscillator *node, uint64_t number)
{
    const uint64_t key = pco_random_bits(~node->view.random_key, node->firings);
    return pco_random_bits(key, number) >> PCO_FRACTION_BITS;
}

/* Copies the rule's state to `state`, which has rule_state_room bytes, and uses it from there. */
static inline void oscillator_move_state(oscillator *node, void *state)
{
    const uint8_t *original = node->state;
    const uint32_t size = NODE_RULE(node)->state_size;
    /* A state is a few words long, so this loop is faster than a call of memcpy. */
    for (uint32_t byte = 0; byte < size; byte += sizeof(uint64_t)) {
        __builtin_memcpy((uint8_t *)state + byte, original + byte, sizeof(uint64_t));
    }
    node->state = state;
}

/* A copy to run ahead. It shares the record. */
static inline void oscillator_copy(oscillator *copy, const oscillator *node, void *state)
{
    *copy = *node;
    oscillator_move_state(copy, state);
}

/* The rest of this file is the hot path, inline for speed. An oscillator is "plain" if its rule has
 * no timer and no `settle`, and no option bears on its time or on what it hears. Callers pass
 * `is_plain` as a constant, and the compiler drops the code that such an oscillator never needs. */

bool oscillator_is_plain(const oscillator *node);
node_outcome oscillator_wake_plain(oscillator *node, pco_ticks now);

/* The rarer parts of a pulse. */
pco_reaction oscillator_ask_compensated(oscillator *node);
void oscillator_note_for_sleep(oscillator *node);
node_outcome oscillator_react(oscillator *node, pco_ticks now, const pco_reaction *reaction,
                              const node_observer *observer);
node_outcome oscillator_hear_watched(oscillator *node, pco_ticks now,
                                     const node_observer *observer);

/* For a plain node whose deadline is after `now`. */
static inline void oscillator_advance_in_time(oscillator *node, pco_ticks now)
{
    node->view.phase += now - node->view.now;
    node->view.now = now;
}

/* The phase stops at 2 pi, as a fast clock may skip that tick. */
NODE_INLINE void oscillator_advance(oscillator *node, pco_ticks now, bool is_plain)
{
    const pco_ticks count = is_plain ? now : oscillator_count_before(node, now);
    const pco_ticks own = is_plain ? now : oscillator_own_time(node, count);
    const pco_ticks phase = node->view.phase + (own - node->view.now);
    node->view.phase = phase < PCO_PERIOD ? phase : PCO_PERIOD;
    node->view.now = own;
    if (!is_plain && NODE_OPTIONS(node)->count_length != 0) {
        node->overshoot += phase - node->view.phase;
        node->is_between_counts = !oscillator_is_on_count(node, now);
    }
}

/* The detector, from the paper's Lemma 3: honest neighbours cannot send more pulses than the
 * in-degree in a closed interval of T/2. Returns whether `pulses` more would exceed that. */
static inline bool oscillator_would_detect(const oscillator *node, uint32_t pulses)
{
    const pco_record *record = &node->view.record;
    const uint32_t in_degree = record->capacity / 2;
    return pulses > in_degree ||
           pco_record_newest(record, in_degree - pulses + 1) >= node->view.now - PCO_HALF_PERIOD;
}

static inline void oscillator_record(oscillator *node)
{
    pco_record *record = &node->view.record;
    const uint32_t next = record->next + 1;
    record->times[record->next] = node->view.now;
    record->next = next == record->capacity ? 0 : next;
}

static inline void ticks_fill(pco_ticks *entry, const pco_ticks *end, pco_ticks time)
{
    for (; end - entry >= 4; entry += 4) {
        entry[0] = entry[1] = entry[2] = entry[3] = time;
    }
    while (entry != end) {
        *entry++ = time;
    }
}

/* Records `pulses` at once. They must be fewer than the record holds. */
static inline void oscillator_record_many(oscillator *node, uint32_t pulses)
{
    pco_record *record = &node->view.record;
    pco_ticks *entry = record->times + record->next;
    record->next += pulses;
    if (record->next >= record->capacity) {
        record->next -= record->capacity;
        ticks_fill(entry, record->times + record->capacity, node->view.now);
        entry = record->times;
    }
    ticks_fill(entry, record->times + record->next, node->view.now);
}

/* A reaction is routine if it asks for nothing but a phase short of 2 pi. */
static inline bool reaction_is_routine(const pco_reaction *reaction)
{
    return (((uint64_t)reaction->phase >> PCO_PERIOD_BITS) |
            (reaction->actions & ~(uint32_t)(PCO_IGNORE | PCO_FINAL))) == 0;
}

/* Adds up two outcomes. PCO_FINAL is taken from the later one alone. */
static inline node_outcome outcome_then(node_outcome first, node_outcome next)
{
    return (node_outcome){(first.actions & ~(uint32_t)PCO_FINAL) | next.actions,
                          first.heard + next.heard, first.alarms + next.alarms};
}

/* The radio is deaf after it sends, and merges a pulse into one that it took just before. */
static inline bool oscillator_misses(const oscillator *node)
{
    const oscillator_options *options = NODE_OPTIONS(node);
    const pco_ticks now = node->view.now;
    return node->last_sent > now - options->deaf ||
           (options->width != 0 && pco_record_newest(&node->view.record, 1) > now - options->width);
}

NODE_INLINE pco_reaction oscillator_ask(oscillator *node, bool is_plain)
{
    if (!is_plain && NODE_OPTIONS(node)->listen != 0) {
        oscillator_note_for_sleep(node);
    }
    if (!is_plain && NODE_OPTIONS(node)->compensation != 0) {
        return oscillator_ask_compensated(node);
    }
    return NODE_RULE(node)->pulse(node->state, &node->view);
}

/* Ends every step: `phase` is in [0, PCO_PERIOD]. */
NODE_INLINE void oscillator_move(oscillator *node, pco_ticks phase, bool is_plain)
{
    node->view.phase = phase;
    if (!is_plain && phase < PCO_PERIOD) {
        node->is_held = false;
        node->overshoot = 0;
    }
    if (!is_plain && NODE_RULE(node)->next_timer != NULL) {
        const pco_ticks timer = NODE_RULE(node)->next_timer(node->state, &node->view);
        node->timer = timer > node->view.now ? timer : node->view.now + 1;
    }
}

/* Takes in a pulse whose reaction is routine. Returns whether it raised the detector's alarm. */
NODE_INLINE bool oscillator_take_routine(oscillator *node, pco_ticks phase, bool is_plain)
{
    const bool is_detected = oscillator_would_detect(node, 1);
    oscillator_move(node, phase, is_plain);
    oscillator_record(node);
    return is_detected;
}

/* The innermost loop of a run. With `is_plain`, the observer must not want every pulse. */
NODE_INLINE node_outcome oscillator_hear_as(oscillator *node, pco_ticks now, uint32_t pulses,
                                            const node_observer *observer, bool is_plain)
{
    oscillator_advance(node, now, is_plain);
    node_outcome outcome = {0};
    for (; pulses > 0; pulses--) {
        if (!is_plain && oscillator_misses(node)) {
            outcome.actions |= PCO_FINAL;
            break;
        }
        if (!is_plain && observer != NULL && observer->wants_every_pulse) {
            outcome = outcome_then(outcome, oscillator_hear_watched(node, now, observer));
            continue;
        }
        const pco_reaction reaction = oscillator_ask(node, is_plain);
        if (__builtin_expect(!reaction_is_routine(&reaction), 0)) {
            outcome = outcome_then(outcome, oscillator_react(node, now, &reaction, observer));
            continue;
        }
        outcome.alarms += oscillator_take_routine(node, reaction.phase, is_plain);
        const uint32_t is_final = reaction.actions & PCO_FINAL;
        if (is_plain && is_final != 0 && pulses > 1 && !oscillator_would_detect(node, pulses - 1)) {
            oscillator_record_many(node, pulses - 1);
            return outcome_then(outcome, (node_outcome){is_final, pulses, 0});
        }
        outcome = outcome_then(outcome, (node_outcome){is_final, 1, 0});
    }
    return outcome;
}

#endif
