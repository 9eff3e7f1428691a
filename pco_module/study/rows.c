#include "study/rows.h"

#include "base/error.h"
#include "base/quantity.h"

#include <math.h>

static const char *column_type(const pco_field *field)
{
    static const char *const TYPES[] = {[PCO_FIELD_REAL] = "REAL",
                                        [PCO_FIELD_COUNT] = "INTEGER",
                                        [PCO_FIELD_FLAG] = "INTEGER",
                                        [PCO_FIELD_VERDICT] = "TEXT"};
    return TYPES[field->kind];
}

/* With its columns at once, as SQLite reads the whole schema again for each that is added. */
void rows_create_table(database *db)
{
    g_autoptr(GString) sql = g_string_new(
        "CREATE TABLE IF NOT EXISTS runs (cell INTEGER NOT NULL, run INTEGER NOT NULL");
    const pco_field *field = NULL;
    for (uint32_t index = 0; (field = pco_field_at(NULL, index)) != NULL; index++) {
        g_string_append_printf(sql, ", \"%s\" %s", field->name, column_type(field));
    }
    database_script(db, g_string_append(sql, ", PRIMARY KEY (cell, run)) WITHOUT ROWID")->str);
}

void rows_add_columns(database *db, const pco_fields *fields)
{
    g_autoptr(GHashTable) present = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(statement) names =
        database_query(db, "SELECT name FROM pragma_table_info('runs')", "");
    while (database_next(db, names)) {
        g_hash_table_add(present, g_strdup(column_text(names, 0)));
    }
    const pco_field *field = NULL;
    for (uint32_t index = 0; (field = pco_field_at(fields, index)) != NULL; index++) {
        if (!g_hash_table_contains(present, field->name)) {
            g_autofree char *sql = g_strdup_printf("ALTER TABLE runs ADD COLUMN \"%s\" %s",
                                                   field->name, column_type(field));
            database_script(db, sql);
        }
        if (field->is_measure) {
            database_do(db, "INSERT OR IGNORE INTO measures VALUES (NULL, ?, ?, ?, ?)", "tttt",
                        field->name, field->title, field->help, pco_unit_name(field->unit));
        }
    }
}

static pco_unit unit_named(const char *name)
{
    for (pco_unit unit = 0; pco_unit_name(unit) != NULL; unit++) {
        if (g_str_equal(pco_unit_name(unit), name)) {
            return unit;
        }
    }
    return PCO_UNIT_NONE;
}

pco_fields rows_fields(database *db)
{
    pco_fields fields = *fields_built_in();
    g_autoptr(statement) query =
        database_query(db, "SELECT name, title, help, unit FROM measures ORDER BY position", "");
    while (database_next(db, query)) {
        const char *name = g_intern_string(column_text(query, 0));
        pco_error error = {0};
        if (pco_field_named(&fields, name) == NULL &&
            fields_add(&fields, name, g_intern_string(column_text(query, 1)),
                       g_intern_string(column_text(query, 2)), unit_named(column_text(query, 3)),
                       &error) != PCO_OK) {
            database_fail(db, PCO_BAD_INPUT, "the store is damaged: %s", error.message);
        }
    }
    return fields;
}

/* In brackets, since SQLite takes a quoted name that is no column for a string. */
char *rows_columns(const pco_fields *fields)
{
    GString *columns = g_string_new("run");
    for (uint32_t index = 0; index < fields->count; index++) {
        g_string_append_printf(columns, ", [%s]", fields->fields[index].name);
    }
    return g_string_free(columns, FALSE);
}

statement *rows_prepare_insert(database *db, const pco_fields *fields)
{
    g_autofree char *columns = rows_columns(fields);
    g_autofree char *names = g_strconcat("cell, ", columns, NULL);
    return database_prepare_insert(db, "runs", names, fields->count + 2);
}

void rows_insert(database *db, statement *insert, const pco_fields *fields, int64_t cell,
                 const run_row *row)
{
    database_bind(db, insert, "ii", cell, (int64_t)row->run);
    for (uint32_t index = 0; insert != NULL && index < fields->count; index++) {
        const pco_field *field = &fields->fields[index];
        if (field->kind == PCO_FIELD_VERDICT) {
            sqlite3_bind_text(insert, (int)index + 3, pco_verdict_name(row->result.verdict), -1,
                              SQLITE_STATIC);
        } else {
            /* NaN becomes NULL, and a whole number an integer in a column of those. */
            sqlite3_bind_double(insert, (int)index + 3, pco_field_value(field, &row->result));
        }
    }
    database_next(db, insert);
}

statement *rows_query(database *db, const pco_fields *fields, int64_t cell, uint64_t first)
{
    g_autofree char *columns = rows_columns(fields);
    g_autofree char *sql =
        g_strdup_printf("SELECT %s FROM runs WHERE cell = ? AND run >= ? ORDER BY run", columns);
    return database_query(db, sql, "ii", cell, (int64_t)MIN(first, INT64_MAX));
}

static double stored_value(statement *query, const pco_fields *fields, uint32_t index)
{
    if (fields->fields[index].kind != PCO_FIELD_VERDICT) {
        return column_real(query, (int)index + 1);
    }
    for (pco_verdict verdict = 0; pco_verdict_name(verdict) != NULL; verdict++) {
        if (g_str_equal(pco_verdict_name(verdict), column_text(query, (int)index + 1))) {
            return verdict;
        }
    }
    return PCO_VERDICT_NOT_SYNCHRONIZED;
}

run_row rows_read(statement *query, const pco_fields *fields)
{
    run_row row = {.run = column_count(query, 0)};
    result_drop_reals(&row.result);
    for (uint32_t index = 0; index < fields->count; index++) {
        field_set(&fields->fields[index], &row.result, stored_value(query, fields, index));
    }
    return row;
}

static number_text value_text(const pco_field *field, double value)
{
    number_text shown = number_exact(value);
    if (isnan(value) || field->kind == PCO_FIELD_VERDICT) {
        g_strlcpy(shown.text, isnan(value) ? "none" : pco_verdict_name((pco_verdict)value),
                  sizeof shown.text);
    }
    return shown;
}

pco_status rows_compare(statement *query, const pco_fields *fields, const pco_result *result,
                        bool with_judgements, pco_error *error)
{
    static const char *const JUDGEMENTS[] = {"verdict",       "sync_time", "period_ratio",
                                             "period_moved",  "cut_off",   "local_spread",
                                             "recovery_time", NULL};
    for (uint32_t index = 0; index < fields->count; index++) {
        const pco_field *field = &fields->fields[index];
        const double stored = stored_value(query, fields, index);
        const double now = pco_field_value(field, result);
        /* Only a column that is newer than the row has no count or flag, and the rest follow it. */
        if (isnan(stored) && field->kind != PCO_FIELD_REAL) {
            break;
        }
        if (stored != now && !(isnan(stored) && isnan(now)) &&
            (with_judgements || !g_strv_contains(JUDGEMENTS, field->name))) {
            return error_set(error, PCO_FAILED, "its %s is %s now, and %s in the store",
                             field->name, value_text(field, now).text,
                             value_text(field, stored).text);
        }
    }
    return PCO_OK;
}

void rows_forget_mended_failures(database *db)
{
    database_script(
        db, "DELETE FROM failures WHERE"
            " EXISTS (SELECT 1 FROM runs WHERE cell = failures.cell AND run = failures.run) OR"
            " EXISTS (SELECT 1 FROM unsuitable WHERE cell = failures.cell AND run = failures.run)");
}
