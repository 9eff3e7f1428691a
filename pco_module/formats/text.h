/* From a file's bytes to its text and its words. `path` is for messages only; the caller frees each
 * result. */
#ifndef PCO_FORMATS_TEXT_H
#define PCO_FORMATS_TEXT_H

#include <glib.h>
#include <pco/error.h>

enum { TEXT_MAX_UNPACKED_MIB = 64 };

/* Unpacks gzip, and passes other bytes through. */
pco_status text_unpack(const char *path, GBytes *bytes, GBytes **unpacked, pco_error *error);

/* Decodes by the byte-order mark, or else from `encoding`, which is NULL for UTF-8. The text is
 * UTF-8 with no byte-order mark and no NUL, not even at its end. It is never empty. */
pco_status text_decode(const char *path, GBytes *bytes, const char *encoding, GBytes **text,
                       pco_error *error);

/* How many lines end in the first `length` bytes. */
uint32_t text_count_lines(const char *text, size_t length);

/* Both look a word up, in any case, in a list parted by spaces. Its rank is its place, or -1. */
int text_rank(const char *list, const char *word, size_t length);
bool text_is_any(const char *word, const char *list);

#endif
