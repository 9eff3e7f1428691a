/* A set of files in memory. Every reader of a scenario gets its bytes from one, so that a study can
 * store exactly what was read, and replay it without the files. An output that is a folder is
 * gathered in one, and then saved whole. */
#ifndef PCO_BASE_FILES_H
#define PCO_BASE_FILES_H

#include <glib.h>
#include <pco/error.h>
#include <stdio.h>

typedef struct file_set file_set;

file_set *file_set_new(void); /* g_atomic_rc_box_acquire adds a reference */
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

/* Writes a user's text as one CSV field, in a form that a spreadsheet does not run. */
void write_csv_text(FILE *file, const char *text);

#endif
