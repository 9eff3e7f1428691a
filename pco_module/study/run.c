/* Runs a study. This process hands out the runs that the store lacks, to workers here and on the
 * other ranks, and stores each result as it comes. */
#include "base/error.h"
#include "base/output.h"
#include "base/system.h"
#include "jobs/pool.h"
#include "study/inputs.h"
#include "study/replay.h"
#include "study/runner.h"
#include "study/schema.h"
#include "study/store.h"
#include "study/study.h"

#include <inttypes.h>

/* The study gives up on a cell in which no run has ever finished, as its plug-in needs mending.
 * It does so after many failures, or after a few if they are slow, as those of a stuck rule are. */
enum { MANY_FAILURES = 20, FEW_FAILURES = 3, FAILING_SECONDS = 4 };

enum { COMMIT_MICROSECONDS = 500000, READER_SECONDS = 60, MAX_UNWRITTEN_CELLS = 64 };

/* Of cell ?1, from run ?2 to before run ?3, in shard ?5 of ?4. */
#define DONE_RUNS(table)                                                                           \
    "SELECT run FROM " table " WHERE cell = ?1 AND run >= ?2 AND run < ?3 AND run % ?4 = ?5"
#define ALL_DONE_RUNS DONE_RUNS("runs") " UNION ALL " DONE_RUNS("unsuitable")

typedef struct {
    int64_t id;
    uint64_t waiting; /* runs that are neither stored nor handed out */
    uint64_t stored;
    uint64_t finished; /* since the study began */
    uint32_t failures;
    int64_t first_failure_at;
    series_point *unwritten; /* the error over time since the last commit, or NULL */
    uint32_t point_count;
} cell_tally;

/* A study under way. A worker uses only the first three fields. */
typedef struct {
    const pco_study *study;
    runner worker;
    uint32_t worker_cell;

    database *db;
    statement *insert;
    cell_tally *cells;
    GPtrArray *changed; /* the cells with something unwritten */
    int64_t committed_at;
    uint64_t next_task; /* all before it have been handed out */
    pco_study_progress progress;
    uint64_t failures;
    uint64_t failed_task; /* with `failure`: the first in the store's order */
    pco_error failure;
} study_run;

/* A task's number holds its cell, and the place of its run among those of the study's shard. */
static uint32_t task_cell(uint64_t task)
{
    return (uint32_t)(task >> 32);
}

static uint64_t task_run(const pco_study *study, uint64_t task)
{
    return study->shard + (task & UINT32_MAX) * study->shard_count;
}

static pco_status do_run(void *work, uint64_t task, GByteArray *output, pco_error *error)
{
    study_run *self = work;
    const uint64_t run = task_run(self->study, task);
    if (self->worker.simulation == NULL || self->worker_cell != task_cell(task)) {
        g_autoptr(pco_scenario) scenario = NULL;
        TRY(study_cell_scenario(self->study, task_cell(task), &scenario, error));
        TRY(runner_start(&self->worker, scenario, self->study->engine, run, error));
        self->worker_cell = task_cell(task);
    }
    return runner_run(&self->worker, run, output, error);
}

static void count_cell(study_run *self, cell_tally *cell)
{
    const pco_study *study = self->study;
    const uint64_t wanted =
        (study->runs + study->shard_count - 1 - study->shard) / study->shard_count;
    const uint64_t stored = (uint64_t)database_integer(
        self->db, "SELECT count(*) FROM (" ALL_DONE_RUNS ")", "iiiii", cell->id, INT64_C(0),
        (int64_t)study->runs, (int64_t)study->shard_count, (int64_t)study->shard);
    /* A user who stops a large study and then asks for fewer runs no longer misses the rest. */
    database_do(self->db,
                "UPDATE cells SET planned_runs ="
                " max(?2, (SELECT ifnull(max(run) + 1, 0) FROM runs WHERE cell = ?1),"
                " (SELECT ifnull(max(run) + 1, 0) FROM unsuitable WHERE cell = ?1)) WHERE id = ?1",
                "ii", cell->id, (int64_t)study->runs);
    cell->waiting = wanted - MIN(stored, wanted);
    cell->stored = stored;
    self->progress.total += wanted;
    self->progress.stored += stored;
    self->progress.done += stored;
}

static bool tell_progress(void *work)
{
    const study_run *self = work;
    return self->study->callback == NULL ||
           self->study->callback(&self->progress, self->study->user);
}

/* Makes, resumes or extends the store. If it is refused, nothing has been committed. */
static pco_status admit(study_run *self, pco_error *error)
{
    const pco_study *study = self->study;
    const pco_registry *registry = study->scenario->registry;
    database *db = self->db;
    TRY(database_status(db, error));
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(int64_t));
    pco_error refusal = {0};
    if (combine_stores(&(store_pair){db, study->design, "this study", registry}, ids, &refusal) !=
        PCO_OK) {
        TRY(database_status(db, error));
        return error_set(error, refusal.status, "%s: %s\nA store holds one study; name a new one.",
                         db->label, refusal.message);
    }
    for (uint32_t cell = 0; cell < ids->len; cell++) {
        self->cells[cell].id = g_array_index(ids, int64_t, cell);
        if (database_integer(study->design, "SELECT skipped IS NULL FROM cells WHERE id = ?", "i",
                             (int64_t)cell + 1) != 0) {
            count_cell(self, &self->cells[cell]);
        }
    }
    return recheck_store(db, &(recheck_options){registry, study->jobs, tell_progress, self}, error);
}

