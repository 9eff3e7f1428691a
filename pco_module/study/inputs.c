#include "study/inputs.h"

#include "code_digest.h"
#include "config/registry.h"
#include "study/values.h"

#include <math.h>

/* A plain number is stored in its shortest spelling. Large seeds differ in digits that a double
 * does not hold. */
static char *stored_text(const typed_value *value)
{
    double number = 0;
    const bool is_number = !values_are_names(value->attribute) &&
                           number_parse(value->text, &number, NULL) && fabs(number) < 1e15;
    return g_strdup(is_number ? number_exact(number).text : value->text);
}

/* The hash of the file that a value names, else NULL. An unreadable file is no error here: a cell
 * that needs it has already said so. */
static char *hash_setting(const pco_scenario *scenario, const typed_value *value, const char *path)
{
    GBytes *bytes = NULL;
    return value != NULL && value_names_file(value) &&
                   file_set_read(scenario->files, path, &bytes, NULL) == PCO_OK
               ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes)
               : NULL;
}

static int by_text(const void *first, const void *second)
{
    return strcmp(*(char *const *)first, *(char *const *)second);
}

char *inputs_define(const pco_scenario *scenario, const char *axis, const GPtrArray *settings)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t index = 0; index < settings->len; index++) {
        const typed_value *value = g_ptr_array_index(settings, index);
        const char *name = value->attribute->name;
        g_autofree char *hash = hash_setting(scenario, value, value->text);
        if (g_str_equal(name, axis)) {
            return hash == NULL ? NULL : g_strconcat(VALUES_FILE_MARK, hash, NULL);
        }
        g_autofree char *key =
            hash == NULL ? stored_text(value) : g_strconcat(VALUES_FILE_MARK, hash, NULL);
        g_ptr_array_add(parts, g_strconcat(name, "=", key, NULL));
    }
    g_ptr_array_sort(parts, by_text);
    g_ptr_array_add(parts, NULL);
    return g_strjoinv("; ", (char **)parts->pdata);
}

static void record(database *db, const char *kind, const char *name, const char *value,
                   const char *hash)
{
    database_do(db, "REPLACE INTO inputs VALUES (?, ?, ?, ?)", "tttt", kind, name, value, hash);
}

/* A default is recorded too, so that spelling it out changes nothing. */
static void record_attribute(const pco_scenario *scenario, const char *name, database *db)
{
    const typed_value *value = scenario_value(scenario, name);
    if (value == NULL || value->text[0] == '\0' || g_str_equal(value->text, "none") ||
        g_str_equal(name, "run") ||
        database_integer(db, "SELECT 1 FROM varied WHERE name = ?", "t", name) != 0) {
        return;
    }
    const scenario_call *given = scenario_given(scenario, name);
    g_autofree char *key = given != NULL && value_names_file(value)
                               ? value_resolve_path(given->file, value->text)
                               : stored_text(value);
    g_autofree char *hash = hash_setting(scenario, value, key);
    record(db, "attribute", name, key, hash);
}

static void record_calls(const pco_scenario *scenario, database *db)
{
    const scenario_call *call = NULL;
    uint32_t nodes = 0;
    for (uint32_t index = 0; (call = scenario_call_at(scenario, index)) != NULL; index++) {
        const char *role = call->role == PCO_ROLE_ATTACKER ? INPUTS_ATTACKER : "oscillator";
        const char *name = call->name == NULL ? INPUTS_ROLE : call->name;
        const char *value = call->name == NULL ? role : call->value;
        database_do(db, "INSERT INTO command_settings VALUES (1, ?, ?, ?, ?)", "ittt",
                    (int64_t)index, call->host, name, value);
        if (call->host != NULL) {
            g_autofree char *hash = hash_setting(scenario, call->typed, value);
            g_autofree char *own = call->name == NULL
                                       ? g_strdup_printf("%s as node %u", call->host, nodes++)
                                       : g_strdup_printf("%s of %s", name, call->host);
            record(db, "node", own, value, hash);
        }
    }
}

/* A file that no attribute or value accounts for is one that a node's own property names. */
static void record_files(const pco_scenario *scenario, database *db)
{
    const char *path = NULL;
    GBytes *bytes = NULL;
    for (uint32_t index = 0; file_set_entry(scenario->files, index, &path, &bytes); index++) {
        g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
        database_do(db, "INSERT OR IGNORE INTO files VALUES (?, ?)", "tb", hash, bytes);
        database_do(db, "INSERT INTO command_files VALUES (1, ?, ?)", "tt", path, hash);
        if (g_strcmp0(path, scenario_deployment_path(scenario)) == 0) {
            record(db, "deployment", "", path, hash);
        } else if (database_integer(db,
                                    "SELECT 1 FROM inputs WHERE value = ?1 UNION ALL"
                                    " SELECT 1 FROM cell_settings WHERE value = ?1",
                                    "t", path) == 0) {
            g_autofree char *name = g_path_get_basename(path);
            record(db, "file", name, path, hash);
        }
    }
}

void inputs_record_plugins(const pco_registry *registry, database *db)
{
    const char *path = NULL;
    for (uint32_t index = 0; (path = registry_plugin_path(registry, index)) != NULL; index++) {
        const char *hash = registry_plugin_hash(registry, index);
        record(db, "plug-in", hash, path, hash);
    }
}

pco_status inputs_record(const pco_study *study, pco_error *error)
{
    const pco_scenario *scenario = study->scenario;
    database *db = study->design;
    for (uint32_t index = 0; index < study->code->len; index += 2) {
        g_autofree char *hash =
            g_compute_checksum_for_string(G_CHECKSUM_SHA256, study->code->pdata[index + 1], -1);
        record(db, "code", study->code->pdata[index], "", hash);
    }
    record(db, "version", "pco", pco_version(), NULL);
    record(db, "code", "pco", pco_version(), CODE_DIGEST);
    for (uint32_t number = 0; number < registry_attribute_count(scenario->registry); number++) {
        record_attribute(scenario, registry_attribute(scenario->registry, number)->name, db);
    }
    record_calls(scenario, db);
    record_files(scenario, db);
    database_do(db, "INSERT INTO commands VALUES (1, ?, ?, ?, NULL)", "ttt", study->command,
                pco_engine_name(study->engine), scenario_deployment_path(scenario));
    g_autofree char *digest =
        database_digest(db, "SELECT line, engine, deployment FROM commands"
                            " UNION ALL SELECT command, path, sha256 FROM command_files"
                            " UNION ALL SELECT host, name, value FROM command_settings");
    database_do(db, "UPDATE commands SET digest = ?", "t", digest);
    inputs_record_plugins(scenario->registry, db);
    return database_status(db, error);
}
