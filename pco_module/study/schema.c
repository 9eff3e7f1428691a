#include "study/schema.h"

#include "base/system.h"
#include "study/rows.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    APPLICATION_ID = 0x70636f73, /* "pcos" */
    FORMAT_VERSION = 3,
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
    "varied (position INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, is_text INTEGER NOT NULL,"
    " type TEXT NOT NULL, is_choice INTEGER NOT NULL)",
    "varied_values (name TEXT NOT NULL, value TEXT NOT NULL, definition TEXT,"
    " is_baseline INTEGER NOT NULL, PRIMARY KEY (name, value))",
    "cells (id INTEGER PRIMARY KEY, command INTEGER NOT NULL, planned_runs INTEGER NOT NULL,"
    " skipped TEXT)",
    "cell_values (cell INTEGER NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL,"
    " PRIMARY KEY (cell, name)) WITHOUT ROWID",
    "cell_settings (cell INTEGER NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL,"
    " PRIMARY KEY (cell, name)) WITHOUT ROWID",
    "cell_rules (cell INTEGER NOT NULL, rule TEXT NOT NULL, source TEXT NOT NULL,"
    " fidelity TEXT NOT NULL, has_followers INTEGER NOT NULL, design TEXT, design_degree INTEGER,"
    " PRIMARY KEY (cell, rule)) WITHOUT ROWID",
    "cell_facts (cell INTEGER PRIMARY KEY, period_seconds REAL NOT NULL,"
    " uses_seconds INTEGER NOT NULL, is_ideal INTEGER NOT NULL, judges_spread INTEGER NOT NULL,"
    " tolerance REAL, attackers INTEGER)",
    "notes (text TEXT PRIMARY KEY, ranked_by TEXT)",
    "measures (position INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, title TEXT NOT NULL,"
    " help TEXT NOT NULL, unit TEXT NOT NULL)",
    "unsuitable (cell INTEGER NOT NULL, run INTEGER NOT NULL, cause TEXT NOT NULL,"
    " PRIMARY KEY (cell, run)) WITHOUT ROWID",
    "failures (cell INTEGER NOT NULL, run INTEGER NOT NULL, cause TEXT NOT NULL,"
    " PRIMARY KEY (cell, run)) WITHOUT ROWID",
    "error_over_time (cell INTEGER NOT NULL, time REAL NOT NULL, runs INTEGER NOT NULL,"
    " mean REAL NOT NULL, deviation REAL, sums BLOB NOT NULL, PRIMARY KEY (cell, time))"
    " WITHOUT ROWID",
};

void schema_complete(database *db)
{
    const int64_t version = database_integer(db, "PRAGMA user_version", "");
    if (version >= FORMAT_VERSION) {
        return;
    }
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                             APPLICATION_ID, FORMAT_VERSION);
    database_script(db, stamp);
    rows_create_table(db);
    for (uint32_t table = 0; table < PCO_COUNT(TABLES); table++) {
        g_autofree char *sql = g_strconcat("CREATE TABLE IF NOT EXISTS ", TABLES[table], NULL);
        database_script(db, sql);
    }
    rows_add_columns(db, NULL);
    if (version > 0) {
        migration_run(db, version);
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
                      ", and pco " PCO_VERSION " reads up to format %d",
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

static database *open_to_read(const char *path, const char *label)
{
    const int cause = access(path, R_OK) == 0 ? 0 : errno;
    database *db = database_open(path, label);
    explain_path(db, path, cause);
    database_script(db, "PRAGMA query_only = ON; BEGIN");
    if (!is_one_byte(path) && schema_is_blank(db)) {
        database_fail(db, PCO_BAD_INPUT, "this file is empty, and not yet a pco store");
    }
    check_format(db);
    return db;
}

/* After a kill SQLite must mend the store from its journal, or in version 1.0.0 from its log.
 * Whoever may not write to the store has that done to a copy. */
static database *snapshot_of_copy(const char *path, const char *folder)
{
    static const char *const SUFFIXES[] = {"", "-journal", "-wal", "-shm"};
    g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *real = realpath(path, NULL);
    g_autoptr(GError) cause = NULL;
    for (uint32_t index = 0; index < PCO_COUNT(SUFFIXES); index++) {
        g_autofree char *name = g_strconcat(real != NULL ? real : path, SUFFIXES[index], NULL);
        g_autoptr(GMappedFile) file = g_mapped_file_new(name, FALSE, NULL);
        g_ptr_array_add(copies, g_strconcat(folder, "/store", SUFFIXES[index], NULL));
        if (file != NULL && cause == NULL) {
            g_file_set_contents(copies->pdata[index], g_mapped_file_get_contents(file),
                                (gssize)g_mapped_file_get_length(file), &cause);
        }
    }
    database *copy = open_to_read(copies->pdata[0], path);
    if (cause != NULL) {
        copy->failure.status = PCO_OK;
        database_fail(copy, PCO_FAILED, "cannot copy the store to read it: %s", cause->message);
    }
    database *db = database_snapshot(copy);
    database_close(copy);
    for (uint32_t index = 0; index < copies->len; index++) {
        unlink(copies->pdata[index]);
    }
    rmdir(folder);
    return db;
}

database *schema_open_reader(const char *path)
{
    g_autoptr(database) file = open_to_read(path, path);
    const bool needs_writing = (file->code == SQLITE_READONLY || file->code == SQLITE_CANTOPEN) &&
                               file->failure.status == PCO_FAILED;
    g_autofree char *folder = needs_writing ? g_dir_make_tmp("pco-store-XXXXXX", NULL) : NULL;
    database *db = folder != NULL ? snapshot_of_copy(path, folder) : database_snapshot(file);
    database_script(db, "BEGIN");
    schema_complete(db);
    return db;
}

/* The lock is on a byte that SQLite never locks, and ends with the process. The workers of a study
 * that was just killed share it for a moment, hence the short wait. */
static void take_lock(database *db)
{
    for (int tries = 0; db->failure.status == PCO_OK; tries++) {
        if (system_lock_first_byte(db->lock) == 0) {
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
    database *db = database_open(path, path == NULL ? "the temporary store" : path);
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
    if (!schema_is_blank(db)) {
        schema_complete(db);
    }
    return db;
}

void schema_commit(database *db)
{
    database_script(db, "COMMIT");
    /* Version 1.0.0 left the store of a killed study with a write-ahead log, which needs write
     * access to read, and fails on a network file system. With a reader about, it stays so. */
    sqlite3_exec(db->handle, "PRAGMA journal_mode = DELETE", NULL, NULL, NULL);
}
