/* Whether two stores have the same inputs, and if not, what differs. */
#include "study/inputs.h"

#include "base/error.h"

#define SELECT_INPUTS "SELECT kind, name, value, sha256 FROM inputs "

typedef enum { KIND, NAME, VALUE, HASH } input_column;

/* The first plug-in of `db` that `other` lacks, or NULL. Free it with g_free. */
static char *unmatched_plugin(database *db, database *other)
{
    g_autoptr(statement) plugins = database_query(db, SELECT_INPUTS "WHERE kind = 'plug-in'", "");
    while (database_next(db, plugins)) {
        if (database_integer(other, "SELECT 1 FROM inputs WHERE kind = 'plug-in' AND name = ?", "t",
                             column_text(plugins, NAME)) == 0) {
            return g_strdup(column_text(plugins, VALUE));
        }
    }
    return NULL;
}

pco_status inputs_compare_plugins(database *stored, database *given, const char *other,
                                  pco_error *error)
{
    g_autofree char *missing = unmatched_plugin(stored, given);
    g_autofree char *extra = unmatched_plugin(given, stored);
    TRY(database_status(stored, error));
    TRY(database_status(given, error));
    if (missing != NULL && extra != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "the plug-in %s of %s differs from the store's %s; was it rebuilt?", extra,
                         other, missing);
    }
    if (missing != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "the store was made with the plug-in %s, which %s lacks", missing, other);
    }
    return extra == NULL
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "the store was made without the plug-in %s of %s",
                           extra, other);
}

static bool is_same(statement *stored, statement *given)
{
    const int column = column_optional(stored, HASH) == NULL ? VALUE : HASH;
    return g_str_equal(column_text(stored, column), column_text(given, column));
}

/* Either row may be NULL, for an input that only the other side has. */
static pco_status explain(statement *stored, statement *given, const char *other, pco_error *error)
{
    statement *either = stored != NULL ? stored : given;
    const char *kind = column_text(either, KIND);
    const char *name = g_str_equal(kind, "attribute") || g_str_equal(kind, "node")
                           ? column_text(either, NAME)
                           : kind;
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
static pco_status compare_kind(database *stored, database *given, const char *kind,
                               bool from_stored, const char *other, pco_error *error)
{
    database *near = from_stored ? stored : given;
    database *far = from_stored ? given : stored;
    g_autoptr(statement) own = database_query(near, SELECT_INPUTS "WHERE kind = ?", "t", kind);
    g_autoptr(statement) match =
        database_query(far, SELECT_INPUTS "WHERE kind = ? AND name = ?", "");
    while (database_next(near, own)) {
        database_bind(far, match, "tt", kind, column_text(own, NAME));
        statement *found = database_next(far, match) ? match : NULL;
        TRY(database_status(far, error));
        /* Only the cells that need a node's file read it. */
        if (found == NULL ? !g_str_equal(kind, "file") : !is_same(own, found)) {
            return from_stored ? explain(own, found, other, error)
                               : explain(found, own, other, error);
        }
    }
    return database_status(near, error);
}

static pco_status compare_axes(database *db, database *other, const char *here, const char *there,
                               pco_error *error)
{
    g_autoptr(statement) axes = database_query(db, "SELECT name FROM varied", "");
    while (database_next(db, axes)) {
        const char *name = column_text(axes, 0);
        if (database_integer(other, "SELECT 1 FROM varied WHERE name = ?", "t", name) == 0) {
            TRY(database_status(other, error));
            return error_set(error, PCO_BAD_INPUT, "%s differs: it is varied in %s, but not in %s",
                             name, here, there);
        }
    }
    return database_status(db, error);
}

/* Causes come before what follows from them: an edited deployment also changes attributes. */
pco_status inputs_compare(database *stored, database *given, const char *other, pco_error *error)
{
    static const char *const KINDS[] = {"version", "deployment", "attribute", "node", "file"};
    for (uint32_t kind = 0; kind < PCO_COUNT(KINDS); kind++) {
        if (g_str_equal(KINDS[kind], "attribute")) {
            TRY(inputs_compare_plugins(stored, given, other, error));
            TRY(compare_axes(stored, given, "the store", other, error));
            TRY(compare_axes(given, stored, other, "the store", error));
        }
        TRY(compare_kind(stored, given, KINDS[kind], true, other, error));
        TRY(compare_kind(stored, given, KINDS[kind], false, other, error));
    }
    return PCO_OK;
}
