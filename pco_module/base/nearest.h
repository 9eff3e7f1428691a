/* The right name that is nearest to a misspelt one. */
#ifndef PCO_BASE_NEAREST_H
#define PCO_BASE_NEAREST_H

#include <stddef.h>

/* Start with {.wanted = name}, then offer each right name. */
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

#endif
