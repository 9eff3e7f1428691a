#include "base/files.h"

#include "base/error.h"
#include "base/output.h"
#include "base/quantity.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A pipe shows its size only by being read, so its limit is lower. */
enum { MIB = 1 << 20, MAX_FILE_MIB = 256, MAX_STREAM_MIB = 64, READ_SIZE = 1 << 16 };

struct file_set {
    GMutex lock;
    GPtrArray *paths;     /* in the order of first use */
    GHashTable *contents; /* from a string of `paths` to bytes of `owned` */
    GPtrArray *owned;     /* replaced bytes too, as a reader may still hold them */
};

file_set *file_set_new(void)
{
    file_set *files = g_atomic_rc_box_new0(file_set);
    g_mutex_init(&files->lock);
    files->paths = g_ptr_array_new_with_free_func(g_free);
    files->contents = g_hash_table_new(g_str_hash, g_str_equal);
    files->owned = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    return files;
}

static void clear(void *data)
{
    file_set *files = data;
    g_hash_table_unref(files->contents);
    g_ptr_array_unref(files->paths);
    g_ptr_array_unref(files->owned);
    g_mutex_clear(&files->lock);
}

void file_set_unref(file_set *files)
{
    if (files != NULL) {
        g_atomic_rc_box_release_full(files, clear);
    }
}

static pco_status cannot_read(const char *path, int cause, pco_error *error)
{
    const bool system = cause == EIO || cause == ENOMEM || cause == EMFILE || cause == ENFILE;
    return error_set(error, system ? PCO_FAILED : PCO_BAD_INPUT, "%s: cannot read the file: %s",
                     path, g_strerror(cause));
}

static pco_status too_large(const char *path, bool regular, pco_error *error)
{
    return error_set(error, PCO_BAD_INPUT, "%s: larger than the limit of %d MiB for %s", path,
                     regular ? MAX_FILE_MIB : MAX_STREAM_MIB,
                     regular ? "an input file" : "input from a pipe or a device");
}

static pco_status read_all(int descriptor, const char *path, GBytes **bytes, pco_error *error)
{
    struct stat facts;
    if (fstat(descriptor, &facts) != 0) {
        return cannot_read(path, errno, error);
    }
    if (S_ISDIR(facts.st_mode)) {
        return error_set(error, PCO_BAD_INPUT, "%s: this is a folder, not a file", path);
    }
    const bool regular = S_ISREG(facts.st_mode);
    const size_t limit = (size_t)(regular ? MAX_FILE_MIB : MAX_STREAM_MIB) * MIB;
    if ((size_t)facts.st_size > limit) {
        return too_large(path, regular, error);
    }
    g_autoptr(GString) text = g_string_sized_new((size_t)facts.st_size);
    char block[READ_SIZE];
    ssize_t count = 0;
    while ((count = TEMP_FAILURE_RETRY(read(descriptor, block, READ_SIZE))) > 0) {
        if (text->len + (size_t)count > limit) {
            return too_large(path, regular, error);
        }
        g_string_append_len(text, block, count);
    }
    if (count < 0) {
        return cannot_read(path, errno, error);
    }
    *bytes = g_string_free_to_bytes(g_steal_pointer(&text));
    return PCO_OK;
}

static pco_status read_disk(const char *path, GBytes **bytes, pco_error *error)
{
    if (path[0] == '\0') {
        return error_set(error, PCO_BAD_INPUT, "the name of an input file is empty");
    }
    file_use_note_input(path);
    /* Linux cannot open standard input again when it is a socket, or another user's pipe. */
    if (strcmp(path, "/dev/stdin") == 0) {
        return read_all(STDIN_FILENO, path, bytes, error);
    }
    const int descriptor = (int)TEMP_FAILURE_RETRY(open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY));
    if (descriptor < 0) {
        return cannot_read(path, errno, error);
    }
    const pco_status status = read_all(descriptor, path, bytes, error);
    close(descriptor);
    return status;
}

/* Takes the reference to `bytes`. */
static void remember(file_set *files, const char *path, GBytes *bytes)
{
    void *key = NULL;
    if (!g_hash_table_lookup_extended(files->contents, path, &key, NULL)) {
        key = g_strdup(path);
        g_ptr_array_add(files->paths, key);
    }
    g_ptr_array_add(files->owned, bytes);
    g_hash_table_insert(files->contents, key, bytes);
}

pco_status file_set_read(file_set *files, const char *path, GBytes **bytes, pco_error *error)
{
    /* Held while reading, since a pipe gives its bytes only once. */
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&files->lock);
    *bytes = g_hash_table_lookup(files->contents, path);
    if (*bytes == NULL) {
        TRY(read_disk(path, bytes, error));
        remember(files, path, *bytes);
    }
    return PCO_OK;
}

void file_set_provide(file_set *files, const char *path, GBytes *bytes)
{
    g_mutex_lock(&files->lock);
    remember(files, path, g_bytes_ref(bytes));
    g_mutex_unlock(&files->lock);
}

bool file_set_entry(const file_set *files, uint32_t index, const char **path, GBytes **bytes)
{
    GMutex *lock = (GMutex *)&files->lock;
    g_mutex_lock(lock);
    const bool found = index < files->paths->len;
    if (found) {
        *path = g_ptr_array_index(files->paths, index);
        *bytes = g_hash_table_lookup(files->contents, *path);
    }
    g_mutex_unlock(lock);
    return found;
}

/* Like GLib, this treats a lack of memory as fatal. */
FILE *memory_stream_open(memory_stream *file)
{
    file->stream = open_memstream(&file->text, &file->size);
    g_assert(file->stream != NULL);
    return file->stream;
}

void file_set_take(file_set *files, const char *path, memory_stream *file)
{
    fclose(file->stream);
    g_autoptr(GBytes) bytes = g_bytes_new_with_free_func(file->text, file->size, free, file->text);
    file_set_provide(files, path, bytes);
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
