#include "search/budget.h"

#include "base/error.h"
#include "base/quantity.h"
#include "jobs/batch.h"

#include <pco/search.h>
#include <string.h>

pco_status pco_budget_parse(const char *text, uint64_t *runs, double *seconds, pco_error *error)
{
    REQUIRE(text != NULL && runs != NULL && seconds != NULL, error);
    quantity amount;
    const char *rest = NULL;
    if (quantity_scan(text, UNITS_PLAIN | UNITS_SECONDS | UNITS_HOURS, &amount, &rest) &&
        amount.number > 0 && amount.number <= 1e15) {
        rest += strspn(rest, " ");
        const bool is_time = amount.unit->family != UNITS_PLAIN;
        *seconds = is_time ? quantity_size(amount) : 0;
        *runs = is_time ? 0 : (uint64_t)amount.number;
        if (is_time
                ? *rest == '\0'
                : (double)*runs == amount.number && (*rest == '\0' || strcmp(rest, "runs") == 0)) {
            return PCO_OK;
        }
    }
    return error_set(
        error, PCO_BAD_INPUT,
        "expected a time above 0, such as 30s, 10min or 2h, or a whole number of runs");
}

void budget_open(search_budget *self)
{
    self->runs = 0;
    self->was_stopped = false;
    self->started = g_get_monotonic_time();
}

static double share_spent(const search_budget *self)
{
    const double seconds = (double)(g_get_monotonic_time() - self->started) / G_USEC_PER_SEC;
    const double runs = self->run_limit > 0 ? (double)self->runs / (double)self->run_limit : 0;
    const double time = self->time_limit > 0 ? seconds / self->time_limit : 0;
    return MIN(MAX(runs, time), 1);
}

bool budget_remains(const search_budget *self)
{
    return share_spent(self) < 1;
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
    if (failure != NULL) {
        self->failure = *failure;
        return false;
    }
    g_ptr_array_add(self->outputs, g_memdup2(output, size));
    self->budget->runs += batch->is_free ? 0 : 1;
    return batch->is_hit == NULL || !batch->is_hit(batch->work, output);
}

bool budget_report(search_budget *self)
{
    if (!self->was_stopped && self->progress != NULL) {
        self->was_stopped = !self->progress(share_spent(self), self->user);
    }
    return !self->was_stopped;
}

pco_status budget_ending(const search_budget *self, pco_status status, pco_error *error)
{
    if (status != PCO_OK && status != PCO_STOPPED) {
        return status;
    }
    return self->was_stopped ? error_set(error, PCO_STOPPED, "the search was stopped") : PCO_OK;
}

static bool goes_on(void *work)
{
    const spending *self = work;
    return budget_report(self->budget) && (self->batch->is_free || budget_remains(self->budget));
}

pco_status budget_run(search_budget *self, const search_batch *batch, GPtrArray **outputs,
                      pco_error *error)
{
    *outputs = g_ptr_array_new_with_free_func(g_free);
    spending work = {.budget = self, .batch = batch, .outputs = *outputs};
    const bool is_limited = !batch->is_free && self->run_limit > 0;
    const job_batch jobs = {.count = is_limited ? MIN(batch->count, self->run_limit - self->runs)
                                                : batch->count,
                            .workers = self->jobs,
                            .work = &work,
                            .task = run_task,
                            .take = take_output,
                            .tick = goes_on};
    const pco_status status = batch_run(&jobs, error);
    if (work.failure.status != PCO_OK) {
        return error_set(error, work.failure.status, "%s", work.failure.message);
    }
    return budget_ending(self, status, error);
}

pco_status budget_run_one(search_budget *self, search_task task, void *work, void *output,
                          size_t size, pco_error *error)
{
    const search_batch batch = {.task = task, .work = work, .count = 1, .is_free = true};
    g_autoptr(GPtrArray) outputs = NULL;
    TRY(budget_run(self, &batch, &outputs, error));
    memcpy(output, outputs->pdata[0], size);
    return PCO_OK;
}

pco_status budget_fail_unspent(const search_budget *self, pco_error *error)
{
    return error_set(error, PCO_FAILED,
                     "the search tested nothing: its first run did not end within the budget of "
                     "%s s",
                     number_rounded(self->time_limit, 3).text);
}
