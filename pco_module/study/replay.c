#include "study/replay.h"

#include "base/error.h"
#include "jobs/pool.h"
#include "study/inputs.h"
#include "study/runner.h"
#include "study/schema.h"

#include <inttypes.h>

pco_status replay_check_plugins(database *db, const pco_registry *registry, const char *user,
                                pco_error *error)
{
    g_autoptr(database) given = schema_open_writer(NULL);
    schema_complete(given);
    inputs_record_plugins(registry, given);
    return mismatch_find_plugin(&(store_pair){db, given, user, registry}, error);
}

static pco_status provide_files(database *db, int64_t command, pco_scenario *scenario,
                                pco_error *error)
{
    g_autoptr(statement) files = database_query(
        db,
        "SELECT path, contents, sha256 FROM command_files LEFT JOIN files USING (sha256)"
        " WHERE command = ?",
        "i", command);
    while (database_next(db, files)) {
        const void *contents = sqlite3_column_blob(files, 1);
        g_autoptr(GBytes) bytes = g_bytes_new(contents, (size_t)sqlite3_column_bytes(files, 1));
        g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
        if (!g_str_equal(hash, column_text(files, 2))) {
            database_fail(db, PCO_BAD_INPUT, "the store is damaged: its copy of %s has changed",
                          column_text(files, 0));
        }
        file_set_provide(scenario->files, column_text(files, 0), bytes);
    }
    return database_status(db, error);
}

static pco_status make_call(pco_scenario *scenario, const char *host, const char *name,
                            const char *value, pco_error *error)
{
    if (host == NULL) {
        return pco_scenario_set(scenario, name, value, error);
    }
    if (!g_str_equal(name, INPUTS_ROLE)) {
        return pco_scenario_set_node(scenario, host, name, value, error);
    }
    const bool attacks = g_str_equal(value, INPUTS_ATTACKER);
    return pco_scenario_add_node(scenario, host, attacks ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR,
                                 error);
}

static pco_status make_calls(database *db, const char *sql, int64_t key, pco_scenario *scenario,
                             pco_error *error)
{
    g_autoptr(statement) calls = database_query(db, sql, "i", key);
    while (database_next(db, calls)) {
        TRY(make_call(scenario, column_optional(calls, 0), column_text(calls, 1),
                      column_text(calls, 2), error));
    }
    return database_status(db, error);
}

/* The caller of a replay can set `encoding` only after the deployment was read. But a stored
 * deployment that needs one is from version 1, which read it as Windows-1252. */
static pco_status load_deployment(pco_scenario *scenario, const char *path, pco_error *error)
{
    if (pco_scenario_load_deployment(scenario, path, NULL) == PCO_OK) {
        return PCO_OK;
    }
    TRY(pco_scenario_set(scenario, "encoding", "windows-1252", error));
    TRY(pco_scenario_load_deployment(scenario, path, error));
    return pco_scenario_set(scenario, "encoding", "UTF-8", error);
}

static pco_status rebuild(database *db, int64_t cell, pco_scenario *scenario, pco_error *error)
{
    const int64_t command =
        database_integer(db, "SELECT command FROM cells WHERE id = ?", "i", cell);
    TRY(provide_files(db, command, scenario, error));
    TRY(make_calls(
        db, "SELECT host, name, value FROM command_settings WHERE command = ? ORDER BY position",
        command, scenario, error));
    g_autoptr(statement) path = database_query(
        db, "SELECT deployment FROM commands WHERE id = ? AND deployment NOT NULL", "i", command);
    if (database_next(db, path)) {
        TRY(load_deployment(scenario, column_text(path, 0), error));
    }
    return make_calls(db, "SELECT NULL, name, value FROM cell_settings WHERE cell = ?", cell,
                      scenario, error);
}

pco_status replay_scenario(database *db, int64_t cell, uint64_t run, const pco_registry *registry,
                           pco_scenario **scenario, pco_error *error)
{
    g_autoptr(pco_scenario) rebuilt = pco_scenario_new(registry);
    TRY(rebuild(db, cell, rebuilt, error));
    TRY(scenario_set_quantity(rebuilt, NULL, "run", quantity_integer(run), error));
    *scenario = g_steal_pointer(&rebuilt);
    return PCO_OK;
}

/* The repeat of one cell's runs. */
typedef struct {
    database *db;
    const recheck_options *options;
    const pco_fields *fields;
    GArray *runs;    /* of uint64_t */
    statement *rows; /* of those runs */
    pco_scenario *scenario;
    runner worker;
    series_point sums[SERIES_MAX_POINTS];
    uint64_t run; /* the last that was taken */
    pco_error failure;
} repeat;

static pco_status redo_run(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    repeat *self = work;
    const uint64_t run = g_array_index(self->runs, uint64_t, index);
    if (self->worker.simulation == NULL) {
        TRY(runner_start(&self->worker, self->scenario, PCO_ENGINE_NATIVE, run, error));
    }
    return runner_run(&self->worker, run, output, error);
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
    *self = (repeat){db, options, &fields, runs, rows, .scenario = scenario};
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
