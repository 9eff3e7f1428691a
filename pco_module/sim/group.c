#include "sim/group.h"

#include "base/callback.h"

#include <stdlib.h>
#include <string.h>

pco_group *group_new(simulator *run, forecaster *forecasts, const pco_attacker *attacker,
                     pco_ticks stealthy_gap)
{
    pco_group *group = g_new(pco_group, 1);
    *group = (pco_group){.run = run,
                         .forecasts = forecasts,
                         .attacker = attacker,
                         .plugin = callback_owner_of(attacker),
                         .state = g_malloc0(attacker->state_size),
                         .members = g_ptr_array_new(),
                         .timer = PCO_NEVER,
                         .stealthy_gap = stealthy_gap,
                         .watched_is_stale = true};
    return group;
}

void group_free(void *group)
{
    pco_group *self = group;
    for (uint32_t i = 0; i < self->members->len; i++) {
        attacker_node *member = group_member_at(self, i);
        g_free(member->speakers.nodes);
        g_free(member->sees.nodes);
        g_free(member->reaches.nodes);
        g_free(member);
    }
    g_ptr_array_unref(self->members);
    lookahead_free(self->copies);
    g_free(self->imagined_at);
    g_free(self->state);
    g_free(self->watched.nodes);
    g_free(self->known_crossings);
    g_free(self->pulses);
    g_free(self->before);
    g_free(self->after);
    g_free(self);
}

attacker_node *group_add(pco_group *group, uint32_t node, const pco_value *values)
{
    const pco_plan *plan = group->run->plan;
    const uint32_t *first_link = plan->network->first_link;
    attacker_node *member = g_new(attacker_node, 1);
    *member =
        (attacker_node){.node = node,
                        .group = group,
                        .values = values,
                        .last_sent = PCO_LONG_AGO,
                        .sends_at = PCO_NEVER,
                        .speakers.nodes = g_new(uint32_t, plan->in_degree[node]),
                        .sees.nodes = g_new(uint32_t, plan->in_degree[node]),
                        .reaches.nodes = g_new(uint32_t, first_link[node + 1] - first_link[node])};
    g_ptr_array_add(group->members, member);
    return member;
}

static bool has_role(const pco_group *group, uint32_t node, node_role role)
{
    return group->run->nodes[node].role == role;
}

static int rising(const void *left, const void *right)
{
    const uint32_t one = *(const uint32_t *)left;
    const uint32_t other = *(const uint32_t *)right;
    return (one > other) - (one < other);
}

static void find_watched(pco_group *group)
{
    g_autoptr(GArray) heard = g_array_new(false, false, sizeof(uint32_t));
    for (uint32_t i = 0; i < group->members->len; i++) {
        const attacker_node *member = group_member_at(group, i);
        if (has_role(group, member->node, NODE_ATTACKING)) {
            g_array_append_vals(heard, member->speakers.nodes, member->speakers.count);
        }
    }
    g_array_sort(heard, rising);
    node_list *watched = &group->watched;
    *watched = (node_list){g_renew(uint32_t, watched->nodes, heard->len + 1), 0};
    for (uint32_t i = 0; i < heard->len; i++) {
        const uint32_t node = g_array_index(heard, uint32_t, i);
        if (has_role(group, node, NODE_LEGITIMATE) &&
            (watched->count == 0 || watched->nodes[watched->count - 1] != node)) {
            watched->nodes[watched->count++] = node;
        }
    }
}

static void place_among_watched(const pco_group *group, const uint32_t *nodes, uint32_t count,
                                node_list *places)
{
    const node_list *watched = &group->watched;
    places->count = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t *found =
            bsearch(&nodes[i], watched->nodes, watched->count, sizeof *found, rising);
        if (found != NULL) {
            places->nodes[places->count++] = (uint32_t)(found - watched->nodes);
        }
    }
}

