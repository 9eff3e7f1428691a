#include "search/search.h"

#include "base/error.h"

enum { USUAL_RUNS = 10000 };

pco_search *pco_search_new(const pco_scenario *scenario)
{
    pco_search *search = g_new0(pco_search, 1);
    search->scenario = pco_scenario_copy(scenario);
    search->options = options_default();
    search->team.jobs = 1;
    search->team.engine = PCO_ENGINE_NATIVE;
    search->team.run_limit = USUAL_RUNS;
    return search;
}

static void forget_last(pco_search *search)
{
    pco_scenario_free(search->last.find);
    pco_guarantee_free(search->last.guarantee);
    g_free(search->last.claim);
    g_free(search->last.account);
    search->last = (search_record){0};
}

void pco_search_free(pco_search *search)
{
    if (search != NULL) {
        forget_last(search);
        pco_scenario_free(search->scenario);
        g_free(search);
    }
}

void search_begin(pco_search *search)
{
    forget_last(search);
    crew_start(&search->team);
}

void pco_search_set_budget(pco_search *search, uint64_t runs, double seconds)
{
    search->team.run_limit = runs;
    search->team.time_limit = seconds;
}

void pco_search_set_jobs(pco_search *search, uint32_t jobs)
{
    search->team.jobs = MAX(jobs, 1);
}

void pco_search_set_engine(pco_search *search, pco_engine engine)
{
    search->team.engine = engine;
}

void pco_search_on_progress(pco_search *search, pco_progress_callback callback, void *user)
{
    search->team.progress = callback;
    search->team.user = user;
}

pco_status pco_search_set(pco_search *search, const char *name, const char *value, pco_error *error)
{
    return options_set(&search->options, name, value, error);
}

const pco_scenario *pco_search_find(const pco_search *search)
{
    return search->last.find;
}

pco_status pco_search_write(const pco_search *search, const char *folder, pco_error *error)
{
    if (search->last.find == NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s: the search has found nothing to write", folder);
    }
    return find_write(search->last.find, folder, error);
}
