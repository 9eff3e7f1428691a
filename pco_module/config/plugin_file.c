#include "config/plugin_file.h"

#include "base/error.h"
#include "base/files.h"
#include "config/plugin.h"
#include "config/plugin_source.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* dlopen maps a file's segments unchecked, and one that ends early kills the process. */
static bool is_cut_short(const char *path)
{
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 ? fopen(path, "rbe") : NULL;
    if (file == NULL) {
        return false;
    }
    ElfW(Ehdr) header;
    ElfW(Phdr) segment;
    bool is_short = false;
    if (fread(&header, sizeof header, 1, file) == 1 &&
        memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_phentsize == sizeof segment &&
        fseek(file, (long)header.e_phoff, SEEK_SET) == 0) {
        for (uint32_t index = 0; index < header.e_phnum && !is_short; index++) {
            is_short = fread(&segment, sizeof segment, 1, file) != 1 ||
                       segment.p_offset + segment.p_filesz > (uint64_t)facts.st_size;
        }
    }
    fclose(file);
    return is_short;
}

static pco_status load(const char *path, plugin_file *file, pco_error *error)
{
    if (is_cut_short(path)) {
        return error_set(error, PCO_BAD_INPUT, "not a plug-in: the file is cut short");
    }
    /* dlopen would look for a bare name on the library path. */
    g_autofree char *located = g_strconcat(strchr(path, '/') != NULL ? "" : "./", path, NULL);
    file->library = dlopen(located, RTLD_NOW | RTLD_LOCAL);
    if (file->library == NULL) {
        const char *cause = dlerror();
        cause += g_str_has_prefix(cause, located) ? strlen(located) : 0;
        /* One that was built for another version asks for that version's library or functions. */
        const bool is_foreign =
            strstr(cause, "libpco.so.") != NULL || strstr(cause, "symbol: pco_") != NULL;
        return error_set(error, PCO_BAD_INPUT, "not a plug-in that can be loaded: %s%s",
                         cause + strspn(cause, ": "), is_foreign ? "; " PLUGIN_ADVICE : "");
    }
    file->entry = dlsym(file->library, "pco_plugin_entry");
    return file->entry != NULL ? PCO_OK
                               : error_set(error, PCO_BAD_INPUT,
                                           "not a plug-in: it does not export 'pco_plugin_entry'");
}

/* Reading them also makes them inputs, which no output may replace. */
static pco_status hash_files(void *const *paths, uint32_t count, char **hash, pco_error *error)
{
    g_autoptr(file_set) files = file_set_new();
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    for (uint32_t index = 0; index < count; index++) {
        GBytes *bytes = NULL;
        TRY(file_set_read(files, paths[index], &bytes, error));
        g_checksum_update(sum, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
    }
    *hash = g_strdup(g_checksum_get_string(sum));
    return PCO_OK;
}

pco_status plugin_open(const char *path, plugin_file **file, pco_error *error)
{
    struct stat facts;
    if (stat(path, &facts) != 0) {
        return error_set(error, PCO_BAD_INPUT, "cannot open the plug-in: %s", g_strerror(errno));
    }
    if (!S_ISREG(facts.st_mode)) {
        return error_set(error, PCO_BAD_INPUT, "not a plug-in: it is not a regular file");
    }
    g_autoptr(plugin_file) opened = g_new0(plugin_file, 1);
    opened->path = g_strdup(path);
    if (g_str_has_suffix(path, ".c")) {
        g_auto(compiled_plugin) compiled = {0};
        TRY(plugin_compile(path, &compiled, error));
        TRY(load(compiled.object, opened, error));
        TRY(hash_files(compiled.files->pdata, compiled.files->len, &opened->hash, error));
    } else {
        TRY(load(path, opened, error));
        TRY(hash_files((void *[]){opened->path}, 1, &opened->hash, error));
    }
    *file = g_steal_pointer(&opened);
    return PCO_OK;
}

void plugin_close(plugin_file *file)
{
    g_clear_pointer(&file->library, dlclose);
    g_free(file->path);
    g_free(file->hash);
    g_free(file);
}
