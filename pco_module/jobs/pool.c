/* Tasks take from microseconds to minutes, and nobody knows which beforehand. So they are handed
 * out as jobs, each a range of tasks, whose size adapts: the first jobs have one task, and each
 * report's time per task sets the size that would last JOB_SECONDS. Towards the end the jobs shrink
 * again, so that the workers finish together.
 *
 * A report may leave tasks undone, because its job ran long or because a task failed. Those tasks
 * are handed out again before any new ones, which keeps the results close to their order. */
#include "jobs/pool.h"

#include "base/error.h"
#include "jobs/workers.h"

enum { WAIT_MILLISECONDS = 50, GROWTH = 4 };

/* With shorter tasks a second job waits at each worker, so that it is never idle. With longer ones
 * that job is better left to the first worker that is free. */
static const double SHORT_TASK_SECONDS = 0.2;

typedef struct {
    const job_pool *pool;
    workers *local;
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
    g_autoptr(workers) local = workers_new(pool->worker_counts[0], pool->task, pool->work);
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
