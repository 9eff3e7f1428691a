#include "study/writer.h"

#include "base/error.h"
#include "base/file_use.h"
#include "study/combine.h"
#include "study/recheck.h"
#include "study/runner.h"
#include "study/schema.h"

#include <inttypes.h>

/* A cell in which no run finishes is left for when its plug-in is mended: after many failures, or
 * after a few slow ones, as when it is stuck. */
enum { MANY_FAILURES = 20, FEW_FAILURES = 3, FAILING_SECONDS = 4 };

enum { COMMIT_MICROSECONDS = 500000, READER_SECONDS = 60 };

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

struct writer {
    const pco_study *study;
    database *db;
    const pco_fields *fields;
    statement *insert;
    cell_tally *cells;
    GPtrArray *changed; /* the cells with something unwritten */
    int64_t committed_at;
    uint64_t next_task; /* all before it have been handed out */
    pco_study_progress progress;
    uint64_t failures;
    uint64_t failed_task; /* with `failure`: the first in the store's order */
    pco_error failure;
};

static void count_cell(writer *out, cell_tally *cell)
{
    const pco_study *study = out->study;
    const uint64_t wanted =
        (study->runs + study->shard_count - 1 - study->shard) / study->shard_count;
    const uint64_t stored = (uint64_t)database_integer(
        out->db, "SELECT count(*) FROM (" ALL_DONE_RUNS ")", "iiiii", cell->id, INT64_C(0),
        (int64_t)study->runs, (int64_t)study->shard_count, (int64_t)study->shard);
    /* Whoever stops a large study and then asks for less has finished once that is there. */
    database_do(out->db,
                "UPDATE cells SET planned_runs ="
                " max(?2, (SELECT ifnull(max(run) + 1, 0) FROM runs WHERE cell = ?1),"
                " (SELECT ifnull(max(run) + 1, 0) FROM unsuitable WHERE cell = ?1)) WHERE id = ?1",
                "ii", cell->id, (int64_t)study->runs);
    cell->waiting = wanted - MIN(stored, wanted);
    cell->stored = stored;
    out->progress.total += wanted;
    out->progress.stored += stored;
    out->progress.done += stored;
}

bool writer_tells_progress(void *out)
{
    const pco_study *study = ((const writer *)out)->study;
    return study->callback == NULL || study->callback(writer_progress(out), study->user);
}

static pco_status admit(writer *out, pco_error *error)
{
    const pco_study *study = out->study;
    const pco_registry *registry = study->scenario->registry;
    database *db = out->db;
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
        out->cells[cell].id = g_array_index(ids, int64_t, cell);
        if (database_integer(study->design, "SELECT skipped IS NULL FROM cells WHERE id = ?", "i",
                             (int64_t)cell + 1) != 0) {
            count_cell(out, &out->cells[cell]);
        }
    }
    return recheck_store(db, &(recheck_options){registry, study->jobs, writer_tells_progress, out},
                         error);
}

static database *release(writer *out)
{
    database *db = out->db;
    sqlite3_finalize(out->insert);
    g_ptr_array_unref(out->changed);
    g_free(out->cells);
    g_free(out);
    return db;
}

pco_status writer_open(const pco_study *study, const char *path, writer **out, pco_error *error)
{
    if (path != NULL && study->scenario->topology != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: a store cannot hold a topology that was built in memory; write it "
                         "as a platform, and name that",
                         path);
    }
    TRY(path != NULL ? file_use_claim_output(path, error) : PCO_OK);
    writer *opened = g_new(writer, 1);
    *opened = (writer){.study = study,
                       .db = schema_open_writer(path),
                       .fields = pco_registry_fields(study->scenario->registry),
                       .cells = g_new0(cell_tally, study->cell_count),
                       .changed = g_ptr_array_new()};
    const pco_status status = admit(opened, error);
    if (status != PCO_OK) {
        database_close(release(opened));
        return status;
    }
    schema_commit(opened->db);
    /* With all changes kept in memory, only a commit has to wait for readers. */
    database_script(opened->db, "PRAGMA cache_spill = OFF; BEGIN");
    opened->insert = rows_prepare_insert(opened->db, opened->fields);
    opened->committed_at = g_get_monotonic_time();
    *out = opened;
    return PCO_OK;
}

/* Rows and their share of the error over time go into one transaction. */
static void write_series(writer *out)
{
    for (uint32_t index = 0; index < out->changed->len; index++) {
        cell_tally *cell = g_ptr_array_index(out->changed, index);
        series_store(out->db, cell->id, cell->unwritten, cell->point_count);
        g_clear_pointer(&cell->unwritten, g_free);
    }
    g_ptr_array_set_size(out->changed, 0);
    rows_forget_mended_failures(out->db);
}

