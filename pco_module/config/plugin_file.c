/* A C file is first compiled by the user's compiler. The shared object is kept in the user's cache
 * under a hash of the preprocessed source, so an unchanged file costs only a run of the
 * preprocessor, and a change to any header that it includes is noticed. */
#include "config/registry.h"

#include "base/error.h"
#include "base/files.h"
#include "base/system.h"
#include "base/words.h"

#include <dlfcn.h>
#include <errno.h>
#include <glib/gstdio.h>
#include <link.h>
#include <string.h>
#include <unistd.h>

/* With these a plug-in computes the same bits as a built-in rule would, and its own names hide none
 * of the C library's. The warnings that become errors would each end in a crash or a wrong result.
 */
static const char *const FLAGS[] = {"-std=gnu11",
                                    "-O2",
                                    "-fPIC",
                                    "-ffp-contract=off",
                                    "-fvisibility=hidden",
                                    "-Werror=implicit-function-declaration",
                                    "-Werror=incompatible-pointer-types",
                                    "-Werror=int-conversion",
                                    "-Werror=return-type",
                                    NULL};

enum { MAX_DIAGNOSTICS = PCO_MESSAGE_SIZE * 3 / 4 };

typedef struct {
    char **command;   /* $CC, which may have options */
    char *library;    /* to link with, or NULL in the program, which exports the same functions */
    char *headers;    /* the folder that holds pco/plugin.h */
    GPtrArray *files; /* the source, and then the headers of its own that it includes */
    char *object;     /* the shared object, whose name is never used for other contents */
    char *temporary;  /* what the compiler wrote, or NULL if the cache had the object */
} compilation;

static void compilation_clear(compilation *job)
{
    if (job->temporary != NULL) {
        g_unlink(job->temporary);
    }
    g_strfreev(job->command);
    g_free(job->library);
    g_free(job->headers);
    g_ptr_array_unref(job->files);
    g_free(job->object);
    g_free(job->temporary);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(compilation, compilation_clear)

/* The first errors, in whole lines, without the warnings that came before them. */
static const char *gist_of(char *diagnostics)
{
    char *start = strstr(diagnostics, "error");
    start = start != NULL ? start : diagnostics;
    while (start > diagnostics && start[-1] != '\n') {
        start--;
    }
    if (strlen(start) > MAX_DIAGNOSTICS) {
        char *end = g_strrstr_len(start, MAX_DIAGNOSTICS, "\n");
        *(end != NULL ? end : start + MAX_DIAGNOSTICS) = '\0';
    }
    return g_strchomp(start);
}

/* `more` ends with NULL, and `output` may be NULL. */
static pco_status run(const compilation *job, const char *const *more, char **output,
                      pco_error *error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)job->command);
    g_strv_builder_addv(builder, (const char **)FLAGS);
    g_strv_builder_add_many(builder, "-isystem", job->headers, job->files->pdata[0], NULL);
    g_strv_builder_addv(builder, (const char **)more);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    g_autoptr(GError) failure = NULL;
    g_autofree char *diagnostics = NULL;
    int status = 0;
    if (!g_spawn_sync(NULL, words, NULL,
                      G_SPAWN_SEARCH_PATH | (output == NULL ? G_SPAWN_STDOUT_TO_DEV_NULL : 0), NULL,
                      NULL, output, &diagnostics, &status, &failure)) {
        return error_set(error, PCO_FAILED,
                         "cannot run the C compiler '%s'; install one, or name it in CC", words[0]);
    }
    return g_spawn_check_wait_status(status, &failure)
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "it does not compile:\n%s",
                           *diagnostics != '\0' ? gist_of(diagnostics) : failure->message);
}

/* A line marker is # LINE "FILE" FLAGS, where the flag 3 marks a header of the system or of pco. */
static void note_file(char *marker, GPtrArray *files)
{
    char *start = strchr(marker, '"');
    char *end = strrchr(marker, '"');
    if (start == end || start[1] == '<' || end[-1] == '/' || strchr(end, '3') != NULL) {
        return;
    }
    *end = '\0';
    g_autofree char *path = g_strcompress(start + 1);
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
        !g_ptr_array_find_with_equal_func(files, path, g_str_equal, NULL)) {
        g_ptr_array_add(files, g_steal_pointer(&path));
    }
}

