/* A rule: how an oscillator answers pulses. Built-in rules and plug-ins use this same descriptor.
 * Freestanding.
 *
 * A callback changes nothing but `state`, which holds no pointers: attackers run rules on copies.
 * The host keeps the phase, records pulses, sends and traces.
 *
 * PCO_FINAL and `ignores_until` are promises that make a rule faster. The host takes them only from
 * the built-in rules, whose promises are tested. A plug-in is asked about every pulse. */
#ifndef PCO_RULE_H
#define PCO_RULE_H

#include "attribute.h"
#include "record.h"

/* What a scenario sets for a rule. The host owns it, and it may grow at its end. */
typedef struct pco_settings {
    pco_fraction coupling;
    const pco_value *values; /* one for each of the rule's attributes, in their order */
    pco_ticks delay_min;     /* bounds of latency plus delay over the network */
    pco_ticks delay_max;     /* PCO_NEVER when the delay has no bound */

    /* By how much the phase that a rule is shown lags a pulse's sending, on average: the delay less
     * the compensation. The scatter is the range of nearly all delays, and one count of the timer.
     */
    pco_ticks delay_mean;
    pco_ticks delay_scatter;
    int64_t drift_ppb;        /* nearly every crystal is within this of the true rate */
    uint32_t local_attackers; /* the attribute, or UINT32_MAX if it is unset */
} pco_settings;

/* All that a node knows. The host owns it, and it may grow at its end. */
typedef struct pco_view {
    pco_ticks now; /* on the node's own clock, from its start */
    pco_ticks phase;
    pco_record record; /* the earlier pulses; the one being handled is not in it yet */
    const pco_settings *settings;
    uint32_t degree;     /* min(in-degree, out-degree), as the node believes it */
    uint32_t nodes;      /* N, as the node believes it */
    uint64_t random_key; /* see pco_random_fraction */
} pco_view;

typedef enum pco_action {
    PCO_SEND = 1,   /* send a pulse; a node sends at most one an instant, and none in settle */
    PCO_IGNORE = 2, /* the pulse was not used */
    PCO_ALARM = 4,  /* raise an alarm, beside those of the detector */

    /* A promise, for speed alone: further pulses of this instant would change neither the phase nor
     * the state, and ask for no send or alarm. The host may then record them without asking. */
    PCO_FINAL = 8
} pco_action;

typedef struct pco_reaction {
    pco_ticks phase;    /* the host clamps it to [0, PCO_PERIOD]; PCO_PERIOD leads to `top` */
    const char *reason; /* a string constant for the trace, or NULL */
    uint32_t actions;   /* a set of pco_action */
} pco_reaction;

/* A count that a rule compares with a limit. */
typedef struct pco_tally {
    const char *reason; /* the reason that the rule gives when this test fails */
    int64_t count;
    int64_t limit;
} pco_tally;

#define PCO_MAX_TALLIES 2

typedef enum pco_fidelity {
    PCO_FIDELITY_ORIGINAL,      /* the author's own rule */
    PCO_FIDELITY_PAPER,         /* read in the paper's text */
    PCO_FIDELITY_CODE,          /* read in a published implementation */
    PCO_FIDELITY_RECONSTRUCTION /* not checked against the paper; every result says so */
} pco_fidelity;

/* An attribute that `pco compare` may choose for a rule, and its values, written as for --tune. */
typedef struct pco_tunable {
    const char *name;   /* one of the rule's own or of the scenario's, such as "coupling" */
    const char *values; /* "FROM..TO" or "A,B,C" */
} pco_tunable;

