#include "study/database.h"

#include "base/error.h"

#include <math.h>
#include <unistd.h>

enum { BUSY_MILLISECONDS = 10000 };

void database_fail(database *db, pco_status status, const char *format, ...)
{
    if (db->failure.status == PCO_OK) {
        TEXT_FORMAT(cause, format);
        error_set(&db->failure, status, "%s: %s", db->label, cause);
    }
}

static void check_code(database *db, int code)
{
    if (code == SQLITE_OK || code == SQLITE_DONE || db->failure.status != PCO_OK) {
        return;
    }
    const char *message = sqlite3_errmsg(db->handle);
    db->code = code;
    switch (code) {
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

database *database_open(const char *path, const char *label)
{
    database *db = g_new0(database, 1);
    db->label = g_strdup(label);
    db->lock = -1;
    /* SQLite gives names such as ":memory:" and "file:x" meanings of its own. */
    g_autofree char *name = path == NULL               ? g_strdup("")
                            : g_path_is_absolute(path) ? g_strdup(path)
                                                       : g_strconcat("./", path, NULL);
    check_code(
        db, sqlite3_open_v2(name, &db->handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL));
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

char *database_escape(const char *text)
{
    GString *valid = g_string_new(NULL);
    for (const char *end = NULL; !g_utf8_validate(text, -1, &end); text = end + 1) {
        g_string_append_len(valid, text, end - text);
        g_string_append_printf(valid, "\\x%02X", (uint8_t)*end);
    }
    return g_string_free(g_string_append(valid, text), FALSE);
}

char *database_unescape(const char *text)
{
    GString *bytes = g_string_new(NULL);
    while (*text != '\0') {
        if (g_str_has_prefix(text, "\\x") && g_ascii_xdigit_value(text[2]) >= 8 &&
            g_ascii_isxdigit(text[3])) {
            const int byte = 16 * g_ascii_xdigit_value(text[2]) + g_ascii_xdigit_value(text[3]);
            g_string_append_c(bytes, (char)byte);
            text += strlen("\\xNN");
        } else {
            g_string_append_c(bytes, *text++);
        }
    }
    return g_string_free(bytes, FALSE);
}

static int bind_text(statement *query, int place, const char *text)
{
    return sqlite3_bind_text(query, place, text == NULL ? NULL : database_escape(text), -1, g_free);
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
            check_code(db, sqlite3_bind_int64(query, place, va_arg(arguments, int64_t)));
            break;
        case 'd':
            check_code(db, sqlite3_bind_double(query, place, va_arg(arguments, double)));
            break;
        case 't':
            check_code(db, bind_text(query, place, va_arg(arguments, const char *)));
            break;
        default:
            check_code(db, bind_bytes(query, place, va_arg(arguments, GBytes *)));
        }
    }
}

static statement *prepare(database *db, const char *sql)
{
    statement *query = NULL;
    if (db->failure.status == PCO_OK) {
        check_code(db, sqlite3_prepare_v2(db->handle, sql, -1, &query, NULL));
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
    if (code != SQLITE_ROW) {
        check_code(db, code);
    }
    return code == SQLITE_ROW;
}

void database_script(database *db, const char *sql)
{
    if (db->failure.status == PCO_OK) {
        check_code(db, sqlite3_exec(db->handle, sql, NULL, NULL, NULL));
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

statement *database_prepare_insert(database *db, const char *table, const char *columns,
                                   uint32_t count)
{
    g_autoptr(GString) sql = g_string_new("INSERT OR IGNORE INTO ");
    g_string_append(sql, table);
    if (columns != NULL) {
        g_string_append_printf(sql, " (%s)", columns);
    }
    for (uint32_t column = 0; column < count; column++) {
        g_string_append(sql, column == 0 ? " VALUES (?" : ", ?");
    }
    return prepare(db, g_string_append_c(sql, ')')->str);
}

void database_copy(database *db, const char *table, const char *columns, database *from,
                   statement *rows)
{
    const int count = sqlite3_column_count(rows);
    g_autoptr(statement) insert =
        rows == NULL ? NULL : database_prepare_insert(db, table, columns, (uint32_t)count);
    while (insert != NULL && database_next(from, rows)) {
        sqlite3_reset(insert);
        for (int column = 0; column < count; column++) {
            check_code(db,
                       sqlite3_bind_value(insert, column + 1, sqlite3_column_value(rows, column)));
        }
        database_next(db, insert);
    }
    sqlite3_finalize(rows);
}

database *database_snapshot(database *from)
{
    g_autofree char *label = g_strconcat("a temporary copy of ", from->label, NULL);
    database *db = database_open(NULL, label);
    if (from->failure.status != PCO_OK) {
        db->failure = from->failure;
    } else if (db->failure.status == PCO_OK) {
        sqlite3_backup *copy = sqlite3_backup_init(db->handle, "main", from->handle, "main");
        sqlite3_backup_step(copy, -1);
        check_code(db, copy == NULL ? sqlite3_errcode(db->handle) : sqlite3_backup_finish(copy));
    }
    g_free(db->label);
    db->label = g_strdup(from->label);
    return db;
}

bool database_try_commit(database *db)
{
    if (db->failure.status != PCO_OK) {
        return false;
    }
    sqlite3_busy_timeout(db->handle, 0);
    const int code = sqlite3_exec(db->handle, "COMMIT; BEGIN", NULL, NULL, NULL);
    check_code(db, code == SQLITE_BUSY ? SQLITE_OK : code);
    sqlite3_busy_timeout(db->handle, BUSY_MILLISECONDS);
    return code == SQLITE_OK;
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
