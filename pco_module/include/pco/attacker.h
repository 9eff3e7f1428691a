/* An attacker: it drives a group of nodes that have no phase and ignore the rule.
 * It decides on the settled state of one tick, and its pulses leave on the next. */
#ifndef PCO_ATTACKER_H
#define PCO_ATTACKER_H

#include "rule.h"

PCO_BEGIN_DECLS

/* The members, numbered from 0 in node order, and what they can see. A call for a member or a
 * watched node that is not there does nothing, and gives 0, NULL or PCO_NEVER. */
typedef struct pco_group pco_group;

/* In place of a member: the whole group. */
#define PCO_ALL_MEMBERS UINT32_MAX

/* Why `decide` is called. Several causes may hold at once. */
typedef enum pco_cause {
    PCO_CAUSE_START = 1,   /* the first call, at tick -1, when no node is up yet */
    PCO_CAUSE_TIMER = 2,   /* the time that the last call returned */
    PCO_CAUSE_WATCHED = 4, /* a watched node fired, heard a pulse, started or stopped */
    PCO_CAUSE_HEARD = 8,   /* a member heard a legitimate pulse */
    PCO_CAUSE_MEMBERS = 16 /* a member began or ceased to attack */
} pco_cause;

/* How the paper's guarantees count an attacker. */
typedef enum pco_threat {
    PCO_THREAT_UNKNOWN,       /* not shown to be stealthy: no guarantee covers it */
    PCO_THREAT_NON_COLLUDING, /* sends only what enlarges the arc of the nodes it watches */
    PCO_THREAT_COLLUDING,     /* keeps its pulses more than T/2 apart, and nothing more */
    PCO_THREAT_NOT_STEALTHY   /* its pulses may come T/2 apart or closer */
} pco_threat;

typedef struct pco_attacker {
    uint32_t abi_version;
    const char *name;
    const char *summary; /* one line */
    const char *source;  /* a citation */
    uint32_t attribute_count;
    const pco_attribute *attributes;
    uint32_t state_size; /* in bytes, for a group; aligned to 8 and zeroed at the start */
    uint32_t causes;     /* which of PCO_CAUSE_WATCHED and PCO_CAUSE_HEARD it wants */
    bool colludes;       /* all its nodes form one group; otherwise each is a group of one */
    bool needs_opening;  /* it sends only when it predicts a gain, and so may never send */

    /* It uses `now` only to measure intervals and to set its timer, so it acts alike early and late
     * in a run. Only then can `pco falsify` prove that what it found lasts for ever. The proof
     * puts this to a test. */
    bool uses_only_intervals;

    /* `causes` is a set of pco_cause. Returns the tick at which to decide again, or PCO_NEVER.
     * A tick that is not after `now` counts as the next one. */
    pco_ticks (*decide)(void *state, pco_group *group, pco_ticks now, uint32_t causes);

    /* Without this callback the threat is PCO_THREAT_UNKNOWN. A run fails if a pulse belies it. */
    pco_threat (*threat)(const pco_value *values);

    /* Optional: why the attacker cannot work at these values, or NULL. */
    const char *(*objection)(const pco_value *values);

    /* What the attack search varies. If nothing is named, it varies each attribute that is a
     * number, a time, a phase or a choice, within its range. */
    const pco_tunable *tunables;
    uint32_t tunable_count;
} pco_attacker;

PCO_API uint32_t pco_group_size(const pco_group *group);

/* A member's value for each of the attacker's attributes, in their order. */
PCO_API const pco_value *pco_group_values(const pco_group *group, uint32_t member);

/* Whether a pulse sent on the next tick would be more than T/2 after the member's last. */
PCO_API bool pco_group_is_ready(const pco_group *group, uint32_t member);

/* The first tick after now at which a pulse of the member would be stealthy whatever the drift and
 * the delay: every listener would hear it more than T/2, by its own clock, after the last. */
PCO_API pco_ticks pco_group_stealthy_from(const pco_group *group, uint32_t member);

/* The member sends on the next tick, ready or not, if it is an attacker by then. Where the scenario
 * is `stealthy`, a pulse that would not be is dropped. */
PCO_API void pco_group_send(pco_group *group, uint32_t member);

/* The group's next random draw. */
PCO_API int64_t pco_group_draw(pco_group *group, const pco_distribution *distribution);

/* The watched nodes are the legitimate ones that some member can hear, numbered from 0. */
PCO_API uint32_t pco_group_watched_count(const pco_group *group);
PCO_API pco_ticks pco_group_watched_phase(const pco_group *group, uint32_t watched);

/* The first tick after now at which a watched node would reach pi or 2 pi, or PCO_NEVER. */
PCO_API pco_ticks pco_group_next_crossing(const pco_group *group);

/* Predicts one more pulse from `member` on the next tick: the watched nodes that it reaches run
 * their own rules on copies of their states, with no delay and no cascade. */
PCO_API void pco_group_imagine(pco_group *group, uint32_t member);

/* How much the imagined pulses enlarge the containing arc of the nodes that `member` watches,
 * or of all watched nodes for PCO_ALL_MEMBERS. */
PCO_API pco_ticks pco_group_gain(pco_group *group, uint32_t member);

/* What the watched nodes, and those that they hear, would do in the next 2.25 periods. The library
 * owns this struct until the next call, and it may grow at its end. */
typedef struct pco_outlook {
    pco_ticks spread;   /* of their firings: the mean over the next three */
    pco_ticks arc;      /* of their phases: just after the attack, or at the end if that is more */
    pco_ticks lateness; /* of a watched node's third firing, against no attack: the mean */
    pco_ticks next_firing; /* of the first watched node, from T/16 on, and at most T from now */
} pco_outlook;

/* For the two calls below: the member's one pulse leaves at `time`, or PCO_NEVER. */
PCO_API void pco_group_imagine_at(pco_group *group, uint32_t member, pco_ticks time);

/* Runs copies of those nodes forward, through their timers and each other's pulses.
 * None is lost, and all take the middle delay. NULL if no node is watched.
 */
PCO_API const pco_outlook *pco_group_look_ahead(pco_group *group);

/* The same for one watched node, at a fraction of the cost: the others fire as with no attack.
 * Returns the most by which one of its firings is put off, which is negative for an advance. */
PCO_API pco_ticks pco_group_delay_of(pco_group *group, uint32_t watched);

/* Drops the imagined pulses. Each call of `decide` starts with none. */
PCO_API void pco_group_forget(pco_group *group);

PCO_END_DECLS

#endif
