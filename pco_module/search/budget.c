/* Spending the budget of a search on batches of runs. */
#include "search/search.h"

#include "base/error.h"
#include "base/quantity.h"
#include "jobs/pool.h"

#include <math.h>

static double share_of_time(const search_budget *self)
{
    const double seconds = (double)(g_get_monotonic_time() - self->started) / G_USEC_PER_SEC;
    return self->time_limit > 0 ? seconds / self->time_limit : 0;
}

double budget_share_spent(const search_budget *self)
{
    return fmax(self->run_limit > 0 ? (double)self->runs / (double)self->run_limit : 0,
                share_of_time(self));
}

void budget_allow(search_budget *self, double share)
{
    const double runs = ceil(share * (double)(MAX(self->last_run, self->runs) - self->runs));
    self->run_limit = self->last_run > 0 ? self->runs + (uint64_t)runs : 0;
    self->started = g_get_monotonic_time();
    const double time = fmax(share * (double)(self->deadline - self->started), 1);
    self->time_limit = self->deadline > 0 ? time / G_USEC_PER_SEC : 0;
}

/* Of all the work, with the searches before and after this one. */
static double share_done(const search_budget *self)
{
    const double share = self->own_share > 0 ? self->own_share : fmin(budget_share_spent(self), 1);
    return (self->searches_before + share) / (self->searches_before + 1 + self->searches_after);
}

typedef struct {
    search_budget *budget;
    const search_batch *batch;
    GPtrArray *outputs;
    pco_error failure;
} spending;

static pco_status run_task(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    const search_batch *batch = ((const spending *)work)->batch;
    return batch->task(batch->work, index, output, error);
}

static bool take_output(void *work, uint64_t index, const void *output, size_t size,
                        const pco_error *failure)
{
    (void)index;
    spending *self = work;
    const search_batch *batch = self->batch;
    if (failure != NULL && failure->status != PCO_UNSUITABLE) {
        self->failure = *failure;
        return false;
    }
    self->budget->runs += !batch->is_free;
    g_ptr_array_add(self->outputs, g_memdup2(output, size));
    if (failure != NULL) {
        self->budget->objection = *failure;
        return true;
    }
    return batch->is_hit == NULL || !batch->is_hit(batch->work, output);
}

static bool goes_on(void *work)
{
    const spending *self = work;
    search_budget *budget = self->budget;
    if (!budget->was_stopped && budget->progress != NULL) {
        budget->share_shown = fmax(budget->share_shown, share_done(budget));
        budget->was_stopped = !budget->progress(budget->share_shown, budget->user);
    }
    const bool remains =
        !self->batch->is_free ? budget_remains(budget)
        : budget->times_free_runs
            ? share_of_time(budget) < 1
            : budget->last_moment == 0 || g_get_monotonic_time() < budget->last_moment;
    return !budget->was_stopped && remains;
}

pco_status budget_run(search_budget *self, const search_batch *batch, GPtrArray **outputs,
                      pco_error *error)
{
    *outputs = g_ptr_array_new_with_free_func(g_free);
    spending work = {.budget = self, .batch = batch, .outputs = *outputs};
    const uint64_t count = !batch->is_free && self->run_limit > 0
                               ? MIN(batch->count, self->run_limit - self->runs)
                               : batch->count;
    const pco_status status =
        batch_run(&(job_batch){count, self->jobs, &work, run_task, take_output, goes_on}, error);
    self->lacks_workers = status == PCO_FAILED;
    if (self->lacks_workers || work.failure.status != PCO_OK) {
        return self->lacks_workers ? status : error_copy(error, &work.failure);
    }
    return self->was_stopped ? error_set(error, PCO_STOPPED, "the search was stopped") : PCO_OK;
}

pco_status budget_run_one(search_budget *self, job_task task, void *work, void **output,
                          pco_error *error)
{
    g_autoptr(GPtrArray) outputs = NULL;
    TRY(budget_run(self, &(search_batch){task, work, 1, .is_free = true}, &outputs, error));
    const bool is_done = outputs->len > 0;
    *output = is_done ? g_ptr_array_steal_index(outputs, 0) : NULL;
    return *output != NULL || !is_done ? PCO_OK : error_copy(error, &self->objection);
}

pco_status budget_fail_unspent(const search_budget *self, pco_error *error)
{
    return error_set(error, PCO_FAILED,
                     "the search tested nothing: its first run did not end within the budget of "
                     "%s s",
                     number_rounded(self->time_limit, 3).text);
}
