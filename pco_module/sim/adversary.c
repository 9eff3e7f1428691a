#include "sim/adversary.h"

#include "base/callback.h"
#include "sim/group.h"

#include <string.h>

/* Groups often set their timers for the same tick, so this many share a keeper, and one wake. */
enum { TIMERS_A_KEEPER = 8 };

struct adversary {
    simulator *run;
    forecaster *forecasts;
    GPtrArray *groups;
    attacker_node **member_of; /* for each node, or NULL */

    /* The members that can hear node i are hearers[first_hearer[i]] and on. */
    uint32_t *first_hearer;
    GPtrArray *hearers;

    GPtrArray *pending; /* the groups that have a cause to decide */
    uint32_t pending_count;
    pco_ticks stealthy_gap;
    uint32_t watching;  /* the groups that want PCO_CAUSE_WATCHED */
    uint32_t unnoticed; /* those of them that have not got it in this instant */
    bool needs_opening;
    bool found_opening;
};

static void add_cause(adversary *attackers, pco_group *group, pco_cause cause)
{
    if (group->causes == 0) {
        g_ptr_array_index(attackers->pending, attackers->pending_count++) = group;
    }
    group->causes |= (uint32_t)cause;
}

static bool wants(const pco_group *group, pco_cause cause)
{
    return (group->attacker->causes & (uint32_t)cause) != 0;
}

/* The least gap between two pulses that every listener measures as more than T/2. A slow clock
 * shortens the gap, and so does a long delay that is followed by a short one. */
static pco_ticks stealthy_gap(const simulator *run)
{
    int64_t slowest = 0;
    for (uint32_t node = 0; node < run->plan->info.nodes; node++) {
        slowest = MIN(slowest, draws_at(run->draws, node)->drift_ppb);
    }
    const pco_plan *plan = run->plan;
    const pco_ticks jitter = plan->delay_max == PCO_NEVER ? 0 : plan->delay_max - plan->delay_min;
    /* Rate control can slow a clock further, and a timer reads times rounded down. */
    pco_ticks count_length = 0;
    int64_t rate_limit = 0;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        const node_profile *profile = &plan->profiles[index];
        const bool steers = profile->options.rate_gain != 0 || profile->response.rule->rate != NULL;
        rate_limit = MAX(rate_limit, steers ? profile->options.rate_limit_ppb : 0);
        count_length = MAX(count_length, profile->options.count_length);
    }
    const local_clock clock = {.drift_ppb = MAX(slowest - rate_limit, -PLAN_MAX_DRIFT_PPB)};
    return clock_reaches(&clock, PCO_HALF_PERIOD + 1 + (clock.drift_ppb != 0) + count_length) +
           jitter;
}

static pco_group *group_for(adversary *attackers, const pco_attacker *attacker)
{
    for (uint32_t i = 0; attacker->colludes && i < attackers->groups->len; i++) {
        pco_group *group = g_ptr_array_index(attackers->groups, i);
        if (strcmp(group->attacker->name, attacker->name) == 0) {
            return group;
        }
    }
    pco_group *group = g_new(pco_group, 1);
    *group = (pco_group){.run = attackers->run,
                         .forecasts = attackers->forecasts,
                         .attacker = attacker,
                         .plugin = callback_owner_of(attacker),
                         .state = g_malloc0(attacker->state_size + CALLBACK_STATE_MARGIN),
                         .members = g_ptr_array_new(),
                         .timer = PCO_NEVER,
                         .stealthy_gap = attackers->stealthy_gap,
                         .watched_is_stale = true};
    g_ptr_array_add(attackers->groups, group);
    g_ptr_array_add(attackers->pending, group);
    add_cause(attackers, group, PCO_CAUSE_START);
    attackers->watching += wants(group, PCO_CAUSE_WATCHED);
    attackers->needs_opening |= attacker->needs_opening;
    return group;
}

static void group_free(void *group)
{
    pco_group *self = group;
    for (uint32_t i = 0; i < self->members->len; i++) {
        g_free(group_member_at(self, i)->speakers.nodes);
        g_free(group_member_at(self, i)->sees.nodes);
        g_free(group_member_at(self, i));
    }
    g_ptr_array_unref(self->members);
    lookahead_free(self->copies);
    g_free(self->state);
    g_free(self->watched.nodes);
    g_free(self);
}

