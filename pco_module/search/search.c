#include "search/search.h"

#include "base/error.h"
#include "base/files.h"
#include "base/words.h"

#include <math.h>

enum { USUAL_RUNS = 10000 };

static void find_free(void *memory)
{
    search_find *find = memory;
    pco_scenario_free(find->scenario);
    pco_plan_free(find->plan);
    g_free(find);
}

pco_search *pco_search_new(const pco_scenario *scenario)
{
    if (scenario == NULL) {
        return NULL;
    }
    pco_search *search = g_new(pco_search, 1);
    *search = (pco_search){.scenario = pco_scenario_copy(scenario),
                           .options = {.budget.engine = PCO_ENGINE_NATIVE,
                                       .count = OPTION_UNSET,
                                       .rules = g_ptr_array_new(),
                                       .attackers = OPTION_UNSET},
                           .finds = g_ptr_array_new_with_free_func(find_free)};
    return search;
}

static void drop_outcome(pco_search *search)
{
    if (search->outcome != NULL) {
        search->clear_outcome(search->outcome);
    }
    g_clear_pointer(&search->outcome, g_free);
    g_ptr_array_set_size(search->finds, 0);
    search->has_answer = false;
}

void pco_search_free(pco_search *search)
{
    if (search != NULL) {
        drop_outcome(search);
        for (uint32_t index = 0; index < search->options.range_count; index++) {
            value_range_free(search->options.ranges[index]);
        }
        g_ptr_array_unref(search->options.rules);
        g_ptr_array_unref(search->finds);
        pco_scenario_free(search->scenario);
        g_free(search);
    }
}

void pco_search_on_progress(pco_search *search, pco_progress_callback callback, void *user)
{
    if (search != NULL) {
        search->options.budget.progress = callback;
        search->options.budget.user = user;
    }
}

void *search_begin(pco_search *search, search_kind kind, size_t size, GDestroyNotify clear)
{
    drop_outcome(search);
    search_budget *budget = &search->budget;
    *budget = search->options.budget;
    budget->started = g_get_monotonic_time();
    if (budget->time_limit > 0) {
        budget->last_moment =
            budget->started + (int64_t)((1.1 * budget->time_limit + 1) * G_USEC_PER_SEC);
    }
    if (budget->run_limit == 0 && budget->time_limit == 0 && kind != SEARCH_COMPARE) {
        budget->run_limit = USUAL_RUNS;
    }
    search->kind = kind;
    search->clear_outcome = clear;
    search->outcome = g_malloc0(size);
    return search->outcome;
}

bool search_end(pco_search *search, pco_status status)
{
    search->has_answer = status == PCO_OK || status == PCO_STOPPED;
    return search->has_answer;
}

pco_status search_keep(pco_search *search, const pco_scenario *scenario, const char *folder,
                       search_find **find, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    g_autoptr(file_set) files = NULL;
    g_autoptr(pco_scenario) read_back = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    g_autoptr(pco_scenario) pinned = scenario_pin(plan);
    TRY(scenario_export(pinned, &(export_options){.writes_network = true}, &files, error));
    TRY(scenario_import(scenario->registry, files, &read_back, error));
    search_find kept = {.folder = folder};
    TRY(pco_plan_new(read_back, &kept.plan, error));
    kept.scenario = g_steal_pointer(&read_back);
    *find = g_memdup2(&kept, sizeof kept);
    g_ptr_array_add(search->finds, *find);
    return PCO_OK;
}

const pco_scenario *pco_search_find(const pco_search *search)
{
    return search != NULL && search->has_answer && search->finds->len > 0
               ? ((const search_find *)search->finds->pdata[0])->scenario
               : NULL;
}

double result_value_or_worst(const pco_field *field, const pco_result *result)
{
    const double value = pco_field_value(field, result);
    return isnan(value) &&
                   (result->storm || words_contain("sync_time spread period_ratio", field->name))
               ? (double)INFINITY
               : value;
}

const pco_rule *search_own_rule(const pco_search *search)
{
    return pco_registry_find_rule(search->scenario->registry,
                                  scenario_text(search->scenario, "rule"));
}
