/* SQLite with a sticky failure: after the first, every call does nothing, so a transaction can
 * never go on in part, and a caller checks once, with database_status. */
#ifndef PCO_STUDY_DATABASE_H
#define PCO_STUDY_DATABASE_H

#include <glib.h>
#include <pco/error.h>
#include <sqlite3.h>

typedef struct {
    sqlite3 *handle;
    char *label; /* for messages */
    int lock;    /* the descriptor that holds a writer's lock, or -1 */
    pco_error failure;
    int code; /* SQLite's, if the failure is its own */
} database;

typedef sqlite3_stmt statement;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(statement, sqlite3_finalize)

/* With a NULL path the database is temporary. It never makes a file at `path`. */
database *database_open(const char *path, const char *label);
void database_close(database *db);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(database, database_close)

pco_status database_status(const database *db, pco_error *error);

/* Records a failure of our own; the message gets the label in front. */
void database_fail(database *db, pco_status status, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* `types` has a letter for each parameter: i (int64_t), d (double; NaN is NULL), t (text or NULL)
 * or b (GBytes). */
statement *database_query(database *db, const char *sql, const char *types, ...);

/* Starts a statement again, with new parameters. */
void database_bind(database *db, statement *query, const char *types, ...);

/* Whether there is another row. */
bool database_next(database *db, statement *query);

void database_script(database *db, const char *sql);
void database_do(database *db, const char *sql, const char *types, ...);

/* The first column of the first row; with no row, 0. */
int64_t database_integer(database *db, const char *sql, const char *types, ...);

/* For `count` parameters; a row that the table has is left as it is. `columns` may be NULL. */
statement *database_prepare_insert(database *db, const char *table, const char *columns,
                                   uint32_t count);

/* Inserts the rows of `rows`, a query on `from`, likewise. Ends `rows`. */
void database_copy(database *db, const char *table, const char *columns, database *from,
                   statement *rows);

/* A temporary database with all that `from` has, and with its label and failure. */
database *database_snapshot(database *from);

/* Commits and begins again, unless a reader is in the way. It does not wait. */
bool database_try_commit(database *db);

/* A file's name need not be UTF-8, but stored text must be: each stray byte becomes \xNN. Every
 * text parameter passes through this. Free it with g_free. */
char *database_escape(const char *text);

/* The name that was escaped, unless it held such a sequence itself. Free it with g_free. */
char *database_unescape(const char *text);

/* The SHA-256 of all that a query gives. Free it with g_free. */
char *database_digest(database *db, const char *sql);

/* "" for NULL. */
const char *column_text(statement *query, int column);

/* NULL for NULL. */
const char *column_optional(statement *query, int column);

/* NaN for NULL. */
double column_real(statement *query, int column);

uint64_t column_count(statement *query, int column);

#endif