static void add_member(adversary *attackers, uint32_t node)
{
    const pco_plan *plan = attackers->run->plan;
    const node_profile *profile = &plan->profiles[plan->profile_of[node]];
    attacker_node *member = g_new(attacker_node, 1);
    *member = (attacker_node){.node = node,
                              .group = group_for(attackers, profile->attack),
                              .values = profile->attack_values,
                              .last_sent = PCO_LONG_AGO,
                              .sends_at = PCO_NEVER,
                              .imagined_at = PCO_NEVER,
                              .speakers.nodes = g_new(uint32_t, plan->in_degree[node]),
                              .sees.nodes = g_new(uint32_t, plan->in_degree[node])};
    g_ptr_array_add(member->group->members, member);
    attackers->member_of[node] = member;
}

static void share_timers(adversary *attackers)
{
    attacker_node *keeper = NULL;
    for (uint32_t i = 0; i < attackers->groups->len; i++) {
        pco_group *group = g_ptr_array_index(attackers->groups, i);
        if (keeper == NULL || keeper->timer_count == TIMERS_A_KEEPER) {
            keeper = group_member_at(group, 0);
            keeper->first_timer = i;
        }
        keeper->timer_count++;
        group->timer_keeper = keeper->node;
    }
}

static void find_hearers(adversary *attackers)
{
    const graph *network = attackers->run->plan->network;
    for (uint32_t node = 0; node < network->nodes; node++) {
        attackers->first_hearer[node] = attackers->hearers->len;
        for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1];
             link++) {
            attacker_node *member = attackers->member_of[network->listener[link]];
            if (member != NULL) {
                member->speakers.nodes[member->speakers.count++] = node;
                g_ptr_array_add(attackers->hearers, member);
            }
        }
    }
    attackers->first_hearer[network->nodes] = attackers->hearers->len;
}

adversary *adversary_new(simulator *run)
{
    const uint32_t nodes = run->plan->info.nodes;
    uint32_t node = 0;
    while (node < nodes && draws_at(run->draws, node)->turn == PCO_NEVER) {
        node++;
    }
    if (node == nodes) {
        return NULL;
    }
    adversary *attackers = g_new(adversary, 1);
    *attackers = (adversary){.run = run,
                             .forecasts = forecaster_new(run),
                             .groups = g_ptr_array_new_with_free_func(group_free),
                             .member_of = g_new0(attacker_node *, nodes),
                             .first_hearer = g_new(uint32_t, nodes + 1),
                             .hearers = g_ptr_array_new(),
                             .pending = g_ptr_array_new(),
                             .stealthy_gap = stealthy_gap(run)};
    for (; node < nodes; node++) {
        if (draws_at(run->draws, node)->turn != PCO_NEVER) {
            add_member(attackers, node);
        }
    }
    share_timers(attackers);
    find_hearers(attackers);
    return attackers;
}

void adversary_free(adversary *attackers)
{
    if (attackers != NULL) {
        forecaster_free(attackers->forecasts);
        g_ptr_array_unref(attackers->groups);
        g_ptr_array_unref(attackers->hearers);
        g_ptr_array_unref(attackers->pending);
        g_free(attackers->member_of);
        g_free(attackers->first_hearer);
        g_free(attackers);
    }
}

bool adversary_watches(const adversary *attackers)
{
    return attackers->watching > 0;
}

static pco_group *timed_by(const adversary *attackers, const attacker_node *member, uint32_t i)
{
    return g_ptr_array_index(attackers->groups, member->first_timer + i);
}

pco_ticks adversary_deadline(const adversary *attackers, uint32_t node)
{
    const attacker_node *member = attackers->member_of[node];
    if (member == NULL) {
        return PCO_NEVER;
    }
    pco_ticks deadline = member->sends_at;
    for (uint32_t i = 0; i < member->timer_count; i++) {
        deadline = MIN(deadline, timed_by(attackers, member, i)->timer);
    }
    return deadline;
}