static void add_to_hash(GChecksum *hash, const char *text)
{
    g_checksum_update(hash, (const guchar *)text, (gssize)strlen(text) + 1);
}

/* The hash of all that decides the object: the code with its includes, the compiler, and pco. */
static pco_status identify(const compilation *job, char **key, pco_error *error)
{
    g_autofree char *code = NULL;
    TRY(run(job, (const char *[]){"-E", NULL}, &code, error));
    g_autoptr(GChecksum) hash = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *command = g_strjoinv(" ", job->command);
    add_to_hash(hash, PCO_VERSION);
    add_to_hash(hash, command);
    add_to_hash(hash, job->library != NULL ? "linked" : "not linked");
    for (char *rest = code; rest != NULL;) {
        char *line = words_cut(&rest, '\n');
        if (g_str_has_prefix(line, "# ")) {
            note_file(line, job->files);
        } else if (*line != '\0') {
            add_to_hash(hash, line);
        }
    }
    *key = g_strdup(g_checksum_get_string(hash));
    return PCO_OK;
}

/* It links the library, since a host such as Python loads that without sharing its symbols. */
static pco_status build(compilation *job, const char *key, pco_error *error)
{
    g_autoptr(GError) failure = NULL;
    const int descriptor = g_file_open_tmp("pco-XXXXXX.so", &job->temporary, &failure);
    if (descriptor < 0) {
        return error_set(error, PCO_FAILED, "%s; set TMPDIR", failure->message);
    }
    close(descriptor);
    g_autofree char *key_after = NULL;
    TRY(run(job, (const char *[]){"-shared", "-o", job->temporary, "-lm", job->library, NULL}, NULL,
            error));
    TRY(identify(job, &key_after, error));
    if (g_strcmp0(key, key_after) != 0) {
        return error_set(error, PCO_FAILED, "it changed while it was compiled; try again");
    }
    /* The cache's copy appears whole or not at all. If it cannot be made, the temporary serves. */
    g_autofree char *cache = g_path_get_dirname(job->object);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (g_mkdir_with_parents(cache, 0700) != 0 ||
        !g_file_get_contents(job->temporary, &bytes, &size, NULL) ||
        !g_file_set_contents_full(job->object, bytes, (gssize)size, G_FILE_SET_CONTENTS_CONSISTENT,
                                  0700, NULL)) {
        g_free(job->object);
        job->object = g_strdup(job->temporary);
    }
    return PCO_OK;
}

static pco_status compile(compilation *job, pco_error *error)
{
    const char *chosen = g_getenv("CC");
    if (chosen == NULL || !g_shell_parse_argv(chosen, NULL, &job->command, NULL)) {
        job->command = g_strsplit("cc", " ", 1);
    }
    g_autofree char *key = NULL;
    job->library = system_library_path();
    job->headers = system_installed_path("include");
    g_autofree char *header = g_build_filename(job->headers, "pco", "plugin.h", NULL);
    if (!g_file_test(header, G_FILE_TEST_IS_REGULAR)) {
        error_set(error, PCO_FAILED, "cannot compile it, as %s is missing", header);
        return PCO_FAILED;
    }
    TRY(identify(job, &key, error));
    job->object = g_strdup_printf("%s/pco/plugins/%s.so", g_get_user_cache_dir(), key);
    GStatBuf kept;
    return g_stat(job->object, &kept) == 0 && kept.st_size > 0 ? PCO_OK : build(job, key, error);
}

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
    if (file->entry == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "not a plug-in: it does not export 'pco_plugin_entry'");
    }
    TRY(plugin_check(file->entry, error));
    return statics_find(file->library, file->entry->rule_count > 0, &file->variables, error);
}

/* Reading the files also makes them inputs, which no output may replace. */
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
        g_auto(compilation) job = {.files = g_ptr_array_new_with_free_func(g_free)};
        /* The compiler would take a name that starts with - or @ for options. */
        g_ptr_array_add(job.files,
                        g_strconcat(strchr("-@", *path) != NULL ? "./" : "", path, NULL));
        TRY(compile(&job, error));
        TRY(load(job.object, opened, error));
        TRY(hash_files(job.files->pdata, job.files->len, &opened->hash, error));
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
