#include "base/error.h"
#include "base/output.h"
#include "study/inputs.h"
#include "study/replay.h"
#include "study/rows.h"
#include "study/schema.h"
#include "study/series.h"
#include "study/values.h"

typedef struct {
    database *target;
    database *source;
    const char *other;
    char *run_columns;
    GHashTable *spellings; /* from the source's "NAME=VALUE" to the target's value */
    GHashTable *cells;     /* from a cell's key to its id in the target */
} combination;

static GHashTable *new_text_map(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static statement *query_values(database *db, const char *name)
{
    return database_query(
        db, "SELECT value, definition, is_baseline FROM varied_values WHERE name = ?", "t", name);
}

/* Indexes the target's values of one axis. A value is found by its exact spelling after "=", by
 * the key that all its spellings share, and by its contents if it is a file. The exact spelling
 * tells two spellings of one value apart, should a store hold both. */
static GHashTable *index_values(database *db, const char *name, const pco_attribute *attribute)
{
    GHashTable *known = new_text_map();
    g_autoptr(statement) values = query_values(db, name);
    while (database_next(db, values)) {
        const char *value = column_text(values, 0);
        char *identity = values_file_identity(value, column_optional(values, 1));
        g_hash_table_insert(known, g_strconcat("=", value, NULL), g_strdup(value));
        g_hash_table_insert(known, values_key(attribute, value), g_strdup(value));
        if (identity != NULL) {
            g_hash_table_insert(known, identity, g_strdup(value));
        }
    }
    return known;
}

static pco_status combine_values(combination *work, const pco_attribute *attribute,
                                 pco_error *error)
{
    const char *name = attribute->name;
    g_autoptr(GHashTable) known = index_values(work->target, name, attribute);
    g_autoptr(statement) values = query_values(work->source, name);
    while (database_next(work->source, values)) {
        const char *value = column_text(values, 0);
        const char *definition = column_optional(values, 1);
        g_autofree char *key = values_key(attribute, value);
        g_autofree char *identity = values_file_identity(value, definition);
        g_autofree char *spelling = g_strconcat("=", value, NULL);
        const char *found = identity == NULL ? NULL : g_hash_table_lookup(known, identity);
        found = found != NULL ? found : g_hash_table_lookup(known, spelling);
        found = found != NULL ? found : g_hash_table_lookup(known, key);
        if (found == NULL) {
            database_do(work->target, "INSERT INTO varied_values VALUES (?, ?, ?, 0)", "ttt", name,
                        value, definition);
            found = value;
        } else if (database_integer(work->target,
                                    "SELECT definition IS NOT ? FROM varied_values"
                                    " WHERE name = ? AND value = ?",
                                    "ttt", definition, name, found) != 0) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s differs: %s in %s has other %s than in the store", name, value,
                             work->other, identity != NULL ? "contents" : "settings");
        }
        if (column_count(values, 2) != 0) {
            database_do(work->target,
                        "UPDATE varied_values SET is_baseline = (name = ? AND value = ?)", "tt",
                        name, found);
        }
        g_hash_table_insert(work->spellings, g_strconcat(name, "=", value, NULL), g_strdup(found));
    }
    return PCO_OK;
}

/* Copies the rows that belong to one cell or command, as `owner` says, under its new id. */
static void copy_rows(combination *work, const char *table, const char *owner, const char *columns,
                      int64_t from, int64_t to)
{
    g_autofree char *sql =
        g_strdup_printf("SELECT ?, %s FROM %s WHERE %s = ?", columns, table, owner);
    g_autofree char *names = g_strconcat(owner, ", ", columns, NULL);
    database_copy(work->target, table, names, work->source,
                  database_query(work->source, sql, "ii", to, from));
}

static void copy_table(combination *work, const char *table)
{
    g_autofree char *sql = g_strconcat("SELECT * FROM ", table, NULL);
    database_copy(work->target, table, NULL, work->source, database_query(work->source, sql, ""));
}