/* Rows and their share of the error over time go into one transaction. */
static void write_series(study_run *self)
{
    for (uint32_t index = 0; index < self->changed->len; index++) {
        cell_tally *cell = g_ptr_array_index(self->changed, index);
        series_store(self->db, cell->id, cell->unwritten, cell->point_count);
        g_clear_pointer(&cell->unwritten, g_free);
    }
    g_ptr_array_set_size(self->changed, 0);
    rows_forget_mended_failures(self->db);
}

/* Moves past the stored runs, and takes those up to the next stored one. */
static job pick_runs(study_run *self, const cell_tally *cell, uint64_t most)
{
    const pco_study *study = self->study;
    g_autoptr(statement) stored =
        database_query(self->db, ALL_DONE_RUNS " ORDER BY run", "iiiii", cell->id,
                       (int64_t)task_run(study, self->next_task), (int64_t)study->runs,
                       (int64_t)study->shard_count, (int64_t)study->shard);
    uint64_t gap = 0;
    while (gap == 0 && database_next(self->db, stored)) {
        gap = (column_count(stored, 0) - task_run(study, self->next_task)) / study->shard_count;
        self->next_task += gap == 0;
    }
    return (job){self->next_task, gap == 0 ? most : MIN(gap, most)};
}

/* Gives runs of one cell that the store lacks; none when all have been handed out. */
static job next_job(void *work, uint64_t most)
{
    study_run *self = work;
    for (uint32_t index = task_cell(self->next_task); index < self->study->cell_count; index++) {
        cell_tally *cell = &self->cells[index];
        if (cell->waiting > 0) {
            /* The runs of a new cell may be much slower than those before. */
            most = MIN(MIN(most, cell->waiting), 1 + 4 * cell->finished);
            const job picked = pick_runs(self, cell, most);
            self->next_task += picked.count;
            cell->waiting -= picked.count;
            return picked;
        }
        self->next_task = (uint64_t)(index + 1) << 32;
    }
    return (job){0, 0};
}

static void add_failure(study_run *self, cell_tally *cell, const job_report *report)
{
    database_do(self->db, "REPLACE INTO failures VALUES (?, ?, ?)", "iit", cell->id,
                (int64_t)task_run(self->study, report->failed), report->failure.message);
    if (self->failures++ == 0 || report->failed < self->failed_task) {
        self->failed_task = report->failed;
        self->failure = report->failure;
    }
    const int64_t now = g_get_monotonic_time();
    if (cell->failures++ == 0) {
        cell->first_failure_at = now;
    }
    const bool is_slow = now - cell->first_failure_at >= (int64_t)FAILING_SECONDS * G_USEC_PER_SEC;
    if (cell->failures >= (is_slow ? FEW_FAILURES : MANY_FAILURES) &&
        cell->stored + cell->finished == 0) {
        cell->waiting = 0;
    }
}

static void add_runs(study_run *self, cell_tally *cell, const job_report *report)
{
    const finished_runs runs = runner_read(report->output, report->size, report->done);
    if (cell->unwritten == NULL) {
        cell->unwritten = g_new0(series_point, runs.point_count);
        cell->point_count = runs.point_count;
        g_ptr_array_add(self->changed, cell);
    }
    series_add(cell->unwritten, runs.points, MIN(cell->point_count, runs.point_count));
    for (uint64_t index = 0; index < report->done; index++) {
        rows_insert(self->db, self->insert, pco_registry_fields(self->study->scenario->registry),
                    cell->id, &runs.rows[index]);
    }
}

static void take_report(void *work, job_report **offered)
{
    study_run *self = work;
    const job_report *report = *offered;
    cell_tally *cell = &self->cells[task_cell(report->asked.first)];
    if (report->done > 0) {
        add_runs(self, cell, report);
    }
    const bool is_unsuitable = report->failure.status == PCO_UNSUITABLE;
    cell->finished += report->done + is_unsuitable;
    self->progress.done += report->done + is_unsuitable;
    if (is_unsuitable) {
        database_do(self->db, "REPLACE INTO unsuitable VALUES (?, ?, ?)", "iit", cell->id,
                    (int64_t)task_run(self->study, report->failed), report->failure.message);
    } else if (report->failure.status != PCO_OK) {
        add_failure(self, cell, report);
    }
}

/* A commit must wait for any program that reads the store. So the runs go on and gather in memory,
 * and only after READER_SECONDS does the study wait, and fail if the reader stays. */
