/* An output is written to a temporary file in the folder of its target, synced, and then renamed
 * over the target, so a reader sees the old file or the whole new one. GIO's g_file_replace does
 * not serve here: it gives no FILE, and writes in place when the target is a link. */
#include "base/error.h"
#include "base/files.h"
#include "base/quantity.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777, MAX_SYMBOLIC_LINKS = 40 };

/* Each maps a file's identity, which is the same for all its names, to the words that a message
 * uses for that file. Both are NULL while the guard is off. */
static GHashTable *inputs;
static GHashTable *outputs;
static GMutex lock;

/* The name that `path` has once symbolic links are followed. */
static char *target_of(const char *path)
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
    g_autofree char *target = target_of(path);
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

static pco_status spare_all(const char *path, pco_error *error)
{
    TRY(file_use_spare_inputs(path, error));
    TRY(spare(&outputs, identity_of_file(path), path, error));
    return spare(&outputs, identity_of_place(path), path, error);
}

pco_status file_use_claim_output(const char *path, pco_error *error)
{
    TRY(spare_all(path, error));
    note(&outputs, identity_of_place(path), g_strdup_printf("another output, %s", path));
    return PCO_OK;
}

bool file_use_knows(const char *path)
{
    return spare_all(path, NULL) != PCO_OK;
}

pco_status folder_make(const char *path, pco_error *error)
{
    if (g_mkdir_with_parents(path, 0777) == 0) {
        return PCO_OK;
    }
    return error_set(error, errno == ENOSPC ? PCO_FAILED : PCO_BAD_INPUT,
                     "%s: cannot make the folder: %s", path, g_strerror(errno));
}

struct pco_output {
    FILE *stream;
    char *path;      /* as the user gave it */
    char *target;    /* the file to replace; NULL when writing directly */
    char *temporary; /* NULL while the new file has no name */
};

/* The descriptor that a name such as /dev/stdout stands for, or -1. The shell may have opened it
 * on a file, which must be continued and not replaced. */
static int named_descriptor(const char *path)
{
    if (strcmp(path, "/dev/stdout") == 0) {
        return STDOUT_FILENO;
    }
    if (strcmp(path, "/dev/stderr") == 0) {
        return STDERR_FILENO;
    }
    guint64 number = 0;
    const bool listed =
        (g_str_has_prefix(path, "/dev/fd/") || g_str_has_prefix(path, "/proc/self/fd/")) &&
        g_ascii_string_to_unsigned(strrchr(path, '/') + 1, 10, 0, INT_MAX, &number, NULL);
    return listed ? (int)number : -1;
}

static char *temporary_name(const char *target)
{
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *unique = g_uuid_string_random();
    /* Forked workers share GLib's random state, so the process number tells them apart. */
    return g_strdup_printf("%s/.pco-%d-%s.tmp", folder, (int)getpid(), unique);
}

/* A file without a name leaves nothing behind when the process is killed. It gets its name through
 * /proc, and some file systems, such as NFS, cannot make one. */
static int open_temporary(pco_output *output)
{
    g_autofree char *folder = g_path_get_dirname(output->target);
    const int nameless = access("/proc/self/fd", X_OK) == 0
                             ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE)
                             : -1;
    if (nameless >= 0) {
        return nameless;
    }
    output->temporary = temporary_name(output->target);
    return open(output->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
}