/* Gives the id in the target. */
static int64_t combine_command(combination *work, int64_t id)
{
    database *source = work->source;
    g_autoptr(statement) command = database_query(
        source, "SELECT line, engine, deployment, digest FROM commands WHERE id = ?", "i", id);
    if (!database_next(source, command)) {
        database_fail(source, PCO_BAD_INPUT, "the store is damaged: a command is missing");
        return 0;
    }
    const int64_t known = database_integer(work->target, "SELECT id FROM commands WHERE digest = ?",
                                           "t", column_text(command, 3));
    if (known != 0) {
        return known;
    }
    database_do(work->target, "INSERT INTO commands VALUES (NULL, ?, ?, ?, ?)", "tttt",
                column_optional(command, 0), column_text(command, 1), column_optional(command, 2),
                column_text(command, 3));
    const int64_t added = sqlite3_last_insert_rowid(work->target->handle);
    copy_rows(work, "command_files", "command", "path, sha256", id, added);
    copy_rows(work, "command_settings", "command", "position, host, name, value", id, added);
    return added;
}

static statement *query_cell_values(database *db, int64_t cell)
{
    return database_query(db, "SELECT name, value FROM cell_values WHERE cell = ? ORDER BY name",
                          "i", cell);
}

static const char *respell(GHashTable *spellings, statement *values)
{
    g_autofree char *pair = g_strconcat(column_text(values, 0), "=", column_text(values, 1), NULL);
    const char *value = spellings == NULL ? NULL : g_hash_table_lookup(spellings, pair);
    return value != NULL ? value : column_text(values, 1);
}

static char *cell_key(database *db, int64_t cell, GHashTable *spellings)
{
    GString *key = g_string_new(NULL);
    g_autoptr(statement) values = query_cell_values(db, cell);
    while (database_next(db, values)) {
        const char *value = respell(spellings, values);
        g_string_append_printf(key, "%zu:%s", strlen(value), value);
    }
    return g_string_free(key, FALSE);
}

static int64_t add_cell(combination *work, int64_t from, int64_t command, const char *skipped)
{
    database_do(work->target, "INSERT INTO cells VALUES (NULL, ?, 0, ?)", "it",
                combine_command(work, command), skipped);
    const int64_t to = sqlite3_last_insert_rowid(work->target->handle);
    g_autoptr(statement) values = query_cell_values(work->source, from);
    while (database_next(work->source, values)) {
        database_do(work->target, "INSERT INTO cell_values VALUES (?, ?, ?)", "itt", to,
                    column_text(values, 0), respell(work->spellings, values));
    }
    copy_rows(work, "cell_settings", "cell", "name, value", from, to);
    return to;
}

/* A run's share of the error over time cannot be taken out again. So the two sets of runs must
 * have none in common, or one must hold the other. */
static pco_status combine_runs(combination *work, int64_t from, int64_t to, pco_error *error)
{
    static const char COUNT[] = "SELECT count(*) FROM runs WHERE cell = ?";
    const int64_t offered = database_integer(work->source, COUNT, "i", from);
    copy_rows(work, "failures", "cell", "run, cause", from, to);
    copy_rows(work, "unsuitable", "cell", "run, cause", from, to);
    if (offered == 0) {
        return PCO_OK;
    }
    const int64_t before = database_integer(work->target, COUNT, "i", to);
    copy_rows(work, "runs", "cell", work->run_columns, from, to);
    const int64_t after = database_integer(work->target, COUNT, "i", to);
    TRY(database_status(work->source, error));
    TRY(database_status(work->target, error));
    if (after == before) {
        return PCO_OK;
    }
    if (after == offered) {
        database_do(work->target, "DELETE FROM error_over_time WHERE cell = ?", "i", to);
    } else if (after != before + offered) {
        return error_set(error, PCO_BAD_INPUT,
                         "the runs of %s overlap in part with those merged before them; merge the "
                         "shards of one split, into a new file",
                         work->other);
    }
    g_autoptr(GArray) points = series_load(work->source, from);
    series_store(work->target, to, (const series_point *)points->data, points->len);
    return PCO_OK;
}

