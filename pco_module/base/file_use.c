/* The record of the files that this process has read and written, which outputs must spare. */
#include "base/error.h"
#include "base/output.h"

#include <sys/stat.h>
#include <unistd.h>

enum { MAX_SYMBOLIC_LINKS = 40 };

/* Each maps a file's identity, which is the same for all its names, to the words that a message
 * uses for that file. Both are NULL while the guard is off. */
static GHashTable *inputs;
static GHashTable *outputs;
static GMutex lock;

char *file_target(const char *path)
{
    char *target = g_strdup(path);
    for (int hops = 0; hops < MAX_SYMBOLIC_LINKS; hops++) {
        g_autofree char *link = g_file_read_link(target, NULL);
        if (link == NULL) {
            break;
        }
        g_autofree char *folder = g_path_get_dirname(target);
        g_free(target);
        target = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return target;
}

static char *identity_in(const struct stat *facts, const char *name)
{
    return g_strdup_printf("%ju %ju %s", (uintmax_t)facts->st_dev, (uintmax_t)facts->st_ino, name);
}

/* A device or a pipe has no identity, as writing to it destroys nothing. */
static char *identity_of_file(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? identity_in(&facts, "") : NULL;
}

/* An output may not exist yet, and is a new file once written, so it goes by folder and name. */
static char *identity_of_place(const char *path)
{
    struct stat facts;
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode)) {
        return NULL;
    }
    g_autofree char *target = file_target(path);
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *name = g_path_get_basename(target);
    return stat(folder, &facts) == 0 ? identity_in(&facts, name) : NULL;
}

/* Takes ownership of both strings. */
static void note(GHashTable *const *uses, char *identity, char *description)
{
    g_mutex_lock(&lock);
    if (*uses != NULL && identity != NULL && !g_hash_table_contains(*uses, identity)) {
        g_hash_table_insert(*uses, g_steal_pointer(&identity), g_steal_pointer(&description));
    }
    g_mutex_unlock(&lock);
    g_free(identity);
    g_free(description);
}

/* Refuses `path` if its identity is among `uses`. Takes ownership of `identity`. */
static pco_status spare(GHashTable *const *uses, char *identity, const char *path, pco_error *error)
{
    g_mutex_lock(&lock);
    const char *other =
        *uses != NULL && identity != NULL ? g_hash_table_lookup(*uses, identity) : NULL;
    const pco_status status =
        other == NULL ? PCO_OK
                      : error_set(error, PCO_BAD_INPUT,
                                  "%s: that would overwrite %s; choose another name", path, other);
    g_mutex_unlock(&lock);
    g_free(identity);
    return status;
}

void pco_output_guard(bool is_on)
{
    g_mutex_lock(&lock);
    g_clear_pointer(&inputs, g_hash_table_unref);
    g_clear_pointer(&outputs, g_hash_table_unref);
    if (is_on) {
        inputs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
        outputs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    }
    g_mutex_unlock(&lock);
    struct stat facts;
    if (fstat(STDOUT_FILENO, &facts) == 0 && S_ISREG(facts.st_mode)) {
        note(&outputs, identity_in(&facts, ""), g_strdup("the file that standard output goes to"));
    }
}

void file_use_note_input(const char *path)
{
    note(&inputs, identity_of_file(path), g_strdup_printf("an input, %s", path));
}

pco_status file_use_spare_inputs(const char *path, pco_error *error)
{
    return spare(&inputs, identity_of_file(path), path, error);
}

pco_status file_use_spare(const char *path, pco_error *error)
{
    TRY(file_use_spare_inputs(path, error));
    TRY(spare(&outputs, identity_of_file(path), path, error));
    return spare(&outputs, identity_of_place(path), path, error);
}

pco_status file_use_claim_output(const char *path, pco_error *error)
{
    TRY(file_use_spare(path, error));
    note(&outputs, identity_of_place(path), g_strdup_printf("another output, %s", path));
    return PCO_OK;
}
