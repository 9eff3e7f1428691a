#include "study/recheck.h"

#include "base/error.h"
#include "jobs/batch.h"
#include "study/inputs.h"
#include "study/replay.h"
#include "study/runner.h"
#include "study/values.h"

#include <inttypes.h>

enum { SAMPLED_CELLS = 200, SAMPLED_RUNS = 8 };

static bool is_of_first_release(database *db)
{
    return database_integer(db,
                            "SELECT count(*) = 1 AND value = '1.0.0' FROM inputs"
                            " WHERE kind IN ('version', 'code')",
                            "") != 0;
}

bool recheck_upgrade(database *db, database *other, const pco_registry *registry)
{
    if (!is_of_first_release(db) || is_of_first_release(other)) {
        return false;
    }
    inputs_record_build(db);
    g_autoptr(statement) given =
        database_query(other, "SELECT name, value FROM inputs WHERE kind = 'attribute'", "");
    while (database_next(other, given)) {
        const pco_attribute *attribute =
            pco_registry_find_attribute(registry, column_text(given, 0));
        if (attribute != NULL && attribute->default_value != NULL &&
            values_are_same(attribute, attribute->default_value, column_text(given, 1))) {
            database_do(db,
                        "INSERT OR IGNORE INTO inputs SELECT 'attribute', ?1, ?2, NULL"
                        " WHERE ?1 NOT IN (SELECT name FROM varied)",
                        "tt", attribute->name, column_text(given, 1));
        }
    }
    return true;
}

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
           rows_compare(self->rows, self->fields, &done.rows->result, &self->failure) == PCO_OK;
}

static bool tell_progress(void *work)
{
    const recheck_options *options = ((const repeat *)work)->options;
    return options->goes_on == NULL || options->goes_on(options->user);
}

static pco_status repeat_cell(database *db, int64_t cell, bool is_whole,
                              const recheck_options *options, pco_error *error)
{
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    g_autoptr(statement) numbers =
        database_query(db, "SELECT run FROM runs WHERE cell = ? ORDER BY run LIMIT ?", "ii", cell,
                       (int64_t)(is_whole ? -1 : SAMPLED_RUNS));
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
    if (is_whole) {
        database_do(db, "DELETE FROM error_over_time WHERE cell = ?", "i", cell);
        series_store(db, cell, self->sums, SERIES_MAX_POINTS);
    }
    return database_status(db, error);
}

pco_status recheck_store(database *db, bool is_upgraded, const recheck_options *options,
                         pco_error *error)
{
    const int64_t cell_count = database_integer(db, "SELECT count(*) FROM cells", "");
    g_autoptr(statement) cells =
        database_query(db,
                       "SELECT id, (SELECT max(runs) FROM error_over_time WHERE cell = id) >"
                       " (SELECT count(*) FROM runs WHERE cell = id) AS has_lost_rows FROM cells"
                       " WHERE has_lost_rows OR (? AND skipped IS NULL AND id % ? = 0)",
                       "ii", (int64_t)is_upgraded, cell_count / SAMPLED_CELLS + 1);
    for (bool is_first = true; database_next(db, cells); is_first = false) {
        if (is_first && replay_check_plugins(db, options->registry, "a merge", error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT,
                                "run the study on %s first, as its runs "
                                "must be checked",
                                db->label);
        }
        TRY(repeat_cell(db, sqlite3_column_int64(cells, 0), column_count(cells, 1) != 0, options,
                        error));
    }
    return database_status(db, error);
}
