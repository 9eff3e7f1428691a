/* Words and numbers as people read them, the same under every locale. */
#ifndef PCO_PRESENT_TEXT_H
#define PCO_PRESENT_TEXT_H

#include "base/quantity.h"

#include <glib.h>
#include <pco/store.h>

/* In a function that ends with `format, ...`: declares `name` as the formatted text. */
#define TEXT_FORMAT(name, format)                                                                  \
    va_list arguments_;                                                                            \
    va_start(arguments_, format);                                                                  \
    g_autofree char *(name) = g_strdup_vprintf((format), arguments_);                              \
    va_end(arguments_)

/* A few words with numbers. Returned by value, so that its text can be an argument of printf. */
typedef struct {
    char text[120];
} phrase;

phrase text_phrase(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Appends HTML or SVG. Every argument is escaped, so only `format` can hold markup. */
void markup(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* As escape_controls, and cut to `length` characters with an ellipsis. */
char *text_label(const char *text, size_t length);

/* Starts the next item of a list of `count`: "a", "a and b", "a, b and c". */
void text_separate(GString *list, size_t index, size_t count);

/* Such as "1, 6 and 25"; a long list is cut. Free it with g_free. */
char *text_names(const GPtrArray *names);

/* `digits` significant digits, with a true minus sign and a power of ten where it is shorter.
 * A dash stands for NaN. */
number_text text_digits(double value, int digits);

/* The same with three digits. */
number_text text_number(double value);

/* The same with that many digits after the point. */
number_text text_decimals(double value, int decimals);

pco_estimate estimate_times(pco_estimate estimate, double factor);

/* Such as "1.0002800 ± 0.0000079": two digits of the margin, and the value to match. Without an
 * interval, or with one under a billionth of it, the value alone. */
phrase text_estimate(pco_estimate estimate);

/* Such as "97.0% [91.5, 99.0]". */
phrase text_share(pco_estimate share);

/* Such as "10⁻⁶". */
number_text text_power_of_ten(int exponent);

/* Such as "10,000". */
number_text text_count(uint64_t count);

/* Such as "1 run" and "10,000 runs". */
phrase text_counted(uint64_t count, const char *noun);

/* Such as "2" or "2 to 3". */
phrase text_span(int64_t least, int64_t greatest);

/* "" for 1, else "s". */
const char *text_plural(uint64_t count);

#endif
