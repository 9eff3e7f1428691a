#include "study/recheck.h"

#include "base/error.h"
#include "jobs/batch.h"
#include "scenario/scenario.h"
#include "study/replay.h"
#include "study/runner.h"

#include <inttypes.h>

/* The repeat of one cell's runs. */
typedef struct {
    database *db;
    const recheck_options *options;
    const pco_fields *fields;
    GArray *runs;    /* of uint64_t */
    statement *rows; /* of those runs */
    runner worker;
    series_point sums[SERIES_MAX_POINTS];
    uint64_t run; /* the last that was taken */
    pco_error failure;
} repeat;

static pco_status copy_scenario(const void *source, uint32_t cell, pco_scenario **scenario,
                                pco_error *error)
{
    (void)cell;
    (void)error;
    *scenario = pco_scenario_copy(source);
    return PCO_OK;
}

static pco_status redo_run(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    repeat *self = work;
    return runner_run(&self->worker, 0, g_array_index(self->runs, uint64_t, index), output, error);
}

static bool take_run(void *work, uint64_t index, const void *output, size_t size,
                     const pco_error *failure)
{
    repeat *self = work;
    self->run = g_array_index(self->runs, uint64_t, index);
    if (failure != NULL) {
        self->failure = *failure;
        return false;
    }
    const finished_runs done = runner_read(output, size, 1);
    series_add(self->sums, done.points, done.point_count);
    return database_next(self->db, self->rows) &&
           rows_compare(self->rows, self->fields, &done.rows->result, false, &self->failure) ==
               PCO_OK;
}

static bool tell_progress(void *work)
{
    const recheck_options *options = ((const repeat *)work)->options;
    return options->goes_on == NULL || options->goes_on(options->user);
}

static pco_status repeat_cell(database *db, int64_t cell, const recheck_options *options,
                              pco_error *error)
{
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    g_autoptr(statement) numbers =
        database_query(db, "SELECT run FROM runs WHERE cell = ? ORDER BY run", "i", cell);
    while (database_next(db, numbers)) {
        g_array_append_vals(runs, &(uint64_t){column_count(numbers, 0)}, 1);
    }
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(replay_scenario(db, cell, 0, options->registry, &scenario, error));
    const pco_fields fields = rows_fields(db);
    g_autoptr(statement) rows = rows_query(db, &fields, cell, 0);
    g_autofree repeat *self = g_new(repeat, 1);
    *self =
        (repeat){db,   options, &fields,
                 runs, rows,    .worker = {copy_scenario, scenario, .engine = PCO_ENGINE_NATIVE}};
    TRY(batch_run(
        &(job_batch){runs->len, options->workers, self, redo_run, take_run, tell_progress}, error));
    if (self->failure.status != PCO_OK) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: this pco does not repeat the stored run %" PRIu64 " of cell %" PRId64
                         ": %s; name a new store",
                         db->label, self->run, cell, self->failure.message);
    }
    database_do(db, "DELETE FROM error_over_time WHERE cell = ?", "i", cell);
    series_store(db, cell, self->sums, SERIES_MAX_POINTS);
    return database_status(db, error);
}

pco_status recheck_store(database *db, const recheck_options *options, pco_error *error)
{
    g_autoptr(statement) cells =
        database_query(db,
                       "SELECT id FROM cells WHERE (SELECT count(*) FROM runs WHERE cell = id) <"
                       " (SELECT max(runs) FROM error_over_time WHERE cell = id)",
                       "");
    for (bool is_first = true; database_next(db, cells); is_first = false) {
        if (is_first && replay_check_plugins(db, options->registry, "a merge", error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT,
                                "run the study on %s first, as its runs must be checked",
                                db->label);
        }
        TRY(repeat_cell(db, sqlite3_column_int64(cells, 0), options, error));
    }
    return database_status(db, error);
}
