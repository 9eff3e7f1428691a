#include "sim/group.h"

#include "base/callback.h"
#include "base/sort.h"

__attribute__((noinline)) static void find_watched(pco_group *group)
{
    g_autoptr(GArray) heard = g_array_new(false, false, sizeof(uint32_t));
    for (uint32_t i = 0; i < group->members->len; i++) {
        attacker_node *member = group_member_at(group, i);
        member->sees.count = 0;
        for (uint32_t k = 0; group_member_attacks(member) && k < member->speakers.count; k++) {
            const uint32_t node = member->speakers.nodes[k];
            member->sees.nodes[member->sees.count] = node;
            member->sees.count += group->run->nodes[node].role == NODE_LEGITIMATE;
        }
        g_array_append_vals(heard, member->sees.nodes, member->sees.count);
    }
    g_array_sort(heard, nodes_rising);
    node_list *watched = &group->watched;
    *watched = (node_list){g_renew(uint32_t, watched->nodes, heard->len + 1), 0};
    for (uint32_t i = 0; i < heard->len; i++) {
        const uint32_t node = g_array_index(heard, uint32_t, i);
        if (watched->count == 0 || watched->nodes[watched->count - 1] != node) {
            watched->nodes[watched->count++] = node;
        }
    }
    g_clear_pointer(&group->copies, lookahead_free);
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
        find_watched(group);
    }
    group->foreseen = group->harmless = 0;
    group->arc_before = -1;
    const pco_attacker *attacker = group->attacker;
    const callback_site outer = callback_enter(group->plugin, "decide");
    const pco_ticks timer =
        attacker->decide(group->state, group, run->now + group->lead, group->causes);
    callback_leave(outer);
    if (group->plugin != NULL) {
        audit_threat(group);
    }
    if ((group->causes & PCO_CAUSE_TIMER) != 0 &&
        event_rate_is_runaway(&group->timer_calls, run->now)) {
        runaway_blame(&run->runaway, group_member_at(group, 0)->node, attacker, "attacker",
                      attacker->name, "decide");
    }
    pco_group_forget(group);
    group->causes = 0;
    group->timer = MAX(group_true_time(group, timer), run->now + 1);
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
    return group->lead + MAX(group_member_at(group, member)->last_sent + group->stealthy_gap,
                             group->run->now + 1);
}

static bool is_held_back(const pco_group *group, uint32_t member)
{
    const pco_plan *plan = group->run->plan;
    const uint32_t node = group_member_at(group, member)->node;
    return plan->profiles[plan->profile_of[node]].is_held_to_stealth &&
           pco_group_stealthy_from(group, member) > group->run->now + group->lead + 1;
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

uint32_t pco_group_watched_count(const pco_group *group)
{
    return group != NULL ? group->watched.count : 0;
}

pco_ticks pco_group_watched_phase(const pco_group *group, uint32_t watched)
{
    if (watched >= pco_group_watched_count(group)) {
        return 0;
    }
    return sim_node_phase(group->run, group->watched.nodes[watched]);
}

void pco_group_forget(pco_group *group)
{
    if (group == NULL) {
        return;
    }
    const uint32_t timed = group->imagines_times ? group->members->len : 0;
    for (uint32_t i = 0; group->imagined > 0 || i < timed; i++) {
        attacker_node *member = group_member_at(group, i);
        group->imagined -= member->imagined;
        member->imagined = 0;
        member->imagined_at = PCO_NEVER;
    }
    group->imagines_times = false;
}