bool adversary_wake(adversary *attackers, uint32_t node)
{
    const simulator *run = attackers->run;
    attacker_node *member = attackers->member_of[node];
    if (member == NULL) {
        return false;
    }
    for (uint32_t i = 0; i < member->timer_count; i++) {
        pco_group *group = timed_by(attackers, member, i);
        if (group->timer <= run->now) {
            group->timer = PCO_NEVER;
            add_cause(attackers, group, PCO_CAUSE_TIMER);
        }
    }
    if (member->sends_at > run->now) {
        return false;
    }
    member->sends_at = PCO_NEVER;
    if (run->nodes[node].role != NODE_ATTACKING) {
        return false;
    }
    member->last_sent = run->now;
    attackers->found_opening |= member->group->attacker->needs_opening;
    return true;
}

void adversary_hear(adversary *attackers, uint32_t node)
{
    pco_group *group = attackers->member_of[node]->group;
    if (wants(group, PCO_CAUSE_HEARD)) {
        add_cause(attackers, group, PCO_CAUSE_HEARD);
    }
}

void adversary_note_role(adversary *attackers, uint32_t node)
{
    const attacker_node *member = attackers->member_of[node];
    if (member != NULL && attackers->run->now >= draws_at(attackers->run->draws, node)->turn) {
        member->group->watched_is_stale = true;
        add_cause(attackers, member->group, PCO_CAUSE_MEMBERS);
    }
    for (uint32_t i = attackers->first_hearer[node]; i < attackers->first_hearer[node + 1]; i++) {
        ((attacker_node *)g_ptr_array_index(attackers->hearers, i))->group->watched_is_stale = true;
    }
}

void adversary_notice(adversary *attackers, node_list nodes)
{
    for (uint32_t i = 0; i < nodes.count && attackers->unnoticed > 0; i++) {
        const uint32_t *first = &attackers->first_hearer[nodes.nodes[i]];
        for (uint32_t hearer = first[0]; hearer < first[1]; hearer++) {
            const attacker_node *member = g_ptr_array_index(attackers->hearers, hearer);
            pco_group *group = member->group;
            if (wants(group, PCO_CAUSE_WATCHED) && (group->causes & PCO_CAUSE_WATCHED) == 0 &&
                group_member_attacks(member)) {
                add_cause(attackers, group, PCO_CAUSE_WATCHED);
                attackers->unnoticed--;
            }
        }
    }
}

void adversary_decide(adversary *attackers)
{
    for (uint32_t i = 0; i < attackers->pending_count; i++) {
        group_decide(g_ptr_array_index(attackers->pending, i));
    }
    attackers->pending_count = 0;
    attackers->unnoticed = attackers->watching;
}

static void save_time(GArray *words, pco_ticks time, pco_ticks at)
{
    const int64_t word = time == PCO_NEVER ? time : MAX(time, at - 2 * PCO_PERIOD) - at;
    g_array_append_val(words, word);
}

void adversary_save(const adversary *attackers, pco_ticks at, GArray *words, GByteArray *states)
{
    static const uint8_t PADDING[sizeof(int64_t)] = {0};
    for (uint32_t i = 0; i < attackers->groups->len; i++) {
        const pco_group *group = g_ptr_array_index(attackers->groups, i);
        save_time(words, group->timer, at);
        g_array_append_val(words, group->random_draws);
        for (uint32_t member = 0; member < group->members->len; member++) {
            save_time(words, group_member_at(group, member)->sends_at, at);
            save_time(words, group_member_at(group, member)->last_sent, at);
        }
        const uint32_t size = group->attacker->state_size;
        g_byte_array_append(states, group->state, size);
        g_byte_array_append(states, PADDING, (0 - size) % sizeof PADDING);
    }
}

void adversary_jump(adversary *attackers, pco_ticks by, const bool *is_time)
{
    for (uint32_t i = 0; i < attackers->groups->len; i++) {
        pco_group *group = g_ptr_array_index(attackers->groups, i);
        group->lead += by;
        for (uint32_t word = 0; word * sizeof(int64_t) < group->attacker->state_size; word++) {
            ((int64_t *)group->state)[word] += *is_time++ ? by : 0;
        }
    }
}

const pco_group *adversary_group(const adversary *attackers, uint32_t index)
{
    return attackers != NULL && index < attackers->groups->len ? attackers->groups->pdata[index]
                                                               : NULL;
}

bool adversary_found_no_opening(const adversary *attackers)
{
    return attackers->needs_opening && !attackers->found_opening;
}
