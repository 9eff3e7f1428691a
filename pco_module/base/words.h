/* Short lists of names that are held as one string, with spaces between them. */
#ifndef PCO_BASE_WORDS_H
#define PCO_BASE_WORDS_H

#include "base/nearest.h"

#include <glib.h>
#include <stdbool.h>

bool words_contain(const char *words, const char *word);

/* As nearest_hint, among `words`. */
nearest_text words_hint(const char *words, const char *misspelt);

/* Cuts the text at the next `separator`, in place, and returns the piece without its outer spaces.
 * `*rest` becomes NULL with the last piece. */
char *words_cut(char **rest, char separator);

/* Appends a sentence to an array that frees its strings with g_free. */
void sentence_add(GPtrArray *sentences, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