static pco_status commit_and_tell(void *work, pco_error *error)
{
    study_run *self = work;
    const int64_t waited = g_get_monotonic_time() - self->committed_at;
    if (waited >= COMMIT_MICROSECONDS || self->changed->len >= MAX_UNWRITTEN_CELLS) {
        write_series(self);
    }
    if (waited >= (int64_t)READER_SECONDS * G_USEC_PER_SEC) {
        database_script(self->db, "COMMIT; BEGIN");
    }
    if (waited >= COMMIT_MICROSECONDS && database_try_commit(self->db)) {
        self->committed_at = g_get_monotonic_time();
    }
    TRY(database_status(self->db, error));
    return tell_progress(self)
               ? PCO_OK
               : error_set(error, PCO_STOPPED, "stopped after %" PRIu64 " of %" PRIu64 " runs",
                           self->progress.done, self->progress.total);
}

static pco_status report_failures(const study_run *self, pco_error *error)
{
    if (self->failures == 0) {
        return PCO_OK;
    }
    g_autofree char *others =
        self->failures == 1 ? g_strdup("")
                            : g_strdup_printf("; %" PRIu64 " runs failed in all", self->failures);
    error_set(error, PCO_FAILED, "run %" PRIu64 " failed: %s%s",
              task_run(self->study, self->failed_task), self->failure.message, others);
    return study_blame_cell(self->study, task_cell(self->failed_task), PCO_FAILED, error);
}

static pco_status do_runs(study_run *self, const uint32_t *worker_counts, pco_error *error)
{
    schema_commit(self->db);
    /* With all changes kept in memory, only a commit has to wait for readers. */
    database_script(self->db, "PRAGMA cache_spill = OFF; BEGIN");
    g_autoptr(statement) insert =
        rows_prepare_insert(self->db, pco_registry_fields(self->study->scenario->registry));
    self->insert = insert;
    self->committed_at = g_get_monotonic_time();
    const job_pool pool = {.cluster = self->study->cluster,
                           .worker_counts = worker_counts,
                           .count = self->progress.total - self->progress.stored,
                           .work = self,
                           .task = do_run,
                           .next = next_job,
                           .take = take_report,
                           .tick = commit_and_tell};
    const pco_status status = pool_run(&pool, error);
    write_series(self);
    database_script(self->db, "COMMIT");
    return status == PCO_OK ? report_failures(self, error) : status;
}

static rank_state describe_rank(pco_study *study)
{
    const bool is_chosen = study->jobs != 0 || study->cluster != NULL;
    rank_state state = {.workers = is_chosen ? MAX(study->jobs, 1) : system_cores()};
    if (pco_study_check(study, &state.failure) == PCO_OK) {
        g_autofree char *sql =
            g_strdup_printf("SELECT kind, name, ifnull(sha256, value) FROM inputs"
                            " UNION ALL SELECT name, value, definition FROM varied_values"
                            " UNION ALL SELECT %u, %u, max(planned_runs) FROM cells",
                            study->shard, study->shard_count);
        g_autofree char *digest = database_digest(study->design, sql);
        g_strlcpy(state.digest, digest, sizeof state.digest);
    }
    return state;
}

/* What rank 0 does, or the only process. */
static pco_status lead(const pco_study *study, const rank_state *state, const char *path,
                       pco_store **store, pco_error *error)
{
    if (state->failure.status != PCO_OK) {
        return error_set(error, state->failure.status, "%s", state->failure.message);
    }
    g_autofree uint32_t *worker_counts = g_new0(uint32_t, cluster_size(study->cluster));
    worker_counts[0] = state->workers;
    TRY(cluster_gather(study->cluster, state->digest, worker_counts, error));
    if (path != NULL && study->scenario->topology != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: a store cannot hold a topology that was built in memory; write it "
                         "as a platform, and name that",
                         path);
    }
    TRY(path != NULL ? file_claim_store(path, error) : PCO_OK);
    g_autoptr(database) db = schema_open_writer(path);
    g_autofree cell_tally *cells = g_new0(cell_tally, study->cell_count);
    g_autoptr(GPtrArray) changed = g_ptr_array_new();
    study_run self = {study, .db = db, .cells = cells, .changed = changed};
    TRY(admit(&self, error));
    const pco_status status = do_runs(&self, worker_counts, error);
    TRY(database_status(db, error));
    if (store != NULL && path == NULL) {
        TRY(store_read(g_steal_pointer(&db), store, error));
    } else if (store != NULL) {
        g_clear_pointer(&db, database_close);
        TRY(pco_store_open(path, store, error));
    }
    return status;
}

pco_status pco_study_run(pco_study *study, const char *path, pco_store **store, pco_error *error)
{
    if (store != NULL) {
        *store = NULL;
    }
    REQUIRE(study != NULL, error);
    const job_cluster *cluster = study->cluster;
    const rank_state state = describe_rank(study);
    if (cluster != NULL && cluster->rank != 0) {
        cluster_serve(cluster, state, do_run, &(study_run){.study = study});
        return PCO_OK;
    }
    const pco_status status = lead(study, &state, path, store, error);
    cluster_dismiss(cluster);
    return status;
}
