/* The audit of a run's plug-ins, for the mistakes that would change a result in silence.
 *
 * Looking after every callback would slow a plug-in down. So the audit comes often at the start of
 * a run, when the nodes do the most different things, then ever more seldom, and again at the end.
 * Its cost is thus that of a few dozen pulses to each node. */
#include "base/callback.h"
#include "sim/adversary.h"
#include "sim/group.h"

#include <string.h>

typedef struct {
    runaway_watch *watch;
    const char *last_owner; /* most states have the same one as the state before */
    bool has_plugins;
} audit;

static void audit_state(audit *self, const char *owner, const void *descriptor, const void *state,
                        size_t size)
{
    static const uint8_t UNTOUCHED[CALLBACK_STATE_MARGIN] = {0};
    if (owner == NULL) {
        return;
    }
    self->has_plugins = true;
    if (owner != self->last_owner && callback_changed_statics(owner)) {
        runaway_fail(self->watch, 0, descriptor,
                     "%s changed a static or global variable, which all nodes and runs share; keep "
                     "what it remembers in 'state', and make tables const",
                     owner);
    }
    self->last_owner = owner;
    if (memcmp((const char *)state + size, UNTOUCHED, sizeof UNTOUCHED) != 0) {
        runaway_fail(self->watch, 0, descriptor,
                     "%s wrote past the %zu bytes of its state; check 'state_size', and the "
                     "indices of its arrays",
                     owner, size);
    }
}

static void audit_rule(audit *self, const marked_rule *marked, const char *state)
{
    const uint32_t size = marked->owner != NULL ? marked->inner->state_size : 0;
    audit_state(self, marked->owner, marked->inner, state, size);
    for (uint32_t at = 0; at + sizeof(uintptr_t) <= size; at += sizeof(uintptr_t)) {
        uintptr_t word = 0;
        memcpy(&word, state + at, sizeof word);
        if (word - (uintptr_t)state <= size) {
            runaway_fail(self->watch, 0, marked->inner,
                         "%s keeps a pointer into its own state, which is wrong in the copies on "
                         "which attackers try pulses; keep an index",
                         marked->owner);
        }
    }
}

void audit_plugins(simulator *run)
{
    audit self = {&run->runaway, .has_plugins = run->has_plugin_rules};
    for (uint32_t node = 0; run->has_plugin_rules && node < run->plan->info.nodes; node++) {
        const sim_profile *profile = &run->profiles[run->plan->profile_of[node]];
        const char *state = run->nodes[node].node.state;
        /* A state is not cleared until its node starts. */
        if (run->nodes[node].role == NODE_LEGITIMATE) {
            audit_rule(&self, &profile->response, state);
            audit_rule(&self, &profile->gate, state + rule_state_room(&profile->response.rule));
        }
    }
    const pco_group *group = NULL;
    for (uint32_t i = 0; (group = adversary_group(run->attackers, i)) != NULL; i++) {
        const pco_attacker *attacker = group->attacker;
        audit_state(&self, group->plugin, attacker, group->state, attacker->state_size);
    }
    const meter *measures = &run->measures;
    for (const measuring *each = measures->measurers; each != measures->measurers_end; each++) {
        audit_state(&self, each->owner, each->measurer, each->state, each->state_size);
    }
    const uint64_t done = run->work - run->work_at_start;
    run->audit_due = self.has_plugins ? run->work + run->plan->info.nodes + done / 2 : UINT64_MAX;
}

/* The paper's guarantee is said to cover a run by the attacker's word, so that word is checked. */
void audit_threat(pco_group *group)
{
    simulator *run = group->run;
    for (uint32_t i = 0; i < group->members->len; i++) {
        const attacker_node *member = group_member_at(group, i);
        const pco_threat threat = run->plan->profiles[run->plan->profile_of[member->node]].threat;
        if (member->sends_at != run->now + 1 || !group_member_attacks(member) ||
            (threat != PCO_THREAT_NON_COLLUDING && threat != PCO_THREAT_COLLUDING)) {
            continue;
        }
        pco_group_forget(group);
        pco_group_imagine(group, i);
        const bool is_early = member->sends_at - PCO_HALF_PERIOD <= member->last_sent;
        if (is_early || (threat == PCO_THREAT_NON_COLLUDING && pco_group_gain(group, i) <= 0)) {
            runaway_fail(&run->runaway, member->node, group->attacker,
                         "%s is not the threat that its callback 'threat' says: it sent %s",
                         group->plugin,
                         is_early ? "two pulses within half a period"
                                  : "a pulse that enlarges no arc, which counts as colluding");
        }
    }
}
