/* A run's scenario, rebuilt from the command that added its cell. */
#include "base/error.h"
#include "study/inputs.h"
#include "study/schema.h"
#include "study/store.h"

#include <inttypes.h>

static pco_status check_plugins(database *db, const pco_registry *registry, pco_error *error)
{
    g_autoptr(database) given = schema_open_writer(NULL);
    schema_create_tables(given);
    TRY(inputs_record_plugins(registry, given, error));
    const pco_status status = inputs_compare_plugins(db, given, "this replay", error);
    return status == PCO_OK ? PCO_OK : error_prefix(error, status, "%s", db->label);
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
        file_set_provide(scenario_files(scenario), column_text(files, 0), bytes);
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

static pco_status rebuild(database *db, int64_t cell, pco_scenario *scenario, pco_error *error)
{
    const int64_t command =
        database_integer(db, "SELECT command FROM cells WHERE id = ?", "i", cell);
    TRY(provide_files(db, command, scenario, error));
    g_autoptr(statement) path = database_query(
        db, "SELECT deployment FROM commands WHERE id = ? AND deployment NOT NULL", "i", command);
    if (database_next(db, path)) {
        TRY(pco_scenario_load_deployment(scenario, column_text(path, 0), error));
    }
    TRY(make_calls(
        db, "SELECT host, name, value FROM command_settings WHERE command = ? ORDER BY position",
        command, scenario, error));
    return make_calls(db, "SELECT NULL, name, value FROM cell_settings WHERE cell = ?", cell,
                      scenario, error);
}

pco_status pco_store_scenario(pco_store *store, uint32_t cell, uint64_t run,
                              const pco_registry *registry, pco_scenario **scenario,
                              pco_error *error)
{
    int64_t id = 0;
    *scenario = NULL;
    TRY(store_cell_id(store, cell, &id, error));
    TRY(check_plugins(store->db, registry, error));
    g_autoptr(pco_scenario) rebuilt = pco_scenario_new(registry);
    g_autofree char *number = g_strdup_printf("%" PRIu64, run);
    TRY(rebuild(store->db, id, rebuilt, error));
    TRY(pco_scenario_set(rebuilt, "run", number, error));
    *scenario = g_steal_pointer(&rebuilt);
    return PCO_OK;
}
