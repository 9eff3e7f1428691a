#include "study/inputs.h"

#include "base/error.h"
#include "config/value.h"
#include "formats/source.h"
#include "study/values.h"

static const pco_attribute *find_attribute(const pco_scenario *scenario, const char *name)
{
    return pco_registry_find_attribute(pco_scenario_registry(scenario), name);
}

bool inputs_is_text(const pco_scenario *scenario, const char *name)
{
    const pco_attribute *attribute = find_attribute(scenario, name);
    return attribute == NULL || attribute->type == PCO_TYPE_TEXT ||
           attribute->type == PCO_TYPE_CHOICE;
}

bool inputs_is_set(const pco_scenario *scenario, const char *name)
{
    const scenario_call *call = NULL;
    for (uint32_t index = 0; (call = scenario_call_at(scenario, index)) != NULL; index++) {
        if (call->host == NULL && g_str_equal(call->name, name)) {
            return true;
        }
    }
    return false;
}

static bool is_unset(const char *value)
{
    return value == NULL || value[0] == '\0' || g_str_equal(value, "none");
}

static bool names_file(const pco_scenario *scenario, const char *name, const char *value)
{
    const pco_attribute *attribute = find_attribute(scenario, name);
    if (is_unset(value)) {
        return false;
    }
    if (attribute != NULL && attribute->type == PCO_TYPE_CURVE) {
        return strchr(value, ':') == NULL || strchr(value, '/') != NULL;
    }
    return g_str_equal(name, "positions") ||
           (g_str_equal(name, "platform") && !source_is_generator(value));
}

char *inputs_locate(const pco_scenario *scenario, const char *name, const char *value)
{
    return names_file(scenario, name, value)
               ? value_resolve_path(scenario_deployment_path(scenario), value)
               : g_strdup(value);
}

/* NULL for a file that cannot be read, which matters only to a cell that needs it. */
static char *hash_file(file_set *files, const char *path, pco_error *error)
{
    GBytes *bytes = NULL;
    return file_set_read(files, path, &bytes, error) == PCO_OK
               ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes)
               : NULL;
}

static char *hash_setting(const pco_scenario *scenario, const char *name, const char *value)
{
    return names_file(scenario, name, value) ? hash_file(scenario_files(scenario), value, NULL)
                                             : NULL;
}

static int by_text(const void *first, const void *second)
{
    return strcmp(*(char *const *)first, *(char *const *)second);
}

char *inputs_define(const pco_study *study, const study_axis *axis, const study_level *level)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t index = 0; index < level->names->len; index++) {
        const char *name = g_ptr_array_index(level->names, index);
        const char *value = g_ptr_array_index(level->settings, index);
        g_autofree char *hash = hash_setting(study->scenario, name, value);
        if (g_str_equal(name, axis->name)) {
            return hash == NULL ? NULL : g_strconcat(INPUTS_FILE_MARK, hash, NULL);
        }
        g_autofree char *key = hash == NULL
                                   ? values_key(value, inputs_is_text(study->scenario, name))
                                   : g_strconcat(INPUTS_FILE_MARK, hash, NULL);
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

static void record_attribute(const pco_scenario *scenario, const char *name, database *db)
{
    const char *written = pco_scenario_get(scenario, name);
    if (is_unset(written) || g_str_equal(name, "run") ||
        database_integer(db, "SELECT 1 FROM varied WHERE name = ?", "t", name) != 0) {
        return;
    }
    g_autofree char *value =
        inputs_is_set(scenario, name) ? g_strdup(written) : inputs_locate(scenario, name, written);
    g_autofree char *hash = hash_setting(scenario, name, value);
    g_autofree char *key = values_key(value, inputs_is_text(scenario, name));
    record(db, "attribute", name, key, hash);
}

/* Defaults too, so that spelling one out changes nothing. */
static void record_attributes(const pco_scenario *scenario, database *db)
{
    const pco_registry *registry = pco_scenario_registry(scenario);
    for (uint32_t index = 0; pco_scenario_attribute(index) != NULL; index++) {
        record_attribute(scenario, pco_scenario_attribute(index)->name, db);
    }
    const pco_rule *rule = NULL;
    for (uint32_t index = 0; (rule = pco_registry_rule(registry, index)) != NULL; index++) {
        for (uint32_t own = 0; own < rule->attribute_count; own++) {
            record_attribute(scenario, rule->attributes[own].name, db);
        }
    }
    const pco_attacker *attacker = NULL;
    for (uint32_t index = 0; (attacker = pco_registry_attacker(registry, index)) != NULL; index++) {
        for (uint32_t own = 0; own < attacker->attribute_count; own++) {
            record_attribute(scenario, attacker->attributes[own].name, db);
        }
    }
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
            g_autofree char *hash = hash_setting(scenario, name, value);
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
    for (uint32_t index = 0; file_set_entry(scenario_files(scenario), index, &path, &bytes);
         index++) {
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

pco_status inputs_record_plugins(const pco_registry *registry, database *db, pco_error *error)
{
    g_autoptr(file_set) files = file_set_new();
    const char *path = NULL;
    for (uint32_t index = 0;
         registry != NULL && (path = pco_registry_plugin_path(registry, index)) != NULL; index++) {
        g_autofree char *hash = hash_file(files, path, error);
        if (hash == NULL) {
            return PCO_BAD_INPUT;
        }
        record(db, "plug-in", hash, path, hash);
    }
    return database_status(db, error);
}

pco_status inputs_record(const pco_study *study, database *db, pco_error *error)
{
    const pco_scenario *scenario = study->scenario;
    record(db, "version", "pco", pco_version(), NULL);
    record_attributes(scenario, db);
    record_calls(scenario, db);
    record_files(scenario, db);
    database_do(db, "INSERT INTO commands VALUES (1, ?, ?, ?, NULL)", "ttt", study->command,
                pco_engine_name(study->engine), scenario_deployment_path(scenario));
    g_autofree char *digest =
        database_digest(db, "SELECT line, engine, deployment FROM commands"
                            " UNION ALL SELECT command, path, sha256 FROM command_files"
                            " UNION ALL SELECT host, name, value FROM command_settings");
    database_do(db, "UPDATE commands SET digest = ?", "t", digest);
    return inputs_record_plugins(pco_scenario_registry(scenario), db, error);
}
