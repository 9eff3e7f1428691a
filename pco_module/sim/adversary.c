#include "sim/adversary.h"

#include "sim/group.h"

#include <string.h>

struct adversary {
    world *run;
    forecaster oracle;
    GPtrArray *groups;
    teammate **member_of; /* for each node, or NULL */

    /* The members that can hear node i are hearers[first_hearer[i]] and on. */
    uint32_t *first_hearer;
    GPtrArray *hearers;

    GPtrArray *stirred; /* the groups that have a cause to decide */
    uint32_t stirred_count;
    bool watches;
    bool needs_opening;
    bool found_opening;
};

static void stir(adversary *enemies, pco_group *group, pco_cause cause)
{
    if (group->causes == 0) {
        g_ptr_array_index(enemies->stirred, enemies->stirred_count++) = group;
    }
    group->causes |= (uint32_t)cause;
}

static bool wants(const pco_group *group, pco_cause cause)
{
    return (group->attacker->causes & (uint32_t)cause) != 0;
}

static pco_group *group_for(adversary *enemies, const pco_attacker *attacker)
{
    for (uint32_t i = 0; attacker->colludes && i < enemies->groups->len; i++) {
        pco_group *group = g_ptr_array_index(enemies->groups, i);
        if (strcmp(group->attacker->name, attacker->name) == 0) {
            return group;
        }
    }
    pco_group *group = group_new(enemies->run, &enemies->oracle, attacker);
    g_ptr_array_add(enemies->groups, group);
    g_ptr_array_add(enemies->stirred, group);
    stir(enemies, group, PCO_CAUSE_START);
    enemies->watches |= wants(group, PCO_CAUSE_WATCHED);
    enemies->needs_opening |= attacker->needs_opening;
    return group;
}

static void find_hearers(adversary *enemies)
{
    const graph *network = enemies->run->plan->network;
    for (uint32_t node = 0; node < network->nodes; node++) {
        enemies->first_hearer[node] = enemies->hearers->len;
        for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1];
             link++) {
            teammate *member = enemies->member_of[network->listener[link]];
            if (member != NULL) {
                member->speakers.nodes[member->speakers.count++] = node;
                g_ptr_array_add(enemies->hearers, member);
            }
        }
    }
    enemies->first_hearer[network->nodes] = enemies->hearers->len;
}

adversary *adversary_new(world *run)
{
    const pco_plan *plan = run->plan;
    const uint32_t nodes = plan->info.nodes;
    uint32_t node = 0;
    while (node < nodes && run->cast[node].turn == PCO_NEVER) {
        node++;
    }
    if (node == nodes) {
        return NULL;
    }
    adversary *enemies = g_new(adversary, 1);
    *enemies = (adversary){.run = run,
                           .groups = g_ptr_array_new_with_free_func(group_free),
                           .member_of = g_new0(teammate *, nodes),
                           .first_hearer = g_new(uint32_t, nodes + 1),
                           .hearers = g_ptr_array_new(),
                           .stirred = g_ptr_array_new()};
    forecaster_init(&enemies->oracle, run);
    for (; node < nodes; node++) {
        if (run->cast[node].turn != PCO_NEVER) {
            const node_profile *profile = &plan->profiles[plan->profile_of[node]];
            enemies->member_of[node] =
                group_add(group_for(enemies, profile->attack), node, profile->attack_values);
        }
    }
    find_hearers(enemies);
    return enemies;
}

void adversary_free(adversary *enemies)
{
    if (enemies != NULL) {
        forecaster_clear(&enemies->oracle);
        g_ptr_array_unref(enemies->groups);
        g_ptr_array_unref(enemies->hearers);
        g_ptr_array_unref(enemies->stirred);
        g_free(enemies->member_of);
        g_free(enemies->first_hearer);
        g_free(enemies);
    }
}

bool adversary_watches(const adversary *enemies)
{
    return enemies->watches;
}

static bool keeps_timer(const teammate *member)
{
    return group_member_at(member->group, 0) == member;
}

pco_ticks adversary_deadline(const adversary *enemies, uint32_t node)
{
    const teammate *member = enemies->member_of[node];
    if (member == NULL) {
        return PCO_NEVER;
    }
    return keeps_timer(member) ? MIN(member->sends_at, member->group->timer) : member->sends_at;
}

bool adversary_wake(adversary *enemies, uint32_t node)
{
    const world *run = enemies->run;
    teammate *member = enemies->member_of[node];
    if (member == NULL) {
        return false;
    }
    if (keeps_timer(member) && member->group->timer <= run->now) {
        member->group->timer = PCO_NEVER;
        stir(enemies, member->group, PCO_CAUSE_TIMER);
    }
    if (member->sends_at > run->now) {
        return false;
    }
    member->sends_at = PCO_NEVER;
    if (run->stations[node].role != STATION_ATTACKING) {
        return false;
    }
    member->last_sent = run->now;
    enemies->found_opening |= member->group->attacker->needs_opening;
    return true;
}

void adversary_hear(adversary *enemies, uint32_t node)
{
    pco_group *group = enemies->member_of[node]->group;
    if (wants(group, PCO_CAUSE_HEARD)) {
        stir(enemies, group, PCO_CAUSE_HEARD);
    }
}

void adversary_note_role(adversary *enemies, uint32_t node)
{
    const teammate *member = enemies->member_of[node];
    if (member != NULL && enemies->run->now >= enemies->run->cast[node].turn) {
        member->group->sight_is_stale = true;
        stir(enemies, member->group, PCO_CAUSE_MEMBERS);
    }
    for (uint32_t i = enemies->first_hearer[node]; i < enemies->first_hearer[node + 1]; i++) {
        ((teammate *)g_ptr_array_index(enemies->hearers, i))->group->sight_is_stale = true;
    }
}

void adversary_notice(adversary *enemies, uint32_t node)
{
    for (uint32_t i = enemies->first_hearer[node]; i < enemies->first_hearer[node + 1]; i++) {
        const teammate *member = g_ptr_array_index(enemies->hearers, i);
        if (wants(member->group, PCO_CAUSE_WATCHED) &&
            enemies->run->stations[member->node].role == STATION_ATTACKING) {
            stir(enemies, member->group, PCO_CAUSE_WATCHED);
        }
    }
}

void adversary_decide(adversary *enemies)
{
    /* Groups read settled state and act on the next tick, so their order does not matter. */
    for (uint32_t i = 0; i < enemies->stirred_count; i++) {
        group_decide(g_ptr_array_index(enemies->stirred, i));
    }
    enemies->stirred_count = 0;
}

bool adversary_found_no_opening(const adversary *enemies)
{
    return enemies->needs_opening && !enemies->found_opening;
}
