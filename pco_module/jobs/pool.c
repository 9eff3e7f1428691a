/* Tasks take from microseconds to minutes, and nobody knows which beforehand. So they are handed
 * out as jobs, each a range of tasks, whose size adapts: the first jobs have one task, and each
 * report's time per task sets the size that would last JOB_SECONDS. Towards the end the jobs shrink
 * again, so that the workers finish together.
 *
 * A report may leave tasks undone, because its job ran long or because a task failed. Those tasks
 * are handed out again before any new ones, which keeps the results close to their order. */
#include "jobs/pool.h"

#include "base/error.h"
#include "base/system.h"

enum { WAIT_MILLISECONDS = 50, GROWTH = 4 };

/* With shorter tasks a second job waits at each worker, so that it is never idle. With longer ones
 * that job is better left to the first worker that is free. */
static const double SHORT_TASK_SECONDS = 0.2;

typedef struct {
    const job_pool *pool;
    worker_set *local;
    uint32_t worker_count; /* on all ranks */
    uint32_t *open_jobs;   /* for each rank */
    uint32_t all_open_jobs;
    GArray *undone;  /* of job: tasks to hand out again, in order */
    uint64_t unsent; /* tasks that `next` has yet to give, at most */
    uint64_t job_size;
    uint32_t depth; /* jobs for each worker */
} dispatcher;

static job next_job(dispatcher *self)
{
    const uint64_t most =
        CLAMP(self->unsent / (2 * (uint64_t)MAX(self->worker_count, 1)), 1, self->job_size);
    if (self->undone->len == 0) {
        const job fresh = self->pool->next(self->pool->work, most);
        self->unsent -= fresh.count;
        return fresh;
    }
    job *oldest = &g_array_index(self->undone, job, 0);
    const job part = {oldest->first, MIN(oldest->count, self->job_size)};
    *oldest = (job){part.first + part.count, oldest->count - part.count};
    if (oldest->count == 0) {
        g_array_remove_index(self->undone, 0);
    }
    return part;
}

/* Every worker gets one job before any gets a second. */
static pco_status hand_out(dispatcher *self, pco_error *error)
{
    const job_pool *pool = self->pool;
    for (uint32_t depth = 1; depth <= self->depth; depth++) {
        for (uint32_t rank = 0; rank < cluster_size(pool->cluster); rank++) {
            while (self->open_jobs[rank] < depth * pool->worker_counts[rank]) {
                const job given = next_job(self);
                if (given.count == 0) {
                    return PCO_OK;
                }
                self->open_jobs[rank]++;
                self->all_open_jobs++;
                if (rank == 0) {
                    TRY(workers_give(self->local, given, error));
                } else {
                    cluster_give(pool->cluster, rank, given);
                }
            }
        }
    }
    return PCO_OK;
}

static void give_back(dispatcher *self, uint64_t first, uint64_t end)
{
    uint32_t slot = self->undone->len;
    while (slot > 0 && g_array_index(self->undone, job, slot - 1).first > first) {
        slot--;
    }
    if (first < end) {
        g_array_insert_vals(self->undone, slot, &(job){first, end - first}, 1);
    }
}

static void take_report(dispatcher *self, uint32_t rank, job_report *given)
{
    g_autofree job_report *report = given;
    const uint64_t end = report->asked.first + report->asked.count;
    const uint64_t failed = report->failure.status == PCO_OK ? end : report->failed;
    give_back(self, report->asked.first + report->done, failed);
    give_back(self, failed + 1, end);
    if (report->done > 0) {
        const double each = MAX(report->seconds / (double)report->done, 1e-6);
        /* The size grows in steps, since the first tasks may be unlike the rest. */
        self->job_size = CLAMP((uint64_t)(JOB_SECONDS / each), 1, GROWTH * self->job_size);
        self->depth = each < SHORT_TASK_SECONDS ? 2 : 1;
    } else {
        self->job_size = 1;
    }
    self->open_jobs[rank]--;
    self->all_open_jobs--;
    self->pool->take(self->pool->work, &report);
}

static pco_status collect(dispatcher *self, pco_error *error)
{
    const job_cluster *cluster = self->pool->cluster;
    int patience = cluster == NULL ? WAIT_MILLISECONDS : CLUSTER_POLL_MILLISECONDS;
    for (;; patience = 0) {
        uint32_t rank = 0;
        job_report *report = NULL;
        TRY(cluster_receive(cluster, &rank, &report, error));
        if (report == NULL) {
            break;
        }
        take_report(self, rank, report);
    }
    g_autoptr(GPtrArray) reports = g_ptr_array_new();
    const pco_status status = workers_wait(self->local, patience, reports, error);
    for (uint32_t index = 0; index < reports->len; index++) {
        take_report(self, 0, g_ptr_array_index(reports, index));
    }
    return status;
}

pco_status pool_run(const job_pool *pool, pco_error *error)
{
    g_autoptr(worker_set) local = workers_new(pool->worker_counts[0], pool->task, pool->work);
    g_autofree uint32_t *open_jobs = g_new0(uint32_t, cluster_size(pool->cluster));
    g_autoptr(GArray) undone = g_array_new(FALSE, FALSE, sizeof(job));
    dispatcher self = {.pool = pool,
                       .local = local,
                       .open_jobs = open_jobs,
                       .undone = undone,
                       .unsent = pool->count,
                       .job_size = 1,
                       .depth = 1};
    for (uint32_t rank = 0; rank < cluster_size(pool->cluster); rank++) {
        self.worker_count += pool->worker_counts[rank];
    }
    for (;;) {
        TRY(pool->tick(pool->work, error));
        TRY(hand_out(&self, error));
        if (self.all_open_jobs == 0) {
            return PCO_OK;
        }
        TRY(collect(&self, error));
    }
}

/* In a batch's report, each task's output follows its size, and both are padded to this. */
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