database *writer_close(writer *out)
{
    write_series(out);
    database_script(out->db, "COMMIT");
    return release(out);
}

const pco_study_progress *writer_progress(const writer *out)
{
    return &out->progress;
}

/* Moves past the stored runs, and takes those up to the next stored one. */
static job pick_runs(writer *out, const cell_tally *cell, uint64_t most)
{
    const pco_study *study = out->study;
    g_autoptr(statement) stored =
        database_query(out->db, ALL_DONE_RUNS " ORDER BY run", "iiiii", cell->id,
                       (int64_t)task_run(study, out->next_task), (int64_t)study->runs,
                       (int64_t)study->shard_count, (int64_t)study->shard);
    uint64_t gap = 0;
    while (gap == 0 && database_next(out->db, stored)) {
        gap = (column_count(stored, 0) - task_run(study, out->next_task)) / study->shard_count;
        out->next_task += gap == 0;
    }
    return (job){out->next_task, gap == 0 ? most : MIN(gap, most)};
}

job writer_next_job(writer *out, uint64_t most)
{
    for (uint32_t index = task_cell(out->next_task); index < out->study->cell_count; index++) {
        cell_tally *cell = &out->cells[index];
        if (cell->waiting > 0) {
            /* The runs of a new cell may be much slower than those before. */
            most = MIN(MIN(most, cell->waiting), 1 + 4 * cell->finished);
            const job picked = pick_runs(out, cell, most);
            out->next_task += picked.count;
            cell->waiting -= picked.count;
            return picked;
        }
        out->next_task = (uint64_t)(index + 1) << 32;
    }
    return (job){0, 0};
}

static void add_failure(writer *out, cell_tally *cell, const job_report *report)
{
    database_do(out->db, "REPLACE INTO failures VALUES (?, ?, ?)", "iit", cell->id,
                (int64_t)task_run(out->study, report->failed), report->failure.message);
    if (out->failures++ == 0 || report->failed < out->failed_task) {
        out->failed_task = report->failed;
        out->failure = report->failure;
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

static void add_runs(writer *out, cell_tally *cell, const job_report *report)
{
    const finished_runs runs = runner_read(report->output, report->size, report->done);
    if (cell->unwritten == NULL) {
        cell->unwritten = g_new0(series_point, runs.point_count);
        cell->point_count = runs.point_count;
        g_ptr_array_add(out->changed, cell);
    }
    series_add(cell->unwritten, runs.points, MIN(cell->point_count, runs.point_count));
    for (uint64_t index = 0; index < report->done; index++) {
        rows_insert(out->db, out->insert, out->fields, cell->id, &runs.rows[index]);
    }
}

void writer_add(writer *out, const job_report *report)
{
    cell_tally *cell = &out->cells[task_cell(report->asked.first)];
    if (report->done > 0) {
        add_runs(out, cell, report);
    }
    const bool is_unsuitable = report->failure.status == PCO_UNSUITABLE;
    cell->finished += report->done + is_unsuitable;
    out->progress.done += report->done + is_unsuitable;
    if (is_unsuitable) {
        database_do(out->db, "REPLACE INTO unsuitable VALUES (?, ?, ?)", "iit", cell->id,
                    (int64_t)task_run(out->study, report->failed), report->failure.message);
    } else if (report->failure.status != PCO_OK) {
        add_failure(out, cell, report);
    }
}

/* While another program reads the store, the runs go on and wait in memory. */
pco_status writer_commit_if_due(writer *out, pco_error *error)
{
    enum { MAX_UNWRITTEN_CELLS = 64 };
    const int64_t waited = g_get_monotonic_time() - out->committed_at;
    if (waited >= COMMIT_MICROSECONDS || out->changed->len >= MAX_UNWRITTEN_CELLS) {
        write_series(out);
    }
    if (waited >= (int64_t)READER_SECONDS * G_USEC_PER_SEC) {
        database_script(out->db, "COMMIT; BEGIN");
    }
    if (waited >= COMMIT_MICROSECONDS && database_try_commit(out->db)) {
        out->committed_at = g_get_monotonic_time();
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
    error_set(error, PCO_FAILED, "run %" PRIu64 " failed: %s%s",
              task_run(out->study, out->failed_task), out->failure.message, others);
    return study_blame_cell(out->study, task_cell(out->failed_task), PCO_FAILED, error);
}
