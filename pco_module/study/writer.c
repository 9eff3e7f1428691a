#include "study/writer.h"

#include "base/error.h"
#include "study/combine.h"
#include "study/schema.h"

#include <inttypes.h>

/* A cell in which so many runs fail is left for when its plug-in is mended. */
enum { MAX_FAILURES_IN_CELL = 20, COMMIT_MICROSECONDS = 500000 };

/* Long enough that passing messages costs little, and short enough to share out the last ones. */
static const double JOB_SECONDS = 0.05;

typedef struct {
    int64_t id;
    uint64_t waiting; /* runs that are neither stored nor handed out */
    uint64_t finished;
    double seconds; /* that those took */
    uint32_t failures;
    series_point *unwritten; /* the error over time since the last commit, or NULL */
    uint32_t point_count;
} cell_tally;

struct writer {
    const pco_study *study;
    database *db;
    cell_tally *cells;
    GPtrArray *changed; /* the cells with something unwritten */
    int64_t committed_at;
    uint32_t cell; /* with next_run: all before it has been handed out */
    uint64_t next_run;
    uint64_t waiting;
    pco_study_progress progress;
    uint64_t failures;
    uint32_t failed_cell; /* these three describe the failure that is first in the store's order */
    uint64_t failed_run;
    pco_error failure;
};

static void count_cell(writer *out, cell_tally *cell)
{
    const pco_study *study = out->study;
    const uint64_t wanted =
        (study->runs + study->shard_count - 1 - study->shard) / study->shard_count;
    const uint64_t stored = (uint64_t)database_integer(
        out->db, "SELECT count(*) FROM runs WHERE cell = ? AND run < ? AND run % ? = ?", "iiii",
        cell->id, (int64_t)study->runs, (int64_t)study->shard_count, (int64_t)study->shard);
    /* Whoever stops a large study and then asks for less has finished once that is there. */
    database_do(
        out->db,
        "UPDATE cells SET planned_runs ="
        " max(?2, (SELECT ifnull(max(run) + 1, 0) FROM runs WHERE cell = ?1)) WHERE id = ?1",
        "ii", cell->id, (int64_t)study->runs);
    cell->waiting = wanted - MIN(stored, wanted);
    out->waiting += cell->waiting;
    out->progress.total += wanted;
    out->progress.stored += stored;
    out->progress.done += stored;
}

static pco_status admit(const pco_study *study, database *db, GArray *ids, pco_error *error)
{
    TRY(database_status(db, error));
    pco_error refusal = {0};
    const pco_status status = combine_stores(db, study->design, "this study", ids, &refusal);
    TRY(database_status(db, error));
    return status == PCO_OK
               ? PCO_OK
               : error_set(error, status, "%s: %s\nA store holds one study; name a new one.",
                           db->label, refusal.message);
}

pco_status writer_open(const pco_study *study, const char *path, writer **out, pco_error *error)
{
    if (path != NULL && scenario_topology(study->scenario) != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: a store cannot hold a topology that was built in memory; write it "
                         "as a platform, and name that",
                         path);
    }
    g_autoptr(database) db = schema_open_writer(path);
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(int64_t));
    TRY(admit(study, db, ids, error));
    writer *opened = g_new(writer, 1);
    *opened = (writer){.study = study,
                       .db = g_steal_pointer(&db),
                       .cells = g_new0(cell_tally, ids->len),
                       .changed = g_ptr_array_new(),
                       .committed_at = g_get_monotonic_time(),
                       .next_run = study->shard};
    for (uint32_t cell = 0; cell < ids->len; cell++) {
        opened->cells[cell].id = g_array_index(ids, int64_t, cell);
        if (!g_array_index(study->cells, study_cell, cell).is_skipped) {
            count_cell(opened, &opened->cells[cell]);
        }
    }
    database_script(opened->db, "COMMIT");
    schema_begin_sharing(opened->db);
    database_script(opened->db, "BEGIN");
    *out = opened;
    return PCO_OK;
}

/* Rows and their share of the error over time go into one transaction. */
static void commit(writer *out)
{
    for (uint32_t index = 0; index < out->changed->len; index++) {
        cell_tally *cell = g_ptr_array_index(out->changed, index);
        series_store(out->db, cell->id, cell->unwritten, cell->point_count);
        g_clear_pointer(&cell->unwritten, g_free);
    }
    if (out->changed->len > 0) {
        rows_forget_mended_failures(out->db);
    }
    g_ptr_array_set_size(out->changed, 0);
    database_script(out->db, "COMMIT; BEGIN");
    out->committed_at = g_get_monotonic_time();
}

