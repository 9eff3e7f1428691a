/* A group of attackers, behind the pco_group functions. */
#ifndef PCO_SIM_GROUP_H
#define PCO_SIM_GROUP_H

#include "sim/forecast.h"
#include "sim/lookahead.h"

/* Each list has room for all of the member's links. */
typedef struct {
    uint32_t node;
    pco_group *group;
    const pco_value *values;
    pco_ticks last_sent;
    pco_ticks sends_at;   /* PCO_NEVER when no pulse waits */
    uint32_t first_timer; /* it keeps the timers of the run's groups from here */
    uint32_t timer_count;
    uint32_t imagined;
    node_list speakers; /* the nodes that it can hear */
    node_list sees;     /* those that it watches, as places in the group's `watched` */
    node_list reaches;  /* the watched nodes that hear it, likewise */
} attacker_node;

/* When a node reaches pi and 2 pi, and what that was worked out from. */
typedef struct {
    pco_ticks own_top;
    local_clock clocks[2]; /* its crystal's, and its own */
    pco_ticks half;
    pco_ticks top;
} crossings;

struct pco_group {
    simulator *run;
    forecaster *forecasts;
    const pco_attacker *attacker;
    const char *plugin; /* as callback_owner_of gives it */
    void *state;
    event_rate timer_calls;
    GPtrArray *members;
    pco_ticks timer;
    uint32_t timer_keeper; /* the node that is woken for it */
    uint32_t causes;       /* that arose in the open instant */
    uint64_t draws;
    uint64_t random_draws;  /* those of them that were not from a fixed value */
    pco_ticks stealthy_gap; /* the least between two pulses of a member */

    bool watched_is_stale; /* a member, or a node that one can hear, changed its role */
    node_list watched;
    uint32_t imagined; /* pulses, of all members */

    /* NULL until the attacker first looks ahead. */
    lookahead *copies;
    pco_ticks *imagined_at; /* for each member */

    /* In this call of `decide`: the pulses that the watched nodes' forecasts cover, and how many of
     * them move none. */
    uint32_t foreseen;
    uint32_t harmless;
    pco_ticks arc_before; /* theirs with no pulse, or -1 until it is asked for */

    /* Until a watched node takes a step: all ignore this many pulses, before this tick. */
    uint32_t ignored;
    pco_ticks ignored_until;

    /* Room, for each watched node. */
    crossings *known_crossings;
    uint32_t *pulses;
    pco_ticks *before;
    pco_ticks *after;
};

pco_group *group_new(simulator *run, forecaster *forecasts, const pco_attacker *attacker,
                     pco_ticks stealthy_gap);
void group_free(void *group);

static inline attacker_node *group_member_at(const pco_group *group, uint32_t member)
{
    return g_ptr_array_index(group->members, member);
}

static inline bool group_has_member(const pco_group *group, uint32_t member)
{
    return group != NULL && member < group->members->len;
}

/* The caller fills in the member's `speakers`. */
attacker_node *group_add(pco_group *group, uint32_t node, const pco_value *values);

/* Runs the attacker's callback, and sets the deadlines that follow from it. */
void group_decide(pco_group *group);

#endif
