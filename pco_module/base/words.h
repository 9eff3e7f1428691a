/* Words in plain strings: lists of names, the right name for a misspelt one, and sentences. */
#ifndef PCO_BASE_WORDS_H
#define PCO_BASE_WORDS_H

#include <glib.h>
#include <stdbool.h>

/* A search for the name that is nearest to a misspelt one. Start with {.wanted = name}, then offer
 * each right name. */
typedef struct {
    const char *wanted;
    const char *best;
    size_t distance;
} nearest;

typedef struct {
    char text[160];
} nearest_text;

void nearest_offer(nearest *search, const char *candidate);

/* "; did you mean 'x'?", or "" when no name was close. */
nearest_text nearest_hint(const nearest *search);

/* The word, in quotes only if a shell needs them. Free it with g_free. */
char *word_for_shell(const char *word);

/* `words` is one string, with spaces between its names. */
bool words_contain(const char *words, const char *word);

/* As nearest_hint, among `words`. */
nearest_text words_hint(const char *words, const char *misspelt);

/* Cuts the text at the next `separator`, in place, and returns the piece without its outer spaces.
 * `*rest` becomes NULL with the last piece. */
char *words_cut(char **rest, char separator);

/* Appends a sentence to an array that frees its strings with g_free. */
void sentence_add(GPtrArray *sentences, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
