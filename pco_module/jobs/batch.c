#include "jobs/batch.h"

#include "base/error.h"
#include "base/system.h"
#include "jobs/pool.h"

/* In a report, each task's output follows its size, and both are padded to this. */
enum { ALIGNMENT = _Alignof(max_align_t) };

typedef struct {
    const job_batch *batch;
    uint64_t sent;  /* tasks that have been handed out */
    uint64_t taken; /* likewise */
    bool has_enough;
    GPtrArray *early; /* reports that hold a result past `taken` */
} sequence;

static size_t padded(size_t size)
{
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static pco_status do_task(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    static const uint8_t PADDING[ALIGNMENT];
    const job_batch *batch = ((const sequence *)work)->batch;
    g_autoptr(GByteArray) own = g_byte_array_new();
    TRY(batch->task(batch->work, index, own, error));
    const size_t head[ALIGNMENT / sizeof(size_t)] = {own->len};
    g_byte_array_append(output, (const uint8_t *)head, sizeof head);
    g_byte_array_append(output, own->data, own->len);
    g_byte_array_append(output, PADDING, (guint)padded(own->len) - own->len);
    return PCO_OK;
}

static job next_tasks(void *work, uint64_t most)
{
    sequence *self = work;
    const job next = {self->sent, MIN(most, self->batch->count - self->sent)};
    self->sent += next.count;
    return next;
}

static void pass_on(sequence *self, const void *output, size_t size, const pco_error *failure)
{
    const job_batch *batch = self->batch;
    self->has_enough =
        self->has_enough || !batch->take(batch->work, self->taken, output, size, failure);
    self->taken++;
}

/* False if an earlier result is still missing. */
static bool pass_on_report(sequence *self, const job_report *report)
{
    if (self->taken != (report->done > 0 ? report->asked.first : report->failed)) {
        return false;
    }
    for (const uint8_t *at = report->output; at < report->output + report->size;) {
        const size_t size = *(const size_t *)(const void *)at;
        pass_on(self, at + ALIGNMENT, size, NULL);
        at += ALIGNMENT + padded(size);
    }
    if (report->failure.status != PCO_OK) {
        pass_on(self, NULL, 0, &report->failure);
    }
    return true;
}

static void take_in_order(void *work, job_report **report)
{
    sequence *self = work;
    g_ptr_array_add(self->early, g_steal_pointer(report));
    for (uint32_t index = 0; index < self->early->len;) {
        if (pass_on_report(self, g_ptr_array_index(self->early, index))) {
            g_ptr_array_remove_index(self->early, index);
            index = 0;
        } else {
            index++;
        }
    }
}

static pco_status tick(void *work, pco_error *error)
{
    const sequence *self = work;
    const job_batch *batch = self->batch;
    (void)error;
    const bool goes_on = !self->has_enough && (self->taken == batch->count || batch->tick == NULL ||
                                               batch->tick(batch->work));
    return goes_on ? PCO_OK : PCO_STOPPED;
}

pco_status batch_run(const job_batch *batch, pco_error *error)
{
    g_autoptr(GPtrArray) early = g_ptr_array_new_with_free_func(g_free);
    sequence self = {.batch = batch, .early = early};
    const uint32_t count = batch->workers > 0 ? batch->workers : system_cores();
    const job_pool pool = {.worker_counts = &count,
                           .count = batch->count,
                           .work = &self,
                           .task = do_task,
                           .next = next_tasks,
                           .take = take_in_order,
                           .tick = tick};
    const pco_status status = pool_run(&pool, error);
    if (status == PCO_STOPPED) {
        return self.has_enough ? PCO_OK : error_set(error, PCO_STOPPED, "the work was stopped");
    }
    return status;
}
