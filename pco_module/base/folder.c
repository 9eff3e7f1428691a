#include "base/folder.h"

#include "base/error.h"
#include "base/file_use.h"
#include "base/words.h"

#include <errno.h>
#include <pco/output.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char FOLDER_RECORD[] = ".pco-files";

pco_status pco_output_make_folder(const char *path, pco_error *error)
{
    REQUIRE(path != NULL, error);
    if (g_mkdir_with_parents(path, 0777) == 0) {
        return PCO_OK;
    }
    return error_set(error, errno == ENOSPC ? PCO_FAILED : PCO_BAD_INPUT,
                     "%s: cannot make the folder: %s", path, g_strerror(errno));
}

static pco_status write_pending(const char *folder, const char *name, GBytes *bytes,
                                GPtrArray *outputs, pco_error *error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    pco_output *output = NULL;
    TRY(pco_output_make_folder(parent, error));
    TRY(pco_output_open(path, &output, error));
    g_ptr_array_add(outputs, output);
    FILE *stream = pco_output_stream(output);
    if (g_bytes_get_size(bytes) > 0) {
        fwrite(g_bytes_get_data(bytes, NULL), 1, g_bytes_get_size(bytes), stream);
    }
    return fflush(stream) == 0 && !ferror(stream)
               ? PCO_OK
               : error_set(error, PCO_FAILED, "%s: cannot write the file: %s", path,
                           g_strerror(errno));
}

pco_status file_set_save(const file_set *files, const char *folder, pco_error *error)
{
    g_autoptr(GPtrArray) outputs =
        g_ptr_array_new_with_free_func((GDestroyNotify)pco_output_discard);
    const char *name = NULL;
    GBytes *bytes = NULL;
    TRY(pco_output_make_folder(folder, error));
    for (uint32_t index = 0; file_set_entry(files, index, &name, &bytes); index++) {
        TRY(write_pending(folder, name, bytes, outputs, error));
    }
    while (outputs->len > 0) {
        TRY(pco_output_commit(g_ptr_array_steal_index(outputs, 0), error));
    }
    return PCO_OK;
}

/* NULL for anything but a plain file that can be read. */
static char *contents_of(const char *path, gsize *size)
{
    struct stat facts;
    char *contents = NULL;
    if (lstat(path, &facts) == 0 && S_ISREG(facts.st_mode)) {
        g_file_get_contents(path, &contents, size, NULL);
    }
    return contents;
}

static void remove_if_unchanged(const char *folder, const char *name, const char *hash)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    gsize size = 0;
    g_autofree char *contents = contents_of(path, &size);
    if (contents == NULL || strstr(name, "..") != NULL || file_use_knows(path)) {
        return;
    }
    g_autofree char *found =
        g_compute_checksum_for_data(G_CHECKSUM_SHA256, (guchar *)contents, size);
    if (strcmp(found, hash) == 0 && unlink(path) == 0 && strchr(name, '/') != NULL) {
        *strrchr(path, '/') = '\0';
        rmdir(path); /* only if it is empty now */
    }
}

/* The record is as sha256sum writes it: a line for each file, with its hash and its name. */
pco_status file_set_replace(file_set *files, const char *folder, pco_error *error)
{
    g_autoptr(GHashTable) written = g_hash_table_new(g_str_hash, g_str_equal);
    GString *lines = g_string_new(NULL);
    const char *name = NULL;
    GBytes *bytes = NULL;
    for (uint32_t index = 0; file_set_entry(files, index, &name, &bytes); index++) {
        g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
        g_string_append_printf(lines, "%s  %s\n", hash, name);
        g_hash_table_add(written, (void *)name);
    }
    g_autoptr(GBytes) record = g_string_free_to_bytes(lines);
    g_autofree char *record_path = g_build_filename(folder, FOLDER_RECORD, NULL);
    g_autofree char *earlier = contents_of(record_path, NULL);
    file_set_provide(files, FOLDER_RECORD, record);
    TRY(file_set_save(files, folder, error));
    for (char *rest = earlier; rest != NULL;) {
        char *old = words_cut(&rest, '\n');
        const char *hash = words_cut(&old, ' ');
        if (old != NULL && !g_hash_table_contains(written, g_strchug(old))) {
            remove_if_unchanged(folder, old, hash);
        }
    }
    return PCO_OK;
}
