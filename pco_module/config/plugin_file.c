#include "base/error.h"
#include "config/plugin.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* dlopen maps a file's segments unchecked, and one that ends early kills the process. */
static bool is_cut_short(const char *path, uint64_t size)
{
    FILE *file = fopen(path, "rbe");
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
                       segment.p_offset + segment.p_filesz > size;
        }
    }
    fclose(file);
    return is_short;
}

pco_status plugin_open(const char *path, void **library, const pco_plugin **entry, pco_error *error)
{
    struct stat file;
    if (stat(path, &file) != 0) {
        return error_set(error, PCO_BAD_INPUT, "cannot open the plug-in: %s", g_strerror(errno));
    }
    if (!S_ISREG(file.st_mode)) {
        return error_set(error, PCO_BAD_INPUT, "not a plug-in: it is not a regular file");
    }
    if (is_cut_short(path, (uint64_t)file.st_size)) {
        return error_set(error, PCO_BAD_INPUT, "not a plug-in: the file is cut short");
    }
    /* dlopen would look for a bare name on the library path. */
    g_autofree char *located = g_strconcat(strchr(path, '/') != NULL ? "" : "./", path, NULL);
    *library = dlopen(located, RTLD_NOW | RTLD_LOCAL);
    if (*library == NULL) {
        const char *cause = dlerror();
        cause += g_str_has_prefix(cause, located) ? strlen(located) : 0;
        return error_set(error, PCO_BAD_INPUT, "not a plug-in that can be loaded: %s",
                         cause + strspn(cause, ": "));
    }
    *entry = dlsym(*library, "pco_plugin_entry");
    if (*entry == NULL) {
        plugin_close(g_steal_pointer(library));
        return error_set(error, PCO_BAD_INPUT,
                         "not a plug-in: it does not export 'pco_plugin_entry'");
    }
    return PCO_OK;
}

void plugin_close(void *library)
{
    dlclose(library);
}
