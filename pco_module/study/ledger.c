#include "study/ledger.h"

#include "base/error.h"
#include "study/absorb.h"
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
} cell_account;

struct ledger {
    const pco_study *study;
    database *db;
    cell_account *cells;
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

static void open_account(ledger *book, cell_account *cell)
{
    const pco_study *study = book->study;
    const uint64_t wanted =
        (study->runs + study->shard_count - 1 - study->shard) / study->shard_count;
    const uint64_t stored = (uint64_t)database_integer(
        book->db, "SELECT count(*) FROM runs WHERE cell = ? AND run < ? AND run % ? = ?", "iiii",
        cell->id, (int64_t)study->runs, (int64_t)study->shard_count, (int64_t)study->shard);
    /* Whoever stops a large study and then asks for less has finished once that is there. */
    database_do(
        book->db,
        "UPDATE cells SET planned_runs ="
        " max(?2, (SELECT ifnull(max(run) + 1, 0) FROM runs WHERE cell = ?1)) WHERE id = ?1",
        "ii", cell->id, (int64_t)study->runs);
    cell->waiting = wanted - MIN(stored, wanted);
    book->waiting += cell->waiting;
    book->progress.total += wanted;
    book->progress.stored += stored;
    book->progress.done += stored;
}

static pco_status admit(const pco_study *study, database *db, GArray *ids, pco_error *error)
{
    TRY(database_status(db, error));
    pco_error refusal = {0};
    const pco_status status = absorb(db, study->design, "this study", ids, &refusal);
    TRY(database_status(db, error));
    return status == PCO_OK
               ? PCO_OK
               : error_set(error, status, "%s: %s\nA store holds one study; name a new one.",
                           db->label, refusal.message);
}

pco_status ledger_open(const pco_study *study, const char *path, ledger **book, pco_error *error)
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
    ledger *opened = g_new(ledger, 1);
    *opened = (ledger){.study = study,
                       .db = g_steal_pointer(&db),
                       .cells = g_new0(cell_account, ids->len),
                       .changed = g_ptr_array_new(),
                       .committed_at = g_get_monotonic_time(),
                       .next_run = study->shard};
    for (uint32_t cell = 0; cell < ids->len; cell++) {
        opened->cells[cell].id = g_array_index(ids, int64_t, cell);
        if (!g_array_index(study->cells, study_cell, cell).is_skipped) {
            open_account(opened, &opened->cells[cell]);
        }
    }
    database_script(opened->db, "COMMIT");
    schema_begin_sharing(opened->db);
    database_script(opened->db, "BEGIN");
    *book = opened;
    return PCO_OK;
}

/* Rows and their share of the error over time go into one transaction. */
static void commit(ledger *book)
{
    for (uint32_t index = 0; index < book->changed->len; index++) {
        cell_account *cell = g_ptr_array_index(book->changed, index);
        series_store(book->db, cell->id, cell->unwritten, cell->point_count);
        g_clear_pointer(&cell->unwritten, g_free);
    }
    if (book->changed->len > 0) {
        rows_forget_mended_failures(book->db);
    }
    g_ptr_array_set_size(book->changed, 0);
    database_script(book->db, "COMMIT; BEGIN");
    book->committed_at = g_get_monotonic_time();
}

database *ledger_close(ledger *book)
{
    commit(book);
    database *db = book->db;
    schema_end_sharing(db);
    g_ptr_array_unref(book->changed);
    g_free(book->cells);
    g_free(book);
    return db;
}

const pco_study_progress *ledger_progress(const ledger *book)
{
    return &book->progress;
}

static uint32_t job_size(const ledger *book, const cell_account *cell, uint32_t workers)
{
    /* Growing by steps, since the first runs may be unlike the rest. */
    const double timely = (double)cell->finished * MIN(JOB_SECONDS / MAX(cell->seconds, 1e-9), 4);
    const uint64_t share = book->waiting / (2 * (uint64_t)workers);
    const uint64_t size = MIN(MIN((uint64_t)timely, share), cell->waiting);
    return (uint32_t)CLAMP(size, 1, JOB_MAX_RUNS);
}

static void pick_runs(ledger *book, const cell_account *cell, uint32_t size, job *work)
{
    g_autoptr(statement) stored =
        database_query(book->db, "SELECT run FROM runs WHERE cell = ? AND run >= ? ORDER BY run",
                       "ii", cell->id, (int64_t)book->next_run);
    bool has_row = database_next(book->db, stored);
    for (; work->count < size; book->next_run += book->study->shard_count) {
        while (has_row && column_count(stored, 0) < book->next_run) {
            has_row = database_next(book->db, stored);
        }
        if (!has_row || column_count(stored, 0) != book->next_run) {
            work->runs[work->count++] = (uint32_t)book->next_run;
        }
    }
}

bool ledger_next_job(ledger *book, uint32_t workers, job *work)
{
    while (book->waiting > 0 && book->cells[book->cell].waiting == 0) {
        book->cell++;
        book->next_run = book->study->shard;
    }
    if (book->waiting == 0) {
        return false;
    }
    cell_account *cell = &book->cells[book->cell];
    *work = (job){.kind = MESSAGE_JOB, .cell = book->cell};
    pick_runs(book, cell, job_size(book, cell, workers), work);
    cell->waiting -= work->count;
    book->waiting -= work->count;
    return book->db->failure.status == PCO_OK;
}

static void enter_failure(ledger *book, cell_account *cell, const run_report *report)
{
    database_do(book->db, "REPLACE INTO failures VALUES (?, ?, ?)", "iit", cell->id,
                (int64_t)report->failed_run, report->failure.message);
    if (book->failures++ == 0 || report->cell < book->failed_cell ||
        (report->cell == book->failed_cell && report->failed_run < book->failed_run)) {
        book->failed_cell = report->cell;
        book->failed_run = report->failed_run;
        book->failure = report->failure;
    }
    if (++cell->failures >= MAX_FAILURES_IN_CELL) {
        book->waiting -= cell->waiting;
        cell->waiting = 0;
    }
}

void ledger_enter(ledger *book, const run_report *report)
{
    cell_account *cell = &book->cells[report->cell];
    if (report->failure.status != PCO_OK) {
        enter_failure(book, cell, report);
    }
    if (report->row_count == 0) {
        return;
    }
    if (cell->unwritten == NULL) {
        cell->unwritten = g_new0(series_point, report->point_count);
        cell->point_count = report->point_count;
        g_ptr_array_add(book->changed, cell);
    }
    series_add(cell->unwritten, report->points, cell->point_count);
    rows_insert(book->db, cell->id, report_rows(report), report->row_count);
    cell->finished += report->row_count;
    cell->seconds += report->seconds;
    book->progress.done += report->row_count;
}

pco_status ledger_keep_up(ledger *book, pco_error *error)
{
    enum { MAX_UNWRITTEN_CELLS = 64 };
    if (g_get_monotonic_time() - book->committed_at >= COMMIT_MICROSECONDS ||
        book->changed->len >= MAX_UNWRITTEN_CELLS) {
        commit(book);
    }
    return database_status(book->db, error);
}

pco_status ledger_failures(const ledger *book, pco_error *error)
{
    if (book->failures == 0) {
        return PCO_OK;
    }
    g_autofree char *others =
        book->failures == 1 ? g_strdup("")
                            : g_strdup_printf("; %" PRIu64 " runs failed in all", book->failures);
    error_set(error, PCO_FAILED, "run %" PRIu64 " failed: %s%s", book->failed_run,
              book->failure.message, others);
    return study_blame_cell(book->study, book->failed_cell, PCO_FAILED, error);
}
