#include "study/schema.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    APPLICATION_ID = 0x70636f73, /* "pcos" */
    FORMAT_VERSION = 1,
    NEW_FILE_MODE = 0666,
    LOCK_TRIES = 50,
    LOCK_PAUSE_MICROSECONDS = 20000
};

static const char *const TABLES[] = {
    "inputs (kind TEXT NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL, sha256 TEXT,"
    " PRIMARY KEY (kind, name))",
    "files (sha256 TEXT PRIMARY KEY, contents BLOB NOT NULL)",
    "commands (id INTEGER PRIMARY KEY, line TEXT, engine TEXT NOT NULL, deployment TEXT,"
    " digest TEXT UNIQUE)",
    "command_files (command INTEGER NOT NULL, path TEXT NOT NULL, sha256 TEXT NOT NULL,"
    " PRIMARY KEY (command, path))",
    "command_settings (command INTEGER NOT NULL, position INTEGER NOT NULL, host TEXT,"
    " name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (command, position))",
    "varied (position INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, is_text INTEGER NOT NULL)",
    "varied_values (name TEXT NOT NULL, value TEXT NOT NULL, definition TEXT,"
    " is_baseline INTEGER NOT NULL, PRIMARY KEY (name, value))",
    "cells (id INTEGER PRIMARY KEY, command INTEGER NOT NULL, planned_runs INTEGER NOT NULL,"
    " skipped TEXT)",
    "cell_values (cell INTEGER NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL,"
    " PRIMARY KEY (cell, name)) WITHOUT ROWID",
    "cell_settings (cell INTEGER NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL,"
    " PRIMARY KEY (cell, name)) WITHOUT ROWID",
    "cell_rules (cell INTEGER NOT NULL, rule TEXT NOT NULL, source TEXT NOT NULL,"
    " fidelity TEXT NOT NULL, PRIMARY KEY (cell, rule)) WITHOUT ROWID",
    "runs (cell INTEGER NOT NULL, run INTEGER NOT NULL, nodes INTEGER NOT NULL,"
    " degree INTEGER NOT NULL, verdict TEXT NOT NULL, sync_time REAL, arc REAL, peak_arc REAL,"
    " error REAL, mean_error REAL, period_ratio REAL, pulses INTEGER NOT NULL,"
    " deliveries INTEGER NOT NULL, attack_pulses INTEGER NOT NULL, alarms INTEGER NOT NULL,"
    " attackers_found_no_opening INTEGER NOT NULL, PRIMARY KEY (cell, run)) WITHOUT ROWID",
    "failures (cell INTEGER NOT NULL, run INTEGER NOT NULL, cause TEXT NOT NULL,"
    " PRIMARY KEY (cell, run)) WITHOUT ROWID",
    "error_over_time (cell INTEGER NOT NULL, time REAL NOT NULL, runs INTEGER NOT NULL,"
    " mean REAL NOT NULL, deviation REAL, sums BLOB NOT NULL, PRIMARY KEY (cell, time))"
    " WITHOUT ROWID",
};

void schema_create_tables(database *db)
{
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                             APPLICATION_ID, FORMAT_VERSION);
    database_script(db, stamp);
    for (uint32_t table = 0; table < PCO_COUNT(TABLES); table++) {
        g_autofree char *sql = g_strconcat("CREATE TABLE ", TABLES[table], NULL);
        database_script(db, sql);
    }
}

void schema_create_views(database *db)
{
    g_autoptr(GString) columns = g_string_new(NULL);
    g_autoptr(statement) axes = database_query(
        db,
        "SELECT printf('(SELECT value FROM cell_values WHERE cell = t.cell AND name = %Q)"
        " AS \"%w\", ', name, name) FROM varied ORDER BY position",
        "");
    while (database_next(db, axes)) {
        g_string_append(columns, column_text(axes, 0));
    }
    g_autofree char *sql =
        g_strdup_printf("CREATE VIEW results AS SELECT %st.* FROM runs t;"
                        "CREATE VIEW curves AS SELECT %scell, time, runs, mean, deviation"
                        " FROM error_over_time t",
                        columns->str, columns->str);
    database_script(db, sql);
}

