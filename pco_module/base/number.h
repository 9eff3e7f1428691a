/* Numbers as text, the same under every locale. */
#ifndef PCO_BASE_NUMBER_H
#define PCO_BASE_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* Returned by value, so that number_exact(x).text can be an argument of printf. */
typedef struct {
    char text[40];
} number_text;

/* The shortest text that reads back as the same double. */
number_text number_exact(double value);

/* At most `digits` significant digits, as %g gives. */
number_text number_rounded(double value, int digits);

/* The double that number_rounded's text reads as. */
double number_round(double value, int digits);

/* Reads a finite decimal number at the start of `text`; `rest` then points past it.
 * With a NULL `rest`, the number must be all of the text. */
bool number_parse(const char *text, double *value, const char **rest);

#endif
