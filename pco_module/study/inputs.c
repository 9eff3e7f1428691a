#include "study/inputs.h"

#include "base/error.h"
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
    const plugin_file *file = NULL;
    for (uint32_t index = 0; (file = registry_plugin(registry, index)) != NULL; index++) {
        record(db, "plug-in", file->hash, file->path, file->hash);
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

#define SELECT_INPUTS "SELECT kind, name, value, sha256 FROM inputs "

typedef enum { KIND, NAME, VALUE, HASH } input_column;

/* `sql` lists rows of a `name` and a text. Gives the text of the first row in `db` whose name is
 * not among the rows in `other`, or NULL. Free it with g_free. */
static char *first_unmatched(database *db, database *other, const char *sql)
{
    g_autofree char *lookup = g_strdup_printf("SELECT 1 FROM (%s) WHERE name = ?", sql);
    g_autoptr(statement) rows = database_query(db, sql, "");
    while (database_next(db, rows)) {
        if (database_integer(other, lookup, "t", column_text(rows, 0)) == 0) {
            return g_strdup(column_text(rows, 1));
        }
    }
    return NULL;
}

pco_status mismatch_find_plugin(const store_pair *pair, pco_error *error)
{
    static const char PLUGINS[] = "SELECT name, value FROM inputs WHERE kind = 'plug-in'";
    g_autofree char *missing = first_unmatched(pair->stored, pair->given, PLUGINS);
    g_autofree char *extra = first_unmatched(pair->given, pair->stored, PLUGINS);
    TRY(database_status(pair->stored, error));
    TRY(database_status(pair->given, error));
    if (missing != NULL && extra != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "the plug-in %s of %s differs from the store's %s; was it rebuilt?", extra,
                         pair->other, missing);
    }
    if (missing != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "the store was made with the plug-in %s, which %s lacks", missing,
                         pair->other);
    }
    return extra == NULL
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "the store was made without the plug-in %s of %s",
                           extra, pair->other);
}

static bool is_same(const store_pair *pair, statement *one, statement *other)
{
    if (column_optional(one, HASH) != NULL) {
        return g_str_equal(column_text(one, HASH), column_text(other, HASH));
    }
    const pco_attribute *attribute =
        registry_find_attribute(pair->registry, column_text(one, NAME));
    return values_are_same(attribute, column_text(one, VALUE), column_text(other, VALUE));
}

/* Either row may be NULL, for an input that only the other side has. */
static pco_status explain(statement *stored, statement *given, const char *other, pco_error *error)
{
    statement *either = stored != NULL ? stored : given;
    const char *kind = column_text(either, KIND);
    const char *name = g_str_equal(kind, "attribute") || g_str_equal(kind, "node")
                           ? column_text(either, NAME)
                           : kind;
    if (g_str_equal(kind, "version") && stored != NULL && given != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "the version differs: pco %s made the store, and %s is of pco %s, which "
                         "may judge its runs otherwise; the store can still be read and replayed",
                         column_text(stored, VALUE), other, column_text(given, VALUE));
    }
    if (g_str_equal(kind, "code")) {
        return error_set(error, PCO_BAD_INPUT,
                         "the code of %s in %s is not that which made the store, so the results "
                         "may differ; was a rule edited?",
                         column_text(either, NAME), other);
    }
    if (stored == NULL || given == NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s differs: '%s' in %s, and none in %s", name,
                         column_text(either, VALUE), stored != NULL ? "the store" : other,
                         stored != NULL ? other : "the store");
    }
    if (column_optional(stored, HASH) != NULL && column_optional(given, HASH) != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s differs: %s in %s has other contents than the store's %s", name,
                         column_text(given, VALUE), other, column_text(stored, VALUE));
    }
    return error_set(error, PCO_BAD_INPUT, "%s differs: '%s' in the store, and '%s' in %s", name,
                     column_text(stored, VALUE), column_text(given, VALUE), other);
}

/* Looks up each input of one side in the other. */
static pco_status compare_kind(const store_pair *pair, const char *kind, bool from_stored,
                               pco_error *error)
{
    database *near = from_stored ? pair->stored : pair->given;
    database *far = from_stored ? pair->given : pair->stored;
    g_autoptr(statement) own = database_query(near, SELECT_INPUTS "WHERE kind = ?", "t", kind);
    g_autoptr(statement) match =
        database_query(far, SELECT_INPUTS "WHERE kind = ? AND name = ?", "");
    while (database_next(near, own)) {
        database_bind(far, match, "tt", kind, column_text(own, NAME));
        statement *found = database_next(far, match) ? match : NULL;
        TRY(database_status(far, error));
        /* Only the cells that need a node's file read it. */
        if (found == NULL ? !g_str_equal(kind, "file") : !is_same(pair, own, found)) {
            return from_stored ? explain(own, found, pair->other, error)
                               : explain(found, own, pair->other, error);
        }
    }
    return database_status(near, error);
}

static pco_status compare_axes(database *db, database *other, const char *here, const char *there,
                               pco_error *error)
{
    g_autofree char *name = first_unmatched(db, other, "SELECT name, name AS shown FROM varied");
    TRY(database_status(db, error));
    TRY(database_status(other, error));
    return name == NULL
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "%s differs: it is varied in %s, but not in %s",
                           name, here, there);
}

/* Causes come before what follows from them: an edited deployment also changes attributes. */
pco_status mismatch_find(const store_pair *pair, pco_error *error)
{
    static const char *const KINDS[] = {"version",   "code", "deployment",
                                        "attribute", "node", "file"};
    for (uint32_t kind = 0; kind < PCO_COUNT(KINDS); kind++) {
        if (g_str_equal(KINDS[kind], "attribute")) {
            TRY(mismatch_find_plugin(pair, error));
            TRY(compare_axes(pair->stored, pair->given, "the store", pair->other, error));
            TRY(compare_axes(pair->given, pair->stored, pair->other, "the store", error));
        }
        TRY(compare_kind(pair, KINDS[kind], true, error));
        TRY(compare_kind(pair, KINDS[kind], false, error));
    }
    return PCO_OK;
}
