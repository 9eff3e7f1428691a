/* The input files of a scenario. Every reader gets its bytes here, so that a study can store
 * exactly what was read, and replay it without the files. */
#ifndef PCO_BASE_FILES_H
#define PCO_BASE_FILES_H

#include <glib.h>
#include <pco/error.h>
#include <stdio.h>

typedef struct file_set file_set;

file_set *file_set_new(void);
file_set *file_set_ref(file_set *files);
void file_set_unref(file_set *files);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(file_set, file_set_unref)

/* The bytes of `path`, from the disk the first time. The set owns them. */
pco_status file_set_read(file_set *files, const char *path, GBytes **bytes, pco_error *error);

/* Makes `path` read as `bytes`, whatever is on the disk. */
void file_set_provide(file_set *files, const char *path, GBytes *bytes);

/* The files in the order of their first use. Returns false past the last. */
bool file_set_entry(const file_set *files, uint32_t index, const char **path, GBytes **bytes);

/* A stream that writes to memory. file_set_take closes it, and makes `path` read as its bytes. */
typedef struct {
    char *text;
    size_t size;
    FILE *stream;
} memory_stream;

FILE *memory_stream_open(memory_stream *file);
void file_set_take(file_set *files, const char *path, memory_stream *file);

#endif
