/* The worst attack on a user's network. */
#include "search/search.h"

#include "base/error.h"
#include "search/attack/attack_search.h"

#include <math.h>

static pco_status choose_count(const fixed_run *target, uint32_t asked, uint32_t *count,
                               pco_error *error)
{
    *count = asked != OPTION_UNSET ? asked : target->own->count;
    return *count > 0 ? fixed_run_admit(target, *count, error)
                      : error_set(error, PCO_BAD_INPUT,
                                  "the scenario has no attackers, so say with --count how many");
}

static pco_status check_goal(const fixed_run *target, attack_goal goal, pco_error *error)
{
    return !isnan(attack_search_harm(target, goal, &target->unharmed))
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "goal %s: even with no attacker the run has nothing to measure; check "
                           "periods, warmup and window",
                           goal_name(goal));
}

static pco_status present(const attack_search *attacks, search_record *record, pco_error *error)
{
    const attempt *worst = &attacks->lines[0];
    record->result = worst->done.result;
    record->attack.result = &record->result;
    record->attack.harm = worst->harm;
    record->attack.best_built_in = attacks->best_built_in;
    record->attack.built_in_harm =
        attacks->best_built_in != NULL ? attacks->built_in_harm : (double)NAN;
    g_autofree char *comment = g_strdup_printf(
        "The worst attack for the goal '%s' that pco attack found in %" G_GUINT64_FORMAT " runs.",
        record->attack.goal, record->attack.runs);
    return fixed_run_spell_out(attacks->target, worst->script, &worst->done.result, comment,
                               &record->find, error);
}

pco_status pco_search_attack(pco_search *search, const pco_worst_attack **outcome, pco_error *error)
{
    *outcome = NULL;
    search_begin(search);
    g_auto(fixed_run) target = {0};
    g_auto(attack_search) attacks = {.target = &target, .goal = search->options.goal};
    TRY(fixed_run_init(&target, search->scenario, &search->team, error));
    TRY(choose_count(&target, search->options.count, &attacks.count, error));
    TRY(check_goal(&target, attacks.goal, error));

    pco_status status = PCO_OK;
    while (status == PCO_OK && crew_has_budget(&search->team)) {
        status = attack_search_advance(&attacks, error);
    }
    search_record *record = &search->last;
    record->unharmed = target.unharmed;
    record->attack = (pco_worst_attack){
        .goal = goal_name(attacks.goal), .runs = search->team.runs, .unharmed = &record->unharmed};
    if (search_has_outcome(status) && attacks.line_count > 0) {
        status = present(&attacks, record, error);
    }
    *outcome = search_has_outcome(status) ? &record->attack : NULL;
    return status;
}
