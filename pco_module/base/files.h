/* A set of files in memory. Every reader of a scenario gets its bytes from one, so that a study can
 * store exactly what was read, and replay it without the files. An output that is a folder is
 * gathered in one, and then saved whole. */
#ifndef PCO_BASE_FILES_H
#define PCO_BASE_FILES_H

#include <glib.h>
#include <pco/error.h>
#include <pco/output.h>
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

/* Writes each file under its name, which may have folders in it, within `folder`. Folders are made
 * as needed. All files are written before any takes its place, so that a failed write leaves the
 * earlier set whole. */
pco_status file_set_save(const file_set *files, const char *folder, pco_error *error);

/* Likewise, and removes what an earlier call left there and this one does not write, unless it was
 * changed since. To know which files those are, it adds a hidden record of them to `files`. */
pco_status file_set_replace(file_set *files, const char *folder, pco_error *error);

/* Beside the public functions for outputs, the one record of the files that this process has read
 * and written, by identity and not by spelling. It is kept only while pco_output_guard is on. */

void file_use_note_input(const char *path);

/* Refuses a path that is an input. */
pco_status file_use_spare_inputs(const char *path, pco_error *error);

/* Refuses a path that is an input or an earlier output, and otherwise notes it as an output. */
pco_status file_use_claim_output(const char *path, pco_error *error);

/* Whether it is an input or an output. */
bool file_use_knows(const char *path);

/* Makes the folder, and those above it, unless it is there. */
pco_status folder_make(const char *path, pco_error *error);

/* Writes a user's text as one CSV field, in a form that a spreadsheet does not run. */
void write_csv_text(FILE *file, const char *text);

#endif
