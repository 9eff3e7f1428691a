#include "base/error.h"
#include "study/combine.h"
#include "study/recheck.h"
#include "study/schema.h"

#include <pco/store.h>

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

/* The sources are joined first. Each shard of a study that has gone on since the last merge would
 * overlap in part with `path`, while together they hold all of it. */
pco_status pco_store_merge(const char *path, const char *const *sources, pco_error *error)
{
    if (path == NULL || sources == NULL || sources[0] == NULL) {
        return error_set(error, PCO_BAD_INPUT, "there is no store to merge, or none to merge into");
    }
    g_autoptr(database) joined = schema_open_reader(sources[0]);
    TRY(database_status(joined, error));
    for (const char *const *name = sources + 1; *name != NULL; name++) {
        g_autoptr(database) source = schema_open_reader(*name);
        TRY(add(joined, sources[0], source, *name, error));
    }
    /* Before the file is made, as it may be refused. */
    TRY(recheck(joined, error));
    g_autoptr(database) target = schema_open_writer(path);
    TRY(add(target, path, joined, sources[1] == NULL ? sources[0] : "the merged stores", error));
    schema_commit(target);
    return database_status(target, error);
}