bool schema_is_blank(database *db)
{
    return database_integer(db, "PRAGMA application_id", "") == 0 &&
           database_integer(db, "PRAGMA schema_version", "") == 0;
}

static void check_format(database *db)
{
    const int64_t version = database_integer(db, "PRAGMA user_version", "");
    if (database_integer(db, "PRAGMA application_id", "") != APPLICATION_ID || version < 1) {
        database_fail(db, PCO_BAD_INPUT, "this file is not a pco store");
    } else if (version > FORMAT_VERSION) {
        database_fail(db, PCO_BAD_INPUT,
                      "a newer version of pco wrote this store: its format is %" PRId64
                      ", and pco " PCO_VERSION " reads format %d",
                      version, FORMAT_VERSION);
    }
}

/* SQLite would say only that it cannot open the file. */
static void explain_path(database *db, const char *path, int cause)
{
    struct stat facts;
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode)) {
        db->failure.status = PCO_OK;
        database_fail(db, PCO_BAD_INPUT, "this is %s, not a pco store",
                      S_ISDIR(facts.st_mode) ? "a folder" : "a device or a pipe");
    } else if (cause != 0) {
        db->failure.status = PCO_OK;
        database_fail(db, cause == ENOSPC || cause == EDQUOT ? PCO_FAILED : PCO_BAD_INPUT,
                      "cannot open the store: %s", g_strerror(cause));
    }
}

/* SQLite takes a file of one byte for an empty database. */
static bool is_one_byte(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && facts.st_size == 1;
}

database *schema_open_reader(const char *path)
{
    const int cause = access(path, R_OK) == 0 ? 0 : errno;
    database *db = database_open(path);
    explain_path(db, path, cause);
    database_script(db, "PRAGMA query_only = ON; BEGIN");
    if (!is_one_byte(path) && schema_is_blank(db)) {
        database_fail(db, PCO_BAD_INPUT, "this file is empty, and not yet a pco store");
    }
    check_format(db);
    return db;
}

/* The lock is on a byte that SQLite never locks, and ends with the process. The workers of a study
 * that was just killed share it for a moment, hence the short wait. */
static void take_lock(database *db)
{
    const struct flock first_byte = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = 1};
    for (int tries = 0; db->failure.status == PCO_OK; tries++) {
        if (fcntl(db->lock, F_OFD_SETLK, &first_byte) == 0) {
            return;
        }
        if (errno != EAGAIN && errno != EACCES) {
            database_fail(db, PCO_FAILED, "cannot lock the store: %s", g_strerror(errno));
        } else if (tries == LOCK_TRIES) {
            database_fail(db, PCO_FAILED,
                          "the store is in use by another study; wait for it, or give each study "
                          "a store of its own and merge them");
        }
        g_usleep(LOCK_PAUSE_MICROSECONDS);
    }
}

database *schema_open_writer(const char *path)
{
    const int lock =
        path == NULL ? -1 : open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOCTTY, NEW_FILE_MODE);
    const int cause = lock < 0 ? errno : 0;
    database *db = database_open(path);
    db->lock = lock;
    if (path != NULL) {
        explain_path(db, path, cause);
        take_lock(db);
    }
    database_script(db, "BEGIN");
    if ((path != NULL && is_one_byte(path)) || !schema_is_blank(db)) {
        check_format(db);
    }
    /* SQLite waits for other programs only when a transaction writes before it reads. */
    database_script(db, "ROLLBACK; BEGIN IMMEDIATE");
    return db;
}

void schema_begin_sharing(database *db)
{
    database_script(db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
}

void schema_end_sharing(database *db)
{
    /* Both may fail and do no harm: the next program to open the store takes up the log. */
    sqlite3_exec(db->handle, "ROLLBACK", NULL, NULL, NULL);
    sqlite3_busy_timeout(db->handle, 0);
    sqlite3_exec(db->handle, "PRAGMA journal_mode = DELETE", NULL, NULL, NULL);
}
