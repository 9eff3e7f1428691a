/* An output is written to a temporary file in the folder of its target, synced, and then renamed
 * over the target, so a reader sees the old file or the whole new one. GIO's g_file_replace does
 * not serve here: it gives no FILE, and writes in place when the target is a link. */
#include "base/output.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

struct pco_output {
    FILE *stream; /* NULL once it is sealed, and for a removal */
    pco_file_kind kind;
    char *path;        /* as the user gave it */
    char *target;      /* the file to replace; NULL when writing directly */
    struct stat found; /* the target as it was when the output was opened, or zeroes */
    char *temporary;   /* NULL while the new file has no name */
    char *set_aside;   /* the old file's name during a commit, or NULL */
    bool is_placed;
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
    const bool exists = stat(output->path, &output->found) == 0;
    if (exists && !S_ISREG(output->found.st_mode)) {
        return open(output->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    }
    if (exists ? access(output->path, W_OK) != 0 : errno != ENOENT) {
        return -1;
    }
    output->target = file_target(output->path);
    const int descriptor = open_temporary(output);
    if (descriptor >= 0 && exists) {
        fchmod(descriptor, output->found.st_mode & PERMISSION_BITS);
    }
    return descriptor;
}

static pco_status cannot_write(const pco_output *output, pco_status status, pco_error *error)
{
    return error_set(error, status, "%s: cannot write the file: %s", output->path,
                     g_strerror(errno));
}

static bool is_mistake_in_path(int cause)
{
    return cause == ENOENT || cause == ENOTDIR || cause == EISDIR || cause == ELOOP ||
           cause == ENAMETOOLONG || cause == EACCES || cause == EPERM || cause == EROFS;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_output, pco_output_discard)

pco_status pco_output_open_as(const char *path, pco_file_kind kind, pco_output **output,
                              pco_error *error)
{
    REQUIRE(output != NULL, error);
    *output = NULL;
    if (path == NULL || path[0] == '\0') {
        return error_set(error, PCO_BAD_INPUT, "the name of an output file is empty");
    }
    const bool continues = named_descriptor(path) >= 0;
    TRY(continues ? file_use_spare_inputs(path, error) : file_use_claim_output(path, error));
    TRY(file_spare_stores(path, error));
    TRY(continues || kind == PCO_FILE_OTHER ? PCO_OK : file_spare_other_kinds(path, kind, error));
    g_autoptr(pco_output) opened = g_new(pco_output, 1);
    *opened = (pco_output){.kind = kind, .path = g_strdup(path)};
    const int descriptor = open_descriptor(opened);
    opened->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (opened->stream == NULL) {
        const pco_status status =
            cannot_write(opened, is_mistake_in_path(errno) ? PCO_BAD_INPUT : PCO_FAILED, error);
        if (descriptor >= 0) {
            close(descriptor);
        }
        return status;
    }
    *output = g_steal_pointer(&opened);
    return PCO_OK;
}

pco_status pco_output_open(const char *path, pco_output **output, pco_error *error)
{
    return pco_output_open_as(path, PCO_FILE_OTHER, output, error);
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

/* Does all that needs room on the disk. */
static pco_status seal(pco_output *output, pco_error *error)
{
    const bool is_sealed =
        output->stream == NULL ||
        (flush(output->stream) && (output->target == NULL || make_durable(output)) &&
         fclose(g_steal_pointer(&output->stream)) == 0);
    return is_sealed ? PCO_OK : cannot_write(output, PCO_FAILED, error);
}

/* The work may have taken hours, in which the target became an input or somebody wrote to it. */
static pco_status check_again(const pco_output *output, pco_error *error)
{
    TRY(file_use_spare_inputs(output->path, error));
    TRY(file_spare_stores(output->path, error));
    const struct stat *then = &output->found;
    struct stat now;
    if (lstat(output->target, &now) == 0 && (now.st_size > 0 || !S_ISREG(now.st_mode)) &&
        (now.st_ino != then->st_ino || now.st_size != then->st_size ||
         now.st_mtim.tv_sec != then->st_mtim.tv_sec ||
         now.st_mtim.tv_nsec != then->st_mtim.tv_nsec)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: something else wrote this file meanwhile, so pco has left it; choose "
                         "another name",
                         output->path);
    }
    return output->kind == PCO_FILE_OTHER && output->temporary != NULL
               ? file_spare_other_kinds(output->path, file_kind_of(output->temporary), error)
               : PCO_OK;
}

/* One rename replaces one file. Of several, all the old ones first step aside, so that they can be
 * put back, and so that not even a killed process leaves old files beside new ones. */
static pco_status place(const output_set *set, pco_error *error)
{
    for (guint i = set->len; set->len > 1 && i-- > 0;) {
        pco_output *each = set->pdata[i];
        g_autofree char *aside = each->target != NULL ? temporary_name(each->target) : NULL;
        if (aside != NULL && rename(each->target, aside) == 0) {
            each->set_aside = g_steal_pointer(&aside);
        } else if (aside != NULL && errno != ENOENT) {
            return cannot_write(each, PCO_FAILED, error);
        }
    }
    for (guint i = 0; i < set->len; i++) {
        pco_output *each = set->pdata[i];
        if (each->temporary != NULL && rename(each->temporary, each->target) != 0) {
            return cannot_write(each, PCO_FAILED, error);
        }
        each->is_placed = each->temporary != NULL;
        g_clear_pointer(&each->temporary, g_free);
    }
    return PCO_OK;
}

pco_status output_set_commit(output_set *set, pco_error *error)
{
    for (guint i = 0; i < set->len; i++) {
        TRY(seal(set->pdata[i], error));
    }
    for (guint i = 0; i < set->len; i++) {
        const pco_output *each = set->pdata[i];
        TRY(each->target != NULL ? check_again(each, error) : PCO_OK);
    }
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    const pco_status status = place(set, error);
    for (guint i = 0; i < set->len; i++) {
        const pco_output *each = set->pdata[i];
        if (status == PCO_OK && each->set_aside != NULL) {
            unlink(each->set_aside);
        } else if (each->set_aside != NULL) {
            rename(each->set_aside, each->target);
        } else if (status != PCO_OK && each->is_placed) {
            unlink(each->target);
        }
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return status;
}

pco_status pco_output_commit(pco_output *output, pco_error *error)
{
    REQUIRE(output != NULL, error);
    g_autoptr(output_set) set = output_set_new();
    g_ptr_array_add(set, output);
    return output_set_commit(set, error);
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
    g_free(output->set_aside);
    g_free(output);
}

output_set *output_set_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)pco_output_discard);
}

pco_status output_set_open(output_set *set, const char *path, pco_file_kind kind, FILE **stream,
                           pco_error *error)
{
    pco_output *output = NULL;
    TRY(pco_output_open_as(path, kind, &output, error));
    g_ptr_array_add(set, output);
    *stream = pco_output_stream(output);
    return PCO_OK;
}

pco_status output_set_write(output_set *set, const char *path, GBytes *bytes, pco_error *error)
{
    FILE *stream = NULL;
    TRY(output_set_open(set, path, PCO_FILE_OTHER, &stream, error));
    if (g_bytes_get_size(bytes) > 0) {
        fwrite(g_bytes_get_data(bytes, NULL), 1, g_bytes_get_size(bytes), stream);
    }
    return seal(set->pdata[set->len - 1], error);
}

void output_set_remove(output_set *set, const char *path)
{
    pco_output removal = {.path = g_strdup(path), .target = g_strdup(path)};
    lstat(path, &removal.found);
    g_ptr_array_add(set, g_memdup2(&removal, sizeof removal));
}
