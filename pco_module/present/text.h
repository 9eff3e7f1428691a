/* Text for pages and figures: escaping, and numbers as people read them. */
#ifndef PCO_PRESENT_TEXT_H
#define PCO_PRESENT_TEXT_H

#include "base/number.h"

#include <glib.h>

/* Appends HTML or SVG. Every argument is escaped, so only `format` can hold markup. */
void markup(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Valid UTF-8 without control characters, cut to `length` characters with an ellipsis. */
char *text_label(const char *text, size_t length);

/* Starts the next item of a list of `count`: "a", "a and b", "a, b and c". */
void text_separate(GString *list, size_t index, size_t count);

/* `digits` significant digits, with a true minus sign and a power of ten where it is shorter.
 * A dash stands for NaN. */
number_text text_digits(double value, int digits);

/* The same with three digits. */
number_text text_number(double value);

/* Such as "10⁻⁶". */
number_text text_power_of_ten(int exponent);

/* Such as "10,000". */
number_text text_count(uint64_t count);

/* "" for 1, else "s". */
const char *text_plural(uint64_t count);

/* Appends one field of a CSV row, without its comma. NaN leaves the field empty. */
void csv_text(GString *csv, const char *text);
void csv_number(GString *csv, double value);

#endif
