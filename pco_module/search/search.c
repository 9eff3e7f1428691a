#include "search/search.h"

#include "base/error.h"
#include "base/file_use.h"

#include <errno.h>
#include <pco/simgrid.h>
#include <string.h>
#include <unistd.h>

enum { USUAL_RUNS = 10000 };

pco_search *pco_search_new(const pco_scenario *scenario)
{
    if (scenario == NULL) {
        return NULL;
    }
    pco_search *search = g_new0(pco_search, 1);
    search->scenario = pco_scenario_copy(scenario);
    search->options = options_new(pco_scenario_registry(search->scenario));
    search->budget =
        (search_budget){.jobs = 1, .engine = PCO_ENGINE_NATIVE, .run_limit = USUAL_RUNS};
    return search;
}

static void forget_last(search_record *last)
{
    pco_scenario_free(last->find);
    pco_plan_free(last->plan);
    claim_clear(&last->cases.about);
    g_free(last->cases.find);
    g_free(last->claim);
    g_free(last->account);
    fixed_run_clear(&last->target);
    pco_guarantee_free(last->guarantee);
    *last = (search_record){0};
}

void pco_search_free(pco_search *search)
{
    if (search != NULL) {
        forget_last(&search->last);
        options_clear(&search->options);
        pco_scenario_free(search->scenario);
        g_free(search);
    }
}

void pco_search_set_budget(pco_search *search, uint64_t runs, double seconds)
{
    if (search != NULL) {
        search->budget.run_limit = runs;
        search->budget.time_limit = seconds;
    }
}

void pco_search_set_jobs(pco_search *search, uint32_t jobs)
{
    if (search != NULL) {
        search->budget.jobs = jobs;
    }
}

void pco_search_set_engine(pco_search *search, pco_engine engine)
{
    if (search != NULL) {
        search->budget.engine = engine;
    }
}

void pco_search_on_progress(pco_search *search, pco_progress_callback callback, void *user)
{
    if (search != NULL) {
        search->budget.progress = callback;
        search->budget.user = user;
    }
}

pco_status pco_search_set(pco_search *search, const char *name, const char *value, pco_error *error)
{
    REQUIRE(search != NULL && name != NULL && value != NULL, error);
    return options_set(&search->options, name, value, error);
}

const pco_scenario *pco_search_find(const pco_search *search)
{
    return search != NULL ? search->last.find : NULL;
}

/* The folder need not exist, so that a search without a find leaves nothing behind. */
static pco_status check_writable(const char *folder, pco_error *error)
{
    g_autofree char *path = g_canonicalize_filename(folder, NULL);
    while (!g_file_test(path, G_FILE_TEST_EXISTS) && strcmp(path, "/") != 0) {
        g_autofree char *child = path;
        path = g_path_get_dirname(child);
    }
    errno = *folder == '\0' ? ENOENT : ENOTDIR;
    if (*folder == '\0' || !g_file_test(path, G_FILE_TEST_IS_DIR) ||
        access(path, W_OK | X_OK) != 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: cannot write into that folder: %s", folder,
                         g_strerror(errno));
    }
    return PCO_OK;
}

pco_status pco_search_check_folder(const char *folder, pco_error *error)
{
    static const char *const NAMES[] = {EXPORT_PLATFORM, EXPORT_DEPLOYMENT, "report.html"};
    for (uint32_t index = 0; folder != NULL && index < PCO_COUNT(NAMES); index++) {
        g_autofree char *path = g_build_filename(folder, NAMES[index], NULL);
        TRY(file_use_spare_inputs(path, error));
    }
    return folder != NULL ? check_writable(folder, error) : PCO_OK;
}

pco_status search_run(pco_search *search, pco_status (*body)(pco_search *, pco_error *),
                      pco_error *error)
{
    forget_last(&search->last);
    /* The workers inherit SimGrid once it is loaded. */
    TRY(search->budget.engine == PCO_ENGINE_SIMGRID ? pco_simgrid_check(search->scenario, error)
                                                    : PCO_OK);
    budget_open(&search->budget);
    pco_error failure = {0};
    failure.status = body(search, &failure);
    search->last.failure = failure;
    return failure.status == PCO_OK ? PCO_OK
                                    : error_set(error, failure.status, "%s", failure.message);
}

pco_status search_keep(pco_search *search, const pco_scenario *scenario, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    g_autoptr(file_set) files = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    g_autoptr(pco_scenario) pinned = scenario_pin(plan);
    TRY(scenario_export(pinned, &(export_options){.writes_network = true}, &files, error));
    TRY(scenario_import(pco_scenario_registry(scenario), files, &search->last.find, error));
    return pco_plan_new(search->last.find, &search->last.plan, error);
}

pco_status search_keep_attack(pco_search *search, const attack_script *script,
                              const pco_result *expected, pco_error *error)
{
    search_record *record = &search->last;
    g_autoptr(pco_scenario) scenario = NULL;
    pco_result replayed;
    record->result = *expected;
    TRY(fixed_run_scenario(&record->target, script, &scenario, error));
    TRY(search_keep(search, scenario, error));
    TRY(fixed_run_measure(&record->target, record->find, &replayed, error));
    return pco_result_equal(&replayed, expected)
               ? PCO_OK
               : error_set(error, PCO_FAILED,
                           "the attack does not replay from its files, which is a fault in pco or "
                           "in a plug-in that keeps state of its own");
}