static int open_descriptor(pco_output *output)
{
    const int named = named_descriptor(output->path);
    if (named >= 0) {
        return fcntl(named, F_DUPFD_CLOEXEC, 0);
    }
    struct stat old;
    const bool exists = stat(output->path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        return open(output->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    }
    if (exists ? access(output->path, W_OK) != 0 : errno != ENOENT) {
        return -1;
    }
    output->target = target_of(output->path);
    const int descriptor = open_temporary(output);
    if (descriptor >= 0 && exists) {
        fchmod(descriptor, old.st_mode & PERMISSION_BITS);
    }
    return descriptor;
}

static pco_status give_up(pco_output *output, pco_status status, int cause, pco_error *error)
{
    error_set(error, status, "%s: cannot write the file: %s", output->path, g_strerror(cause));
    pco_output_discard(output);
    return status;
}

static bool is_mistake_in_path(int cause)
{
    return cause == ENOENT || cause == ENOTDIR || cause == EISDIR || cause == ELOOP ||
           cause == ENAMETOOLONG || cause == EACCES || cause == EPERM || cause == EROFS;
}

pco_status pco_output_open(const char *path, pco_output **output, pco_error *error)
{
    REQUIRE(output != NULL, error);
    *output = NULL;
    if (path == NULL || path[0] == '\0') {
        return error_set(error, PCO_BAD_INPUT, "the name of an output file is empty");
    }
    TRY(named_descriptor(path) >= 0 ? file_use_spare_inputs(path, error)
                                    : file_use_claim_output(path, error));
    pco_output *opened = g_new0(pco_output, 1);
    opened->path = g_strdup(path);
    const int descriptor = open_descriptor(opened);
    opened->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (opened->stream == NULL) {
        const int cause = errno;
        if (descriptor >= 0) {
            close(descriptor);
        }
        return give_up(opened, is_mistake_in_path(cause) ? PCO_BAD_INPUT : PCO_FAILED, cause,
                       error);
    }
    *output = opened;
    return PCO_OK;
}

FILE *pco_output_stream(const pco_output *output)
{
    return output != NULL ? output->stream : NULL;
}

static bool flush(FILE *stream)
{
    /* After a failed write the buffer may be empty, and its cause is then only in errno. */
    const int earlier = errno;
    if (fflush(stream) != 0) {
        return false;
    }
    errno = earlier == ENOSPC || earlier == EPIPE || earlier == EFBIG || earlier == EDQUOT ? earlier
                                                                                           : EIO;
    return !ferror(stream);
}

static bool make_durable(pco_output *output)
{
    const int descriptor = fileno(output->stream);
    if (fsync(descriptor) != 0 && errno != EINVAL) {
        return false;
    }
    if (output->temporary != NULL) {
        return true;
    }
    output->temporary = temporary_name(output->target);
    g_autofree char *nameless = g_strdup_printf("/proc/self/fd/%d", descriptor);
    return linkat(AT_FDCWD, nameless, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
}

pco_status pco_output_commit(pco_output *output, pco_error *error)
{
    REQUIRE(output != NULL, error);
    const bool direct = output->target == NULL;
    /* The target may have become an input since this output was opened. */
    if (!direct && file_use_spare_inputs(output->path, error) != PCO_OK) {
        pco_output_discard(output);
        return PCO_BAD_INPUT;
    }
    if (!flush(output->stream) || (!direct && !make_durable(output)) ||
        fclose(g_steal_pointer(&output->stream)) != 0 ||
        (!direct && rename(output->temporary, output->target) != 0)) {
        return give_up(output, PCO_FAILED, errno, error);
    }
    g_clear_pointer(&output->temporary, g_free);
    pco_output_discard(output);
    return PCO_OK;
}

void pco_output_discard(pco_output *output)
{
    if (output == NULL) {
        return;
    }
    if (output->stream != NULL) {
        fclose(output->stream);
    }
    if (output->temporary != NULL) {
        unlink(output->temporary);
    }
    g_free(output->path);
    g_free(output->target);
    g_free(output->temporary);
    g_free(output);
}

/* A plain negative number is no formula, and must stay a number for R and pandas. */
static bool looks_like_formula(const char *text)
{
    double number = 0;
    const char first = text[strspn(text, " \n")];
    return first != '\0' && strchr("=+-@\t\r", first) != NULL &&
           !(text[0] == '-' && number_parse(text, &number, NULL));
}

void write_csv_text(FILE *file, const char *text)
{
    const bool formula = looks_like_formula(text);
    const bool quoted =
        strpbrk(text, ",;\"\t\r\n") != NULL || text[0] == ' ' || g_str_has_suffix(text, " ");
    fputs(quoted ? "\"" : "", file);
    fputs(formula ? "'" : "", file);
    for (const char *next = text; *next != '\0'; next++) {
        if (*next == '"') {
            putc('"', file);
        }
        putc(*next, file);
    }
    fputs(quoted ? "\"" : "", file);
}
