/* The fewest attackers that break an error budget. One round each for ever more attackers finds a
 * first breach cheaply; the rest of the budget then goes to doing it with one attacker fewer. */
#include "search/search.h"

#include "base/error.h"
#include "scenario/mechanism.h"
#include "search/attack/attack_search.h"

typedef struct {
    const fixed_run *target;
    uint32_t most_tried;
    attack_script *breach; /* the smallest so far, or NULL */
    pco_result result;
} descent;

/* Ends at a breach, at the end of the budget, or with `is_probe` after one round. */
static pco_status try_count(descent *self, uint32_t count, bool is_probe, pco_error *error)
{
    g_auto(attack_search) attacks = {.target = self->target,
                                     .goal = GOAL_ERROR,
                                     .count = count,
                                     .ends_at_breach = true,
                                     .larger = self->breach};
    attempt *worst = &attacks.lines[0];
    pco_status status = PCO_OK;
    bool is_broken = false;
    do {
        status = attack_search_advance(&attacks, error);
        is_broken = attacks.runs > 0 && attack_search_is_breach(self->target, &worst->done.result);
    } while (status == PCO_OK && !is_broken && !is_probe && crew_has_budget(self->target->team));
    self->most_tried = attacks.runs > 0 ? MAX(self->most_tried, count) : self->most_tried;
    if (is_broken) {
        script_free(self->breach);
        self->breach = g_steal_pointer(&worst->script);
        self->result = worst->done.result;
    }
    return status;
}

static pco_status descend(descent *self, uint32_t most, pco_error *error)
{
    const crew *team = self->target->team;
    for (uint32_t count = 1; count < most && self->breach == NULL && crew_has_budget(team);
         count += 1 + count / 4) {
        TRY(try_count(self, count, true, error));
    }
    while (crew_has_budget(team)) {
        const uint32_t count = self->breach != NULL ? self->breach->count - 1 : most;
        if (count == 0) {
            break;
        }
        TRY(try_count(self, count, false, error));
    }
    return PCO_OK;
}

/* Whether every node runs the same one of the paper's mechanisms, and which. */
static bool common_mechanism(const pco_plan *plan, pco_mechanism *mechanism)
{
    const tuned_rule *first = mechanism_cutoff_in(&plan->profiles[0]);
    for (uint32_t profile = 0; profile < plan->profile_count; profile++) {
        if (!mechanism_is_whole(&plan->profiles[profile]) ||
            mechanism_cutoff_in(&plan->profiles[profile])->rule != first->rule) {
            return false;
        }
    }
    return mechanism_of(first->rule, mechanism);
}

static void note_theory(const pco_plan *plan, search_record *record)
{
    pco_mechanism mechanism = PCO_MECHANISM_CUTOFF;
    if (common_mechanism(plan, &mechanism)) {
        record->promise = pco_mechanism_promise(mechanism, plan->info.nodes, plan->info.degree);
        record->resilience.promise = &record->promise;
    }
    record->guarantee = pco_guarantee_new(plan);
    record->resilience.guarantee = record->guarantee;
}

static pco_status present(const descent *found, search_record *record, pco_error *error)
{
    record->result = found->result;
    record->resilience.result = &record->result;
    record->resilience.attackers = found->breach->count;
    return fixed_run_spell_out(
        found->target, found->breach, &found->result,
        "The run with the fewest attackers in which pco tolerance saw the arc "
        "reach the tolerance.",
        &record->find, error);
}

pco_status pco_search_tolerance(pco_search *search, const pco_resilience **outcome,
                                pco_error *error)
{
    *outcome = NULL;
    search_begin(search);
    g_auto(fixed_run) target = {0};
    TRY(fixed_run_init(&target, search->scenario, &search->team, error));
    const uint32_t asked = search->options.count;
    const uint32_t most = asked != OPTION_UNSET ? asked : (target.honest->info.nodes - 1) / 2;
    if (most > 0) {
        TRY(fixed_run_admit(&target, most, error));
    }

    descent found = {.target = &target, .result = target.unharmed};
    found.breach = attack_search_is_breach(&target, &target.unharmed) ? script_new(0) : NULL;
    pco_status status = found.breach == NULL ? descend(&found, most, error) : PCO_OK;
    search_record *record = &search->last;
    record->unharmed = target.unharmed;
    record->resilience = (pco_resilience){
        .runs = search->team.runs, .unharmed = &record->unharmed, .attackers = found.most_tried};
    note_theory(target.honest, record);
    if (search_has_outcome(status) && found.breach != NULL) {
        status = present(&found, record, error);
    }
    script_free(found.breach);
    *outcome = search_has_outcome(status) ? &record->resilience : NULL;
    return status;
}
