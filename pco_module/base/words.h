/* Short lists of names, held as one string with a space between the names. */
#ifndef PCO_BASE_WORDS_H
#define PCO_BASE_WORDS_H

#include "base/nearest.h"

#include <stdbool.h>

bool words_contain(const char *words, const char *word);

/* As nearest_hint, among `words`. */
nearest_text words_hint(const char *words, const char *misspelt);

#endif
