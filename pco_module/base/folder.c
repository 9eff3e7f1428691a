#include "base/folder.h"

#include "base/error.h"
#include "base/words.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static pco_status cannot_write(const char *path, pco_error *error)
{
    return error_set(error, errno == ENOSPC || errno == EDQUOT ? PCO_FAILED : PCO_BAD_INPUT,
                     "%s: cannot write into that folder: %s", path, g_strerror(errno));
}

pco_status folder_make(const char *path, pco_error *error)
{
    errno = ENOENT;
    return *path != '\0' && g_mkdir_with_parents(path, 0777) == 0 ? PCO_OK
                                                                  : cannot_write(path, error);
}

static bool is_absent(const char *path)
{
    struct stat facts;
    return lstat(path, &facts) != 0 && errno == ENOENT;
}

/* The folder need not exist, so that a search without a find leaves nothing behind. Only a trial
 * tells for certain, as permissions say nothing of quotas or of file systems such as /proc. */
static pco_status check_writable(const char *path, pco_error *error)
{
    g_autofree char *above = g_strdup(path);
    while (is_absent(above) && strcmp(above, ".") != 0) {
        g_autofree char *child = above;
        above = g_path_get_dirname(child);
    }
    g_autofree char *trial = g_build_filename(above, ".pco-XXXXXX", NULL);
    return g_mkdtemp(trial) != NULL && rmdir(trial) == 0 ? PCO_OK : cannot_write(path, error);
}

static char *record_path(output_folder folder)
{
    return g_strdup_printf("%s/.pco-%s.sha256", folder.path, folder.command);
}

bool folder_has_record(output_folder folder)
{
    g_autofree char *path = record_path(folder);
    return !is_absent(path);
}

/* The record is as sha256sum writes it: a line for each file, with its checksum and its name. */
static char *record_line(const char *name, GBytes *bytes)
{
    g_autofree char *checksum = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
    return g_strdup_printf("%s  %s\n", checksum, name);
}

static char *record_read(output_folder folder)
{
    g_autofree char *path = record_path(folder);
    char *record = NULL;
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
                   g_file_get_contents(path, &record, NULL, NULL)
               ? record
               : g_strdup("");
}

/* Refuses to touch a file that is there, unless it is as the record has it. */
static pco_status check_file(output_folder folder, const char *record, const char *name,
                             pco_error *error)
{
    g_autofree char *path = g_build_filename(folder.path, name, NULL);
    TRY(file_use_spare(path, error));
    TRY(file_spare_stores(path, error));
    struct stat facts;
    if (lstat(path, &facts) != 0) {
        return PCO_OK;
    }
    g_autofree char *ending = g_strdup_printf("  %s\n", name);
    const bool is_listed = strstr(record, ending) != NULL;
    g_autoptr(GMappedFile) file =
        is_listed && S_ISREG(facts.st_mode) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
    g_autoptr(GBytes) bytes = file != NULL ? g_mapped_file_get_bytes(file) : NULL;
    g_autofree char *line = bytes != NULL ? record_line(name, bytes) : NULL;
    if (line == NULL || strstr(record, line) == NULL || access(path, W_OK) != 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: this file %s pco %s%s, and would be lost; move it away, or choose "
                         "another folder",
                         path, is_listed ? "was changed since" : "is not on record as written by",
                         folder.command, is_listed ? " wrote it" : "");
    }
    return PCO_OK;
}

pco_status folder_check(output_folder folder, const char *inner, const char *names,
                        pco_error *error)
{
    if (*folder.path == '\0') {
        return error_set(error, PCO_BAD_INPUT, "the name of an output folder is empty");
    }
    g_autofree char *path = g_build_filename(folder.path, inner, NULL);
    TRY(check_writable(path, error));
    g_autofree char *record = record_read(folder);
    g_auto(GStrv) patterns = g_strsplit(names, " ", -1);
    for (char **pattern = patterns; *pattern != NULL; pattern++) {
        g_autoptr(GDir) listing = strchr(*pattern, '*') != NULL ? g_dir_open(path, 0, NULL) : NULL;
        for (const char *entry = *pattern; entry != NULL;
             entry = listing != NULL ? g_dir_read_name(listing) : NULL) {
            g_autofree char *name = g_build_filename(inner, entry, NULL);
            TRY(*entry != '\0' && g_pattern_match_simple(*pattern, entry)
                    ? check_file(folder, record, name, error)
                    : PCO_OK);
        }
    }
    return PCO_OK;
}

/* `touched` gets each name that is written or removed. The record comes first, so that whatever a
 * killed process has put in place is on it. */
static pco_status save(output_folder folder, const file_set *files, output_set *outputs,
                       GHashTable *touched, pco_error *error)
{
    g_autofree char *earlier = record_read(folder);
    g_autofree char *record = record_path(folder);
    GString *lines = g_string_new(NULL);
    const char *name = NULL;
    GBytes *bytes = NULL;
    for (uint32_t index = 0; file_set_entry(files, index, &name, &bytes); index++) {
        g_autofree char *line = record_line(name, bytes);
        g_string_append(lines, line);
    }
    g_autoptr(GBytes) listed = g_string_free_to_bytes(lines);
    TRY(folder_make(folder.path, error));
    TRY(output_set_write(outputs, record, listed, error));
    for (uint32_t index = 0; file_set_entry(files, index, &name, &bytes); index++) {
        g_autofree char *path = g_build_filename(folder.path, name, NULL);
        g_autofree char *parent = g_path_get_dirname(path);
        g_hash_table_add(touched, g_strdup(name));
        TRY(folder_make(parent, error));
        TRY(check_file(folder, earlier, name, error));
        TRY(output_set_write(outputs, path, bytes, error));
    }
    g_autofree char *entries = g_strdup(earlier);
    for (char *rest = entries; rest != NULL;) {
        char *old = words_cut(&rest, '\n');
        words_cut(&old, ' ');
        if (old != NULL && strstr(g_strchug(old), "../") == NULL &&
            g_hash_table_add(touched, g_strdup(old)) &&
            check_file(folder, earlier, old, NULL) == PCO_OK) {
            g_autofree char *path = g_build_filename(folder.path, old, NULL);
            output_set_remove(outputs, path);
        }
    }
    return output_set_commit(outputs, error);
}

static void remove_empty_folders(void *name, G_GNUC_UNUSED void *value, void *folder)
{
    for (char *slash = NULL; (slash = strrchr(name, '/')) != NULL;) {
        *slash = '\0';
        g_autofree char *path = g_build_filename(folder, name, NULL);
        rmdir(path);
    }
}

pco_status folder_save(output_folder folder, const file_set *files, output_set *outputs,
                       pco_error *error)
{
    g_autoptr(output_set) all = outputs != NULL ? g_ptr_array_ref(outputs) : output_set_new();
    g_autoptr(GHashTable) touched = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const pco_status status = save(folder, files, all, touched, error);
    g_ptr_array_set_size(all, 0);
    g_hash_table_foreach(touched, remove_empty_folders, (char *)folder.path);
    return status;
}
