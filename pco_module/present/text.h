/* Words, numbers and times as people read them: in the user's units, and under any locale alike. */
#ifndef PCO_PRESENT_TEXT_H
#define PCO_PRESENT_TEXT_H

#include "base/error.h"
#include "base/quantity.h"

#include <glib.h>
#include <pco/plan.h>
#include <pco/store.h>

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

typedef struct {
    double period_seconds;
    bool in_seconds; /* errors lead in seconds, as the user's own values do; else in radians */
} user_units;

user_units units_of_plan(const pco_plan *plan);

typedef struct {
    const char *name;
    double per_second;
} time_unit;

/* The one that suits a time of this size. */
time_unit time_unit_for(double seconds);

/* The name of the measure that the verdict goes by. */
const char *text_judge(const pco_plan_info *info);

/* Such as "12.5 ms", and "102.3 ± 1.2 µs". A dash stands for NaN. */
phrase text_seconds(double seconds);
phrase text_ticks(user_units units, pco_ticks ticks);
phrase text_seconds_estimate(pco_estimate seconds);

/* An error or an arc in both units, the user's first: "185 ms (0.185 rad)". */
phrase text_angle(user_units units, double radians);

/* Such as "12.50 periods (78.5 s)", and "1.00028 T (1.00028 s)". */
phrase text_duration(user_units units, double periods);
phrase text_period(user_units units, double ratio);

/* Such as "1 period" and "2.5 periods". */
phrase text_periods(pco_ticks ticks);

/* An error as a figure has it: in seconds or in radians. */
double units_error(user_units units, double radians);

/* Whether a field's values are shown in seconds, and a label such as "Mean error (rad)". The label
 * leaves seconds out, as each value then has its own prefix. */
bool field_in_seconds(const pco_field *field, bool errors_in_seconds);
phrase field_label(const pco_field *field, bool errors_in_seconds);

/* Whether a field, which may be NULL, has that name. */
bool field_is(const pco_field *field, const char *name);

/* Whether a field is one of the radio's or a plug-in's, which follow those of every run. */
bool field_is_further(const pco_field *field);

/* Whether this value of a measure is worth showing. A count of 0 is not, and neither the current
 * nor the duty cycle is where the radios never sleep. */
bool field_is_informative(const pco_field *field, double value, double duty_cycle);

/* The value of any field of a result, with its unit. A dash stands for NaN. */
phrase text_field(user_units units, const pco_field *field, double value);

#endif
