#include "study/database.h"

#include "base/error.h"

#include <math.h>
#include <unistd.h>

enum { BUSY_MILLISECONDS = 10000 };

void database_fail(database *db, pco_status status, const char *format, ...)
{
    if (db->failure.status == PCO_OK) {
        va_list arguments;
        va_start(arguments, format);
        g_autofree char *cause = g_strdup_vprintf(format, arguments);
        va_end(arguments);
        error_set(&db->failure, status, "%s: %s", db->label, cause);
    }
}

static void check(database *db, int code)
{
    const char *message = sqlite3_errmsg(db->handle);
    switch (code) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
        break;
    case SQLITE_NOTADB:
        database_fail(db, PCO_BAD_INPUT, "this file is not a pco store");
        break;
    case SQLITE_CORRUPT:
    case SQLITE_ERROR:
        database_fail(db, PCO_BAD_INPUT, "the store is damaged: %s", message);
        break;
    case SQLITE_BUSY:
        database_fail(db, PCO_FAILED, "the store is in use by another program");
        break;
    case SQLITE_FULL:
        database_fail(db, PCO_FAILED, "cannot write the store: the disk is full");
        break;
    case SQLITE_IOERR:
        database_fail(db, PCO_FAILED,
                      "cannot read or write the store (%s); the disk or a quota may be full",
                      message);
        break;
    default:
        database_fail(db, PCO_FAILED, "cannot use the store: %s", message);
    }
}

database *database_open(const char *path)
{
    database *db = g_new0(database, 1);
    db->label = g_strdup(path == NULL ? "the temporary store" : path);
    db->lock = -1;
    /* SQLite gives names such as ":memory:" and "file:x" meanings of its own. */
    g_autofree char *name = path == NULL               ? g_strdup("")
                            : g_path_is_absolute(path) ? g_strdup(path)
                                                       : g_strconcat("./", path, NULL);
    check(db,
          sqlite3_open_v2(name, &db->handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL));
    if (db->failure.status == PCO_OK) {
        sqlite3_busy_timeout(db->handle, BUSY_MILLISECONDS);
        sqlite3_db_config(db->handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
        sqlite3_db_config(db->handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
        sqlite3_db_config(db->handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    }
    return db;
}

void database_close(database *db)
{
    if (db == NULL) {
        return;
    }
    sqlite3_close(db->handle);
    /* Not sooner: closing any descriptor of the file would drop SQLite's own locks. */
    if (db->lock >= 0) {
        close(db->lock);
    }
    g_free(db->label);
    g_free(db);
}

pco_status database_status(const database *db, pco_error *error)
{
    if (db->failure.status != PCO_OK && error != NULL) {
        *error = db->failure;
    }
    return db->failure.status;
}

static int bind_bytes(statement *query, int place, GBytes *bytes)
{
    size_t size = 0;
    const void *data = g_bytes_get_data(bytes, &size);
    return sqlite3_bind_blob64(query, place, size == 0 ? "" : data, size, SQLITE_TRANSIENT);
}

static void bind_all(database *db, statement *query, const char *types, va_list arguments)
{
    sqlite3_reset(query);
    for (int place = 1; query != NULL && types[place - 1] != '\0'; place++) {
        switch (types[place - 1]) {
        case 'i':
            check(db, sqlite3_bind_int64(query, place, va_arg(arguments, int64_t)));
            break;
        case 'd':
            check(db, sqlite3_bind_double(query, place, va_arg(arguments, double)));
            break;
        case 't':
            check(db, sqlite3_bind_text(query, place, va_arg(arguments, const char *), -1,
                                        SQLITE_TRANSIENT));
            break;
        default:
            check(db, bind_bytes(query, place, va_arg(arguments, GBytes *)));
        }
    }
}

static statement *prepare(database *db, const char *sql)
{
    statement *query = NULL;
    if (db->failure.status == PCO_OK) {
        check(db, sqlite3_prepare_v2(db->handle, sql, -1, &query, NULL));
    }
    return query;
}

#define BIND_ARGUMENTS(db, query, types)                                                           \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, types);                                                                \
        bind_all(db, query, types, arguments);                                                     \
        va_end(arguments);                                                                         \
    } while (0)

statement *database_query(database *db, const char *sql, const char *types, ...)
{
    statement *query = prepare(db, sql);
    BIND_ARGUMENTS(db, query, types);
    return query;
}

void database_bind(database *db, statement *query, const char *types, ...)
{
    BIND_ARGUMENTS(db, query, types);
}

bool database_next(database *db, statement *query)
{
    if (db->failure.status != PCO_OK) {
        return false;
    }
    const int code = sqlite3_step(query);
    if (code != SQLITE_ROW && code != SQLITE_DONE) {
        check(db, code);
    }
    return code == SQLITE_ROW;
}

void database_script(database *db, const char *sql)
{
    if (db->failure.status == PCO_OK) {
        check(db, sqlite3_exec(db->handle, sql, NULL, NULL, NULL));
    }
}

void database_do(database *db, const char *sql, const char *types, ...)
{
    g_autoptr(statement) query = prepare(db, sql);
    BIND_ARGUMENTS(db, query, types);
    database_next(db, query);
}

int64_t database_integer(database *db, const char *sql, const char *types, ...)
{
    g_autoptr(statement) query = prepare(db, sql);
    BIND_ARGUMENTS(db, query, types);
    return database_next(db, query) ? sqlite3_column_int64(query, 0) : 0;
}

void database_copy(database *db, const char *table, database *from, statement *rows)
{
    const int columns = sqlite3_column_count(rows);
    g_autoptr(GString) sql = g_string_new(NULL);
    g_string_printf(sql, "INSERT OR IGNORE INTO %s VALUES (?", table);
    for (int column = 1; column < columns; column++) {
        g_string_append(sql, ", ?");
    }
    g_string_append_c(sql, ')');
    g_autoptr(statement) insert = rows == NULL ? NULL : prepare(db, sql->str);
    while (insert != NULL && database_next(from, rows)) {
        sqlite3_reset(insert);
        for (int column = 0; column < columns; column++) {
            check(db, sqlite3_bind_value(insert, column + 1, sqlite3_column_value(rows, column)));
        }
        database_next(db, insert);
    }
    sqlite3_finalize(rows);
}

char *database_digest(database *db, const char *sql)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autoptr(statement) query = prepare(db, sql);
    while (database_next(db, query)) {
        for (int column = 0; column < sqlite3_column_count(query); column++) {
            const char *text = column_text(query, column);
            g_checksum_update(sum, (const uint8_t *)text, (gssize)strlen(text) + 1);
        }
    }
    return g_strdup(g_checksum_get_string(sum));
}

const char *column_optional(statement *query, int column)
{
    return (const char *)sqlite3_column_text(query, column);
}

const char *column_text(statement *query, int column)
{
    const char *text = column_optional(query, column);
    return text == NULL ? "" : text;
}

double column_real(statement *query, int column)
{
    return sqlite3_column_type(query, column) == SQLITE_NULL ? (double)NAN
                                                             : sqlite3_column_double(query, column);
}

uint64_t column_count(statement *query, int column)
{
    return (uint64_t)sqlite3_column_int64(query, column);
}