__attribute__((noinline)) static void refresh_watched(pco_group *group)
{
    const graph *network = group->run->plan->network;
    find_watched(group);
    g_clear_pointer(&group->copies, lookahead_free);
    for (uint32_t i = 0; i < group->members->len; i++) {
        attacker_node *member = group_member_at(group, i);
        const uint32_t first = network->first_link[member->node];
        const bool attacks = has_role(group, member->node, NODE_ATTACKING);
        place_among_watched(group, member->speakers.nodes, attacks ? member->speakers.count : 0,
                            &member->sees);
        place_among_watched(group, network->listener + first,
                            attacks ? network->first_link[member->node + 1] - first : 0,
                            &member->reaches);
    }
    g_free(group->known_crossings);
    group->known_crossings = g_new0(crossings, group->watched.count + 1);
    group->pulses = g_renew(uint32_t, group->pulses, group->watched.count + 1);
    group->before = g_renew(pco_ticks, group->before, group->watched.count + 1);
    group->after = g_renew(pco_ticks, group->after, group->watched.count + 1);
    group->watched_is_stale = false;
}

void group_decide(pco_group *group)
{
    simulator *run = group->run;
    if (group->watched_is_stale || (group->causes & PCO_CAUSE_WATCHED) != 0 ||
        (group->attacker->causes & PCO_CAUSE_WATCHED) == 0) {
        group->ignored = 0;
    }
    if (group->watched_is_stale) {
        refresh_watched(group);
    }
    group->foreseen = group->harmless = 0;
    group->arc_before = -1;
    const pco_attacker *attacker = group->attacker;
    const callback_site outer = callback_enter(group->plugin, "decide");
    const pco_ticks timer = attacker->decide(group->state, group, run->now, group->causes);
    callback_leave(outer);
    if ((group->causes & PCO_CAUSE_TIMER) != 0 &&
        event_rate_is_runaway(&group->timer_calls, run->now)) {
        runaway_blame(&run->runaway, group_member_at(group, 0)->node, attacker, "attacker",
                      attacker->name, "decide");
    }
    pco_group_forget(group);
    group->causes = 0;
    group->timer = MAX(timer, run->now + 1);
    sim_node_reschedule(run, group->timer_keeper);
}

uint32_t pco_group_size(const pco_group *group)
{
    return group != NULL ? group->members->len : 0;
}

const pco_value *pco_group_values(const pco_group *group, uint32_t member)
{
    return group_has_member(group, member) ? group_member_at(group, member)->values : NULL;
}

pco_ticks pco_group_stealthy_from(const pco_group *group, uint32_t member)
{
    if (!group_has_member(group, member)) {
        return PCO_NEVER;
    }
    return MAX(group_member_at(group, member)->last_sent + group->stealthy_gap,
               group->run->now + 1);
}

static bool is_held_back(const pco_group *group, uint32_t member)
{
    return group->run->plan->stealthy &&
           pco_group_stealthy_from(group, member) > group->run->now + 1;
}

bool pco_group_is_ready(const pco_group *group, uint32_t member)
{
    if (!group_has_member(group, member)) {
        return false;
    }
    const attacker_node *self = group_member_at(group, member);
    const node_draws *draws = draws_at(group->run->draws, self->node);
    const pco_ticks next = group->run->now + 1;
    return self->last_sent < next - PCO_HALF_PERIOD && next >= draws->turn &&
           node_is_up(draws, next) && !is_held_back(group, member);
}

void pco_group_send(pco_group *group, uint32_t member)
{
    if (group_has_member(group, member) && !is_held_back(group, member)) {
        attacker_node *self = group_member_at(group, member);
        self->sends_at = group->run->now + 1;
        sim_node_reschedule(group->run, self->node);
    }
}

int64_t pco_group_draw(pco_group *group, const pco_distribution *distribution)
{
    if (group == NULL || distribution == NULL) {
        return 0;
    }
    const simulator *run = group->run;
    const random_key key = random_key_for(run->plan->info.seed, run->run, PURPOSE_ATTACK);
    group->random_draws += distribution->shape != PCO_SHAPE_FIXED;
    return random_value(distribution,
                        random_at(key, group_member_at(group, 0)->node, group->draws++));
}