database *writer_close(writer *out)
{
    commit(out);
    database *db = out->db;
    schema_end_sharing(db);
    g_ptr_array_unref(out->changed);
    g_free(out->cells);
    g_free(out);
    return db;
}

const pco_study_progress *writer_progress(const writer *out)
{
    return &out->progress;
}

static uint32_t job_size(const writer *out, const cell_tally *cell, uint32_t workers)
{
    /* Growing by steps, since the first runs may be unlike the rest. */
    const double timely = (double)cell->finished * MIN(JOB_SECONDS / MAX(cell->seconds, 1e-9), 4);
    const uint64_t share = out->waiting / (2 * (uint64_t)workers);
    const uint64_t size = MIN(MIN((uint64_t)timely, share), cell->waiting);
    return (uint32_t)CLAMP(size, 1, JOB_MAX_RUNS);
}

static void pick_runs(writer *out, const cell_tally *cell, uint32_t size, job *work)
{
    g_autoptr(statement) stored =
        database_query(out->db, "SELECT run FROM runs WHERE cell = ? AND run >= ? ORDER BY run",
                       "ii", cell->id, (int64_t)out->next_run);
    bool has_row = database_next(out->db, stored);
    for (; work->count < size; out->next_run += out->study->shard_count) {
        while (has_row && column_count(stored, 0) < out->next_run) {
            has_row = database_next(out->db, stored);
        }
        if (!has_row || column_count(stored, 0) != out->next_run) {
            work->runs[work->count++] = (uint32_t)out->next_run;
        }
    }
}

bool writer_next_job(writer *out, uint32_t workers, job *work)
{
    while (out->waiting > 0 && out->cells[out->cell].waiting == 0) {
        out->cell++;
        out->next_run = out->study->shard;
    }
    if (out->waiting == 0) {
        return false;
    }
    cell_tally *cell = &out->cells[out->cell];
    *work = (job){.kind = MESSAGE_JOB, .cell = out->cell};
    pick_runs(out, cell, job_size(out, cell, workers), work);
    cell->waiting -= work->count;
    out->waiting -= work->count;
    return out->db->failure.status == PCO_OK;
}

static void enter_failure(writer *out, cell_tally *cell, const run_report *report)
{
    database_do(out->db, "REPLACE INTO failures VALUES (?, ?, ?)", "iit", cell->id,
                (int64_t)report->failed_run, report->failure.message);
    if (out->failures++ == 0 || report->cell < out->failed_cell ||
        (report->cell == out->failed_cell && report->failed_run < out->failed_run)) {
        out->failed_cell = report->cell;
        out->failed_run = report->failed_run;
        out->failure = report->failure;
    }
    if (++cell->failures >= MAX_FAILURES_IN_CELL) {
        out->waiting -= cell->waiting;
        cell->waiting = 0;
    }
}

void writer_add(writer *out, const run_report *report)
{
    cell_tally *cell = &out->cells[report->cell];
    if (report->failure.status != PCO_OK) {
        enter_failure(out, cell, report);
    }
    if (report->row_count == 0) {
        return;
    }
    if (cell->unwritten == NULL) {
        cell->unwritten = g_new0(series_point, report->point_count);
        cell->point_count = report->point_count;
        g_ptr_array_add(out->changed, cell);
    }
    series_add(cell->unwritten, report->points, cell->point_count);
    rows_insert(out->db, cell->id, report_rows(report), report->row_count);
    cell->finished += report->row_count;
    cell->seconds += report->seconds;
    out->progress.done += report->row_count;
}

pco_status writer_commit_if_due(writer *out, pco_error *error)
{
    enum { MAX_UNWRITTEN_CELLS = 64 };
    if (g_get_monotonic_time() - out->committed_at >= COMMIT_MICROSECONDS ||
        out->changed->len >= MAX_UNWRITTEN_CELLS) {
        commit(out);
    }
    return database_status(out->db, error);
}

pco_status writer_failures(const writer *out, pco_error *error)
{
    if (out->failures == 0) {
        return PCO_OK;
    }
    g_autofree char *others =
        out->failures == 1 ? g_strdup("")
                           : g_strdup_printf("; %" PRIu64 " runs failed in all", out->failures);
    error_set(error, PCO_FAILED, "run %" PRIu64 " failed: %s%s", out->failed_run,
              out->failure.message, others);
    return study_blame_cell(out->study, out->failed_cell, PCO_FAILED, error);
}