typedef struct pco_rule {
    uint32_t abi_version;
    const char *name;
    const char *summary; /* one line */
    const char *source;  /* a citation */
    pco_fidelity fidelity;
    uint32_t attribute_count;
    const pco_attribute *attributes;
    uint32_t state_size; /* in bytes; the host aligns the state to 8 and zeroes it at each start */

    /* A pulse arrived. This is the only callback that a rule must have. */
    pco_reaction (*pulse)(void *state, const pco_view *view);

    /* The node starts, or restarts. */
    void (*start)(void *state, const pco_view *view);

    /* The phase reached 2 pi. Without this callback the node sends and resets to 0.
     * Returning PCO_PERIOD holds the node there until `settle` chooses its phase. */
    pco_reaction (*top)(void *state, const pco_view *view);

    /* Asked after every other callback: when to run `timer`, on the node's clock, or PCO_NEVER.
     * A time that is not after view->now counts as the next tick. After `pulse`, the record does
     * not hold that pulse yet. */
    pco_ticks (*next_timer)(const void *state, const pco_view *view);
    pco_reaction (*timer)(void *state, const pco_view *view);

    /* No pulse of this instant is left anywhere. Runs on the nodes that the instant touched. */
    pco_reaction (*settle)(void *state, const pco_view *view);

    /* The period of a synchronized network. Without this callback it is PCO_PERIOD. */
    pco_ticks (*period)(const pco_settings *settings);

    /* Why the rule cannot work at these values, or NULL. The view has no record yet. */
    const char *(*objection)(const pco_view *view);

    /* Where the network is not one that the rule's authors made it for: what they did make it for,
     * such as "complete graphs"; otherwise NULL. The rule still runs, and a ranking says so. The
     * view has the network's size and least degree, and no record. What holds at one degree is
     * taken to hold at every lower one. */
    const char *(*outside_design)(const pco_view *view);

    /* Asked just before `pulse`, and only for a trace: fills in the counts behind the decision,
     * and returns how many there are. */
    uint32_t (*tally)(const void *state, const pco_view *view, pco_tally tallies[PCO_MAX_TALLIES]);

    /* What is worth tuning. A rule that names nothing has its `coupling` tuned. */
    const pco_tunable *tunables;
    uint32_t tunable_count;

    /* Some nodes keep time without ever reaching 2 pi, because pulses reset them first. `spread`
     * then compares the phases modulo `period`, and not the times of firing. */
    bool has_followers;

    /* Asked after each `top`: how much faster the node's clock is to run than its crystal, in parts
     * per billion. It takes the place of `rate-gain`, and the host keeps it within `rate-limit`. */
    int64_t (*rate)(const void *state, const pco_view *view);

    /* Optional, and only for speed. Returns a time before which the rule would ignore up to
     * `pulses` that arrive together, provided that no other callback runs first. Until then
     * attackers need not predict this node's reaction. */
    pco_ticks (*ignores_until)(const void *state, const pco_view *view, uint32_t pulses);
} pco_rule;

static inline pco_reaction pco_move_to(pco_ticks phase)
{
    const pco_reaction reaction = {phase, NULL, 0};
    return reaction;
}

static inline pco_reaction pco_send_and_move_to(pco_ticks phase)
{
    const pco_reaction reaction = {phase, NULL, PCO_SEND};
    return reaction;
}

static inline pco_reaction pco_ignore(const pco_view *view, const char *reason)
{
    const pco_reaction reaction = {view->phase, reason, PCO_IGNORE};
    return reaction;
}

static inline pco_reaction pco_final_if(bool is_final, pco_reaction reaction)
{
    reaction.actions |= is_final ? (uint32_t)PCO_FINAL : 0;
    return reaction;
}

/* For a rule whose state no pulse changes, and that no pulse moves from a phase of 0. */
static inline pco_reaction pco_final_at_zero(pco_reaction reaction)
{
    return pco_final_if(reaction.phase == 0, reaction);
}

/* The paper's jump. */
static inline pco_reaction pco_attracted(const pco_view *view)
{
    return pco_move_to(pco_attract(view->phase, view->settings->coupling));
}

/* Number `index` of the stream that `key` seeds. This is SplitMix64 (Steele, Lea and Flood, 2014),
 * which takes a few instructions, and no library on a microcontroller. */
static inline uint64_t pco_random_bits(uint64_t key, uint64_t index)
{
    uint64_t bits = key + (index + 1) * UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30U)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27U)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31U);
}

/* The node's draw number `draw`, uniform in [0, 1). Seed, run, node and `draw` fix it, so a rule
 * counts its draws in its state. */
static inline pco_fraction pco_random_fraction(const pco_view *view, uint64_t draw)
{
    return pco_random_bits(view->random_key, draw) >> PCO_FRACTION_BITS;
}

#endif
