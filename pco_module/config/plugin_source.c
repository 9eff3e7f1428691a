#include "config/plugin_source.h"

#include "base/error.h"
#include "base/system.h"
#include "base/words.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A plug-in then computes what a built-in rule would, and its own names hide none of the C
 * library's. The warnings that become errors would each end in a crash or a wrong result. */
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
    char **command; /* $CC, which may have options */
    char *library;  /* to link with, or NULL in the program, which exports the same functions */
    char *headers;
    char *source;
} compiler;

static void compiler_clear(compiler *tool)
{
    g_strfreev(tool->command);
    g_free(tool->library);
    g_free(tool->headers);
    g_free(tool->source);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(compiler, compiler_clear)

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
static pco_status run(const compiler *tool, const char *const *more, char **output,
                      pco_error *error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)tool->command);
    g_strv_builder_addv(builder, (const char **)FLAGS);
    g_strv_builder_add_many(builder, "-isystem", tool->headers, tool->source, NULL);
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
static pco_status identify(const compiler *tool, GPtrArray *files, char **key, pco_error *error)
{
    g_autofree char *code = NULL;
    TRY(run(tool, (const char *[]){"-E", NULL}, &code, error));
    g_autoptr(GChecksum) hash = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *command = g_strjoinv(" ", tool->command);
    add_to_hash(hash, PCO_VERSION);
    add_to_hash(hash, command);
    add_to_hash(hash, tool->library != NULL ? "linked" : "not linked");
    for (char *rest = code; rest != NULL;) {
        char *line = words_cut(&rest, '\n');
        if (g_str_has_prefix(line, "# ")) {
            note_file(line, files);
        } else if (*line != '\0') {
            add_to_hash(hash, line);
        }
    }
    *key = g_strdup(g_checksum_get_string(hash));
    return PCO_OK;
}

/* Linked with the library, as a host such as Python may keep its symbols to itself. */
static pco_status build(const compiler *tool, const char *key, const char *temporary,
                        compiled_plugin *compiled, pco_error *error)
{
    g_autofree char *key_after = NULL;
    TRY(run(tool, (const char *[]){"-shared", "-o", temporary, "-lm", tool->library, NULL}, NULL,
            error));
    TRY(identify(tool, compiled->files, &key_after, error));
    if (g_strcmp0(key, key_after) != 0) {
        return error_set(error, PCO_FAILED, "it changed while it was compiled; try again");
    }
    return g_rename(temporary, compiled->object) == 0
               ? PCO_OK
               : error_set(error, PCO_FAILED, "cannot keep %s: %s", compiled->object,
                           g_strerror(errno));
}

static char *choose_folder(compiled_plugin *compiled)
{
    g_autofree char *cache = g_build_filename(g_get_user_cache_dir(), "pco", "plugins", NULL);
    if (g_mkdir_with_parents(cache, 0700) == 0 && access(cache, W_OK) == 0) {
        return g_steal_pointer(&cache);
    }
    compiled->scratch = g_dir_make_tmp("pco-XXXXXX", NULL);
    return g_strdup(compiled->scratch);
}

pco_status plugin_compile(const char *source, compiled_plugin *compiled, pco_error *error)
{
    /* The compiler would take such a name for options. */
    g_auto(compiler)
        tool = {.source = g_strconcat(strchr("-@", *source) != NULL ? "./" : "", source, NULL)};
    const char *chosen = g_getenv("CC");
    if (chosen == NULL || !g_shell_parse_argv(chosen, NULL, &tool.command, NULL)) {
        tool.command = g_strsplit("cc", " ", 1);
    }
    g_autofree char *key = NULL;
    compiled->files = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(compiled->files, g_strdup(tool.source));
    tool.library = system_library_path();
    tool.headers = system_installed_path("include");
    g_autofree char *header = g_build_filename(tool.headers, "pco", "plugin.h", NULL);
    if (!g_file_test(header, G_FILE_TEST_IS_REGULAR)) {
        return error_set(error, PCO_FAILED, "cannot compile it, as %s is missing", header);
    }
    TRY(identify(&tool, compiled->files, &key, error));
    g_autofree char *folder = choose_folder(compiled);
    if (folder == NULL) {
        return error_set(error, PCO_FAILED, "there is no folder to compile it in; set TMPDIR");
    }
    compiled->object = g_strdup_printf("%s/%s.so", folder, key);
    GStatBuf kept;
    if (g_stat(compiled->object, &kept) == 0 && kept.st_size > 0) {
        return PCO_OK;
    }
    /* Each process builds under a name of its own, so that none loads half a file. */
    g_autofree char *temporary = g_strdup_printf("%s/building-XXXXXX", folder);
    const int descriptor = g_mkstemp(temporary);
    if (descriptor < 0) {
        return error_set(error, PCO_FAILED, "cannot write in %s: %s", folder, g_strerror(errno));
    }
    close(descriptor);
    const pco_status status = build(&tool, key, temporary, compiled, error);
    g_unlink(temporary);
    return status;
}

void compiled_plugin_clear(compiled_plugin *compiled)
{
    if (compiled->scratch != NULL) {
        g_unlink(compiled->object);
        g_rmdir(compiled->scratch);
    }
    g_free(compiled->object);
    g_free(compiled->scratch);
    g_clear_pointer(&compiled->files, g_ptr_array_unref);
}
