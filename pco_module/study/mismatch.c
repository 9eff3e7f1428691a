#include "study/mismatch.h"

#include "base/error.h"
#include "config/registry.h"
#include "study/values.h"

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
