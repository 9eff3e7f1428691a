/* A file's kind is told from how pco itself starts such a file, and never from its name. Any CSV,
 * XML or HTML that starts otherwise is somebody's own work. */
#include "base/error.h"
#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { START_SIZE = 1 << 16 }; /* with room for a long comment */

static const struct {
    const char *name;
    const char *start; /* a regular expression */
} KINDS[] = {
    [PCO_FILE_OTHER] = {"of the kind being written", NULL},
    [PCO_FILE_NEW] = {"empty", NULL},
    [PCO_FILE_TRACE] = {"a trace", "time,node,event,phase,reason\\R"},
    [PCO_FILE_PAGE] = {"a page that pco wrote",
                       "<!DOCTYPE html>\\s*<html[^>]*>\\s*<head>\\s*(<meta [^>]*>\\s*)*"
                       "<meta name=\"generator\" content=\"pco \\d"},
    [PCO_FILE_PLATFORM] = {"a platform that pco wrote",
                           "<\\?xml[^>]*>\\R<!DOCTYPE[^>]*>\\R(?><!--.*?-->\\R)?<platform[^>]*>\\R"
                           "  <zone id=\"network[^\"]*\" routing=\"Full\">\\R"
                           "    <host id=\"[^\"]*\" speed=\"1Gf\""},
    [PCO_FILE_GRAPHML] = {"GraphML that pco wrote",
                          "<\\?xml[^>]*>\\R<graphml[^>]*>\\R  <desc>[^<]*</desc>\\R"
                          "  <key id=\"x\" for=\"node\""},
    [PCO_FILE_PER_NODE] = {"a table of each node's results",
                           "node,degree,offset,spread,local_spread,current_ma\\R"},
};

/* From SQLite's file format. A journal starts with zeroes until it is synced. */
static const char DATABASE_START[] = "SQLite format 3\\x00";
static const char JOURNAL_START[] = "\\xd9\\xd5\\x05\\xf9|\\x37\\x7f\\x06[\\x82\\x83]|\\x00{8}";
static const char *const COMPANIONS[] = {"-journal", "-wal", "-shm"};

/* -1 for anything but a plain file. */
static off_t size_of(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? facts.st_size : -1;
}

static bool starts_with(const char *path, const char *pattern)
{
    const int descriptor = size_of(path) > 0 ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0) {
        return false;
    }
    g_autofree char *start = g_malloc(START_SIZE);
    const ssize_t size = read(descriptor, start, START_SIZE);
    close(descriptor);
    g_autoptr(GRegex) regex =
        g_regex_new(pattern, G_REGEX_RAW | G_REGEX_DOTALL | G_REGEX_ANCHORED, 0, NULL);
    return size > 0 && g_regex_match_full(regex, start, size, 0, 0, NULL, NULL);
}

pco_file_kind file_kind_of(const char *path)
{
    for (pco_file_kind kind = 0; kind < G_N_ELEMENTS(KINDS); kind++) {
        if (KINDS[kind].start != NULL && starts_with(path, KINDS[kind].start)) {
            return kind;
        }
    }
    return PCO_FILE_OTHER;
}

/* A database is empty until its first transaction ends, but has a journal by then. */
static bool is_database(const char *path)
{
    g_autofree char *target = file_target(path);
    g_autofree char *journal = g_strconcat(target, COMPANIONS[0], NULL);
    return starts_with(path, DATABASE_START) || (size_of(path) == 0 && size_of(journal) >= 0);
}

/* SQLite makes and removes these files as it works, so their names are taken at all times. */
static pco_status spare_companions(const char *path, pco_error *error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(COMPANIONS); i++) {
        g_autofree char *store = file_target(path);
        if (g_str_has_suffix(store, COMPANIONS[i])) {
            *strrchr(store, '-') = '\0';
            if (is_database(store)) {
                return error_set(error, PCO_BAD_INPUT,
                                 "%s: that name belongs to the store %s; choose another name", path,
                                 store);
            }
        }
    }
    return PCO_OK;
}

pco_status file_spare_stores(const char *path, pco_error *error)
{
    return is_database(path) ? error_set(error, PCO_BAD_INPUT,
                                         "%s: this file is a store or another SQLite database, "
                                         "which pco never replaces; choose another name",
                                         path)
                             : spare_companions(path, error);
}

static pco_status refuse(const char *path, const char *wanted, pco_error *error)
{
    return error_set(error, PCO_BAD_INPUT,
                     "%s: a file that is not %s exists already, and would be lost; remove it, or "
                     "choose another name",
                     path, wanted);
}

pco_status file_spare_other_kinds(const char *path, pco_file_kind kind, pco_error *error)
{
    if (kind >= G_N_ELEMENTS(KINDS)) {
        return error_set(error, PCO_BAD_INPUT, "%s: there is no kind of file %u", path, kind);
    }
    return size_of(path) > 0 && file_kind_of(path) != kind ? refuse(path, KINDS[kind].name, error)
                                                           : PCO_OK;
}

pco_status file_claim_store(const char *path, pco_error *error)
{
    TRY(file_use_claim_output(path, error));
    TRY(spare_companions(path, error));
    g_autofree char *target = file_target(path);
    g_autofree char *folder = g_path_get_dirname(target);
    if (access(path, W_OK) != 0 && (errno != ENOENT || access(folder, W_OK) != 0)) {
        return error_set(error, PCO_BAD_INPUT, "%s: cannot open the store: %s", path,
                         g_strerror(errno));
    }
    if (size_of(path) > 0) {
        return is_database(path) ? PCO_OK : refuse(path, "a pco store", error);
    }
    /* Beside a new database, SQLite removes whatever has the name of its journal or its log. */
    for (size_t i = 0; i < 2; i++) {
        g_autofree char *companion = g_strconcat(target, COMPANIONS[i], NULL);
        if (size_of(companion) > 0 && !starts_with(companion, JOURNAL_START)) {
            return refuse(companion, "the journal of a store", error);
        }
    }
    return PCO_OK;
}
