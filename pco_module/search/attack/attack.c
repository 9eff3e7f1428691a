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

static pco_status check_goal(const fixed_run *target, const pco_field *goal, pco_error *error)
{
    return !isnan(attack_search_harm(target, goal, &target->unharmed))
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "goal %s: even with no attacker the run has nothing to measure; check "
                           "periods, warmup and window",
                           goal_name(goal));
}

static pco_status search_attack(pco_search *search, pco_error *error)
{
    search_record *record = &search->last;
    fixed_run *target = &record->target;
    const pco_field *goal = search->options.goal;
    record->goal = goal != NULL ? goal : pco_field_named(NULL, "peak_arc");
    g_auto(attack_search) attacks = {.target = target, .goal = record->goal};
    TRY(fixed_run_init(target, search->scenario, &search->budget, error));
    TRY(choose_count(target, search->options.count, &attacks.count, error));
    TRY(check_goal(target, attacks.goal, error));

    pco_status status = PCO_OK;
    while (status == PCO_OK && budget_remains(&search->budget)) {
        status = attack_search_advance(&attacks, error);
    }
    record->attack = (pco_worst_attack){.goal = goal_name(attacks.goal),
                                        .runs = search->budget.runs,
                                        .unharmed = &target->unharmed};
    if (!search_has_outcome(status) || attacks.line_count == 0) {
        return status == PCO_OK ? budget_fail_unspent(&search->budget, error) : status;
    }
    const attempt *worst = &attacks.lines[0];
    record->attack.result = &record->result;
    record->attack.harm = worst->harm;
    record->attack.best_built_in = attacks.best_built_in;
    record->attack.built_in_harm =
        attacks.best_built_in != NULL ? attacks.built_in_harm : (double)NAN;
    return search_keep_attack(search, worst->script, &worst->done.result, error);
}

pco_status pco_search_attack(pco_search *search, const pco_worst_attack **outcome, pco_error *error)
{
    REQUIRE(search != NULL && outcome != NULL, error);
    const pco_status status = search_run(search, search_attack, error);
    const bool has_outcome = search_has_outcome(status) && search->last.attack.unharmed != NULL;
    *outcome = has_outcome ? &search->last.attack : NULL;
    return status;
}
