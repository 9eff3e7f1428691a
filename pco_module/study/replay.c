#include "study/replay.h"

#include "base/error.h"
#include "study/inputs.h"
#include "study/mismatch.h"
#include "study/schema.h"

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