static pco_status combine_cells(combination *work, GArray *ids, pco_error *error)
{
    g_autoptr(statement) known = database_query(work->target, "SELECT id FROM cells", "");
    while (database_next(work->target, known)) {
        const int64_t id = sqlite3_column_int64(known, 0);
        g_hash_table_insert(work->cells, cell_key(work->target, id, NULL),
                            g_memdup2(&id, sizeof id));
    }
    g_autoptr(statement) cells = database_query(
        work->source, "SELECT id, command, planned_runs, skipped FROM cells ORDER BY id", "");
    while (database_next(work->source, cells)) {
        const int64_t from = sqlite3_column_int64(cells, 0);
        g_autofree char *key = cell_key(work->source, from, work->spellings);
        const int64_t *found = g_hash_table_lookup(work->cells, key);
        const int64_t to = found != NULL ? *found
                                         : add_cell(work, from, sqlite3_column_int64(cells, 1),
                                                    column_optional(cells, 3));
        database_do(work->target,
                    "UPDATE cells SET planned_runs = max(planned_runs, ?) WHERE id = ?", "ii",
                    (int64_t)sqlite3_column_int64(cells, 2), to);
        copy_rows(work, "cell_facts", "cell", CELL_FACTS, from, to);
        copy_rows(work, "cell_rules", "cell",
                  "rule, source, fidelity, has_followers, design, design_degree", from, to);
        TRY(combine_runs(work, from, to, error));
        if (ids != NULL) {
            g_array_append_val(ids, to);
        }
    }
    return PCO_OK;
}

pco_status combine_stores(const store_pair *pair, GArray *ids, pco_error *error)
{
    database *target = pair->stored;
    database *source = pair->given;
    const pco_fields fields = rows_fields(source);
    g_autofree char *run_columns = rows_columns(&fields);
    g_autoptr(GHashTable) spellings = new_text_map();
    g_autoptr(GHashTable) cells = new_text_map();
    combination work = {target, source, pair->other, run_columns, spellings, cells};
    if (schema_is_blank(target)) {
        schema_complete(target);
        copy_table(&work, "varied");
        schema_create_views(target);
    } else {
        TRY(mismatch_find(pair, error));
    }
    rows_add_columns(target, &fields);
    copy_table(&work, "inputs");
    copy_table(&work, "files");
    copy_table(&work, "notes");
    g_autoptr(statement) axes = database_query(source, "SELECT name, type FROM varied", "");
    while (database_next(source, axes)) {
        const pco_attribute attribute =
            values_attribute(column_text(axes, 0), column_text(axes, 1));
        TRY(combine_values(&work, &attribute, error));
    }
    g_autoptr(statement) commands =
        database_query(source, "SELECT id FROM commands ORDER BY id", "");
    while (database_next(source, commands)) {
        combine_command(&work, sqlite3_column_int64(commands, 0));
    }
    TRY(combine_cells(&work, ids, error));
    rows_forget_mended_failures(target);
    TRY(database_status(source, error));
    return database_status(target, error);
}

static pco_status recheck(database *db, pco_error *error)
{
    return schema_is_blank(db) ? PCO_OK : recheck_store(db, &(recheck_options){0}, error);
}

/* A refusal names the store that the source differs from. */
static pco_status add(database *target, const char *label, database *source, const char *other,
                      pco_error *error)
{
    TRY(database_status(source, error));
    TRY(database_status(target, error));
    TRY(recheck(target, error));
    TRY(recheck(source, error));
    const pco_status status =
        combine_stores(&(store_pair){target, source, other, NULL}, NULL, error);
    const bool is_refusal =
        status != PCO_OK && source->failure.status == PCO_OK && target->failure.status == PCO_OK;
    return is_refusal ? error_prefix(error, status, "%s", label) : status;
}

/* The sources are joined to each other first. If a study has gone on since its last merge, each
 * shard alone overlaps only in part with `path` and would be refused, but together they hold all of
 * it. */
pco_status pco_store_merge(const char *path, const char *const *sources, pco_error *error)
{
    if (path == NULL || sources == NULL || sources[0] == NULL) {
        return error_set(error, PCO_BAD_INPUT, "there is no store to merge, or none to merge into");
    }
    TRY(file_claim_store(path, error));
    g_autoptr(database) joined = schema_open_reader(sources[0]);
    TRY(database_status(joined, error));
    for (const char *const *name = sources + 1; *name != NULL; name++) {
        g_autoptr(database) source = schema_open_reader(*name);
        TRY(add(joined, sources[0], source, *name, error));
    }
    /* This may refuse the sources, so it comes before the file is made. */
    TRY(recheck(joined, error));
    g_autoptr(database) target = schema_open_writer(path);
    TRY(add(target, path, joined, sources[1] == NULL ? sources[0] : "the merged stores", error));
    schema_commit(target);
    return database_status(target, error);
}
