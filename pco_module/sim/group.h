/* A group of attacking nodes, which pco/attacker.h shows as the opaque pco_group. The group
 * "watches" the legitimate nodes that its members can hear. group.c runs the attacker and sends for
 * it; group_view.c answers its questions about the watched nodes. */
#ifndef PCO_SIM_GROUP_H
#define PCO_SIM_GROUP_H

#include "sim/forecast.h"
#include "sim/lookahead.h"

/* A member of a group. Each of its lists has room for all of its links. */
typedef struct {
    uint32_t node;
    pco_group *group;
    const pco_value *values;
    pco_ticks last_sent;
    pco_ticks sends_at;   /* PCO_NEVER when no pulse waits */
    uint32_t first_timer; /* as a keeper, it has the timers of the groups from this one on */
    uint32_t timer_count;
    uint32_t imagined;
    node_list speakers; /* the nodes that it can hear */
    node_list sees;     /* those that are watched, as indices into the group's `watched` */
    node_list reaches;  /* the watched nodes that hear it, as such indices too */
} attacker_node;

/* The ticks at which a node reaches pi and 2 pi, cached with the values that they came from. */
typedef struct {
    pco_ticks own_top;
    local_clock clocks[2]; /* the crystal, and the node's steered clock */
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
    uint32_t timer_keeper; /* the node whose deadline includes `timer` */
    uint32_t causes;       /* the pco_cause bits that arose in this instant */
    uint64_t draws;
    uint64_t random_draws;  /* those draws that were not of a fixed value */
    pco_ticks stealthy_gap; /* the least stealthy gap between two pulses of a member */

    bool watched_is_stale; /* a member, or a node that one can hear, changed its role */
    node_list watched;
    uint32_t imagined; /* pulses that the attacker imagines, over all members */

    /* NULL until the attacker first looks ahead. */
    lookahead *copies;
    pco_ticks *imagined_at; /* for each member */

    /* Valid during one call of `decide`. The forecasts of the watched nodes cover `foreseen`
     * pulses, and up to `harmless` pulses move none of those nodes. */
    uint32_t foreseen;
    uint32_t harmless;
    pco_ticks arc_before; /* their arc without an attack; -1 until it is needed */

    /* All watched nodes promise to ignore up to `ignored` pulses before the tick `ignored_until`.
     * The promise ends when one of them takes a step. */
    uint32_t ignored;
    pco_ticks ignored_until;

    /* Each has an entry for each watched node. The first is a cache, and the rest are scratch. */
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
