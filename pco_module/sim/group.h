/* A group of attacking nodes, which pco/attacker.h shows as the opaque pco_group. The group
 * "watches" the legitimate nodes that its members can hear. group.c runs the attacker and sends for
 * it. forecast.c predicts the watched nodes on the next tick, and lookahead.c over some periods. */
#ifndef PCO_SIM_GROUP_H
#define PCO_SIM_GROUP_H

#include "sim/state.h"

typedef struct forecaster forecaster;
typedef struct lookahead lookahead;

/* A member of a group. */
typedef struct {
    uint32_t node;
    pco_group *group;
    const pco_value *values;
    pco_ticks last_sent;
    pco_ticks sends_at;   /* PCO_NEVER when no pulse waits */
    uint32_t first_timer; /* as a keeper, it has the timers of the groups from this one on */
    uint32_t timer_count;
    uint32_t imagined;     /* pulses, on the next tick */
    pco_ticks imagined_at; /* of its one pulse in a look ahead, or PCO_NEVER */
    node_list speakers;    /* the nodes that it can hear */
    node_list sees;        /* those that it watches: the legitimate ones, while it attacks */
} attacker_node;

struct pco_group {
    simulator *run;
    forecaster *forecasts; /* all groups share them */
    const pco_attacker *attacker;
    const char *plugin; /* as callback_owner_of gives it */
    void *state;
    event_rate timer_calls;
    GPtrArray *members;
    pco_ticks
        lead; /* of the times that the attacker sees, over the true ones; see adversary_jump */
    pco_ticks timer;
    uint32_t timer_keeper; /* the node whose deadline includes `timer` */
    uint32_t causes;       /* the pco_cause bits that arose in this instant */
    uint64_t draws;
    uint64_t random_draws;  /* those draws that were not of a fixed value */
    pco_ticks stealthy_gap; /* the least stealthy gap between two pulses of a member */

    bool watched_is_stale; /* a member, or a node that one can hear, changed its role */
    node_list watched;
    uint32_t imagined;   /* pulses that the attacker imagines, over all members */
    bool imagines_times; /* a member's `imagined_at` may be set */
    lookahead *copies;   /* NULL until the attacker looks ahead */

    /* Valid during one call of `decide`. The forecasts of the watched nodes cover `foreseen`
     * pulses, and up to `harmless` pulses move none of those nodes. */
    uint32_t foreseen;
    uint32_t harmless;
    pco_ticks arc_before; /* their arc without an attack; -1 until it is needed */

    /* All watched nodes promise to ignore up to `ignored` pulses before the tick `ignored_until`.
     * The promise ends when one of them takes a step. */
    uint32_t ignored;
    pco_ticks ignored_until;
};

forecaster *forecaster_new(simulator *run);
void forecaster_free(forecaster *forecasts);
void lookahead_free(lookahead *self);

static inline attacker_node *group_member_at(const pco_group *group, uint32_t member)
{
    return g_ptr_array_index(group->members, member);
}

static inline pco_ticks group_shown_time(const pco_group *group, pco_ticks time)
{
    return time == PCO_NEVER ? time : time + group->lead;
}

static inline pco_ticks group_true_time(const pco_group *group, pco_ticks shown)
{
    return shown == PCO_NEVER ? shown : MAX(shown, -PCO_NEVER / 2) - group->lead;
}

static inline bool group_has_member(const pco_group *group, uint32_t member)
{
    return group != NULL && member < group->members->len;
}

static inline bool group_member_attacks(const attacker_node *member)
{
    return member->group->run->nodes[member->node].role == NODE_ATTACKING;
}

/* Runs the attacker's callback, and sets the deadlines that follow from it. */
void group_decide(pco_group *group);

/* After `decide`: makes the run fail if a pulse that it asked for belies the attacker's threat. */
void audit_threat(pco_group *group);

#endif
