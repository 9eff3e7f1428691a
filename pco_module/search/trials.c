#include "search/trials.h"

#include "base/error.h"
#include "jobs/batch.h"
#include "measures/fields.h"

#include <pco/simulation.h>
#include <string.h>

typedef struct {
    trial_runner *runner;
    GArray *trials;
    pco_error failure;

    /* A worker's last, as a scenario's runs come in a row. They end with the worker. */
    const pco_scenario *scenario;
    pco_plan *plan;
    pco_simulation *simulation;
} trial_batch;

GArray *trials_new(void)
{
    return g_array_new(false, false, sizeof(trial));
}

void trials_add(GArray *trials, const pco_scenario *scenario, uint64_t first, uint64_t end,
                void *user)
{
    for (uint64_t run = first; run < end; run++) {
        const trial next = {.scenario = scenario, .run = run, .user = user};
        g_array_append_val(trials, next);
    }
}

static pco_status run_one(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    trial_batch *batch = work;
    const trial *next = &g_array_index(batch->trials, trial, index);
    if (next->scenario != batch->scenario) {
        batch->scenario = NULL;
        g_clear_pointer(&batch->simulation, pco_simulation_free);
        g_clear_pointer(&batch->plan, pco_plan_free);
        TRY(pco_plan_new(next->scenario, &batch->plan, error));
        TRY(pco_simulation_new(batch->plan, PCO_ENGINE_NATIVE, &batch->simulation, error));
        batch->scenario = next->scenario;
    }
    pco_simulation_set_run(batch->simulation, next->run);
    TRY(pco_simulation_run(batch->simulation, error));
    g_byte_array_append(output, (const guint8 *)pco_simulation_result(batch->simulation),
                        sizeof(pco_result));
    return PCO_OK;
}

static bool take(void *work, uint64_t index, const void *output, size_t size,
                 const pco_error *failure)
{
    trial_batch *batch = work;
    trial *done = &g_array_index(batch->trials, trial, index);
    if (failure == NULL) {
        memcpy(&done->result, output, size);
    } else if (failure->status == PCO_UNSUITABLE) {
        done->is_unsuitable = true;
        result_drop_reals(&done->result);
        batch->runner->objection = *failure;
    } else {
        batch->failure = *failure;
        return false;
    }
    done->is_done = true;
    batch->runner->runs++;
    return true;
}

static bool tick(void *work)
{
    const trial_runner *runner = ((trial_batch *)work)->runner;
    return runner->tick == NULL || runner->tick(runner->user);
}

pco_status trials_run(trial_runner *runner, GArray *trials, pco_error *error)
{
    const uint64_t left =
        runner->limit > 0 ? runner->limit - MIN(runner->runs, runner->limit) : UINT64_MAX;
    trial_batch batch = {.runner = runner, .trials = trials};
    const job_batch jobs = {MIN(trials->len, left), runner->jobs, &batch, run_one, take, tick};
    const pco_status status = jobs.count > 0 ? batch_run(&jobs, error) : PCO_OK;
    runner->lacks_workers = status == PCO_FAILED;
    TRY(status);
    if (batch.failure.status != PCO_OK) {
        return error_set(error, batch.failure.status, "%s", batch.failure.message);
    }
    return left >= trials->len ? PCO_OK : error_set(error, PCO_STOPPED, "the budget is spent");
}

const trial *trials_first_undone(const GArray *trials)
{
    for (uint32_t index = 0; index < trials->len; index++) {
        if (!g_array_index(trials, trial, index).is_done) {
            return &g_array_index(trials, trial, index);
        }
    }
    return NULL;
}
