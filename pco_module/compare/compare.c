/* The handle of a comparison, and its options. */
#include "compare/compare.h"

#include "base/error.h"
#include "config/registry.h"
#include "scenario/scenario.h"
#include "search/bound.h"

#include <string.h>

enum { USUAL_RUNS = 40, MOST_RUNS = 100000 };

pco_compare *pco_compare_new(const pco_scenario *scenario)
{
    if (scenario == NULL) {
        return NULL;
    }
    pco_compare *compare = g_new(pco_compare, 1);
    *compare = (pco_compare){.scenario = pco_scenario_copy(scenario),
                             .rules = g_ptr_array_new(),
                             .wishes = g_array_new(false, false, sizeof(pco_tunable)),
                             .texts = g_string_chunk_new(PCO_MESSAGE_SIZE),
                             .count = -1,
                             .tunes = true,
                             .runs = USUAL_RUNS};
    pco_compare_set_field(compare, "spread", NULL);
    return compare;
}

void compare_drop_outcome(pco_compare *compare)
{
    g_clear_pointer(&compare->ranked, g_ptr_array_unref);
    g_clear_pointer(&compare->entrants, g_ptr_array_unref);
    g_clear_pointer(&compare->warnings, g_ptr_array_unref);
    strategy_space_clear(&compare->space);
    g_clear_pointer(&compare->network, pco_plan_free);
    g_clear_pointer(&compare->conditions, pco_scenario_free);
}

void pco_compare_free(pco_compare *compare)
{
    if (compare != NULL) {
        compare_drop_outcome(compare);
        g_ptr_array_unref(compare->rules);
        g_array_unref(compare->wishes);
        g_string_chunk_free(compare->texts);
        pco_scenario_free(compare->scenario);
        g_free(compare);
    }
}

pco_status pco_compare_add_rule(pco_compare *compare, const char *name, pco_error *error)
{
    REQUIRE(compare != NULL && name != NULL, error);
    const registry_item *item = NULL;
    TRY(registry_item_for(pco_scenario_registry(compare->scenario), ATTRIBUTE_RULE, name, &item,
                          error));
    g_ptr_array_add(compare->rules, (void *)item->rule);
    return PCO_OK;
}

pco_status pco_compare_set_field(pco_compare *compare, const char *name, pco_error *error)
{
    REQUIRE(compare != NULL && name != NULL, error);
    return bound_find_field(pco_registry_fields(pco_scenario_registry(compare->scenario)), name,
                            &compare->field, error);
}

pco_status pco_compare_set_runs(pco_compare *compare, uint64_t runs, pco_error *error)
{
    REQUIRE(compare != NULL, error);
    if (runs < 1 || runs > MOST_RUNS) {
        return error_set(error, PCO_BAD_INPUT, "from 1 to %d runs can judge", MOST_RUNS);
    }
    compare->runs = runs;
    return PCO_OK;
}

/* The others make the conditions that all rules must meet alike. */
static bool is_choice_of_design(const pco_attribute *attribute)
{
    static const char *const CONDITIONS[] = {
        "rule",   "attack",           "phase", "drift", "join", "crash", "turn", "restart",
        "wander", "claimed-lateness", NULL};
    static const char *const SHARED[] = {"stagger", "carrier-sense", NULL};
    return g_strv_contains(SHARED, attribute->name) ||
           (pco_attribute_is_per_node(attribute) && !g_strv_contains(CONDITIONS, attribute->name));
}

pco_status pco_compare_tune(pco_compare *compare, const char *name, const char *values,
                            pco_error *error)
{
    REQUIRE(compare != NULL && name != NULL && values != NULL, error);
    tunable_set checked = {0};
    const pco_status status =
        tunables_add(&checked, compare->scenario, &(pco_tunable){name, values}, error);
    const pco_attribute *attribute = checked.count > 0 ? checked.items[0].attribute : NULL;
    tunables_clear(&checked);
    TRY(status);
    if (attribute == NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s is set too, and what is set is never tuned",
                         name);
    }
    if (!is_choice_of_design(attribute)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s cannot be tuned: it is a condition that all rules meet alike", name);
    }
    for (uint32_t index = 0; index < compare->wishes->len; index++) {
        if (strcmp(g_array_index(compare->wishes, pco_tunable, index).name, name) == 0) {
            return error_set(error, PCO_BAD_INPUT, "%s is tuned twice", name);
        }
    }
    const pco_tunable wish = {attribute->name, g_string_chunk_insert(compare->texts, values)};
    g_array_append_val(compare->wishes, wish);
    return PCO_OK;
}

void pco_compare_set_count(pco_compare *compare, uint32_t count)
{
    if (compare != NULL) {
        compare->count = count;
    }
}

void pco_compare_set_tuning(pco_compare *compare, bool tunes)
{
    if (compare != NULL) {
        compare->tunes = tunes;
    }
}

void pco_compare_set_budget(pco_compare *compare, uint64_t runs, double seconds)
{
    if (compare != NULL) {
        compare->run_limit = runs;
        compare->time_limit = seconds;
    }
}

void pco_compare_set_jobs(pco_compare *compare, uint32_t jobs)
{
    if (compare != NULL) {
        compare->jobs = jobs;
    }
}

void pco_compare_on_progress(pco_compare *compare, pco_progress_callback callback, void *user)
{
    if (compare != NULL) {
        compare->progress = callback;
        compare->user = user;
    }
}
