/* The worst attack on a user's network. */
#include "search/search.h"

#include "base/error.h"
#include "search/siege.h"

#include <math.h>

static pco_status choose_count(const arena *field, uint32_t asked, uint32_t *count,
                               pco_error *error)
{
    *count = asked != OPTION_UNSET ? asked : field->own->count;
    return *count > 0 ? arena_admit(field, *count, error)
                      : error_set(error, PCO_BAD_INPUT,
                                  "the scenario has no attackers, so say with --count how many");
}

static pco_status check_goal(const arena *field, attack_goal goal, pco_error *error)
{
    return !isnan(siege_harm(field, goal, &field->unharmed))
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "goal %s: even with no attacker the run has nothing to measure; check "
                           "periods, warmup and window",
                           goal_name(goal));
}

static pco_status present(const siege *campaign, search_record *record, pco_error *error)
{
    const attempt *worst = &campaign->lines[0];
    record->result = worst->done.result;
    record->attack.result = &record->result;
    record->attack.harm = worst->harm;
    record->attack.best_built_in = campaign->best_built_in;
    record->attack.built_in_harm =
        campaign->best_built_in != NULL ? campaign->built_in_harm : (double)NAN;
    g_autofree char *comment = g_strdup_printf(
        "The worst attack for the goal '%s' that pco attack found in %" G_GUINT64_FORMAT " runs.",
        record->attack.goal, record->attack.runs);
    return arena_exhibit(campaign->field, worst->plot, &worst->done.result, comment, &record->find,
                         error);
}

pco_status pco_search_attack(pco_search *search, const pco_worst_attack **outcome, pco_error *error)
{
    *outcome = NULL;
    search_begin(search);
    g_auto(arena) field = {0};
    g_auto(siege) campaign = {.field = &field, .goal = search->options.goal};
    TRY(arena_init(&field, search->scenario, &search->team, error));
    TRY(choose_count(&field, search->options.count, &campaign.count, error));
    TRY(check_goal(&field, campaign.goal, error));

    pco_status status = PCO_OK;
    while (status == PCO_OK && crew_has_budget(&search->team)) {
        status = siege_advance(&campaign, error);
    }
    search_record *record = &search->last;
    record->unharmed = field.unharmed;
    record->attack = (pco_worst_attack){
        .goal = goal_name(campaign.goal), .runs = search->team.runs, .unharmed = &record->unharmed};
    if (search_has_outcome(status) && campaign.line_count > 0) {
        status = present(&campaign, record, error);
    }
    *outcome = search_has_outcome(status) ? &record->attack : NULL;
    return status;
}
