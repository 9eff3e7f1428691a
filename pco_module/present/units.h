/* Times and errors in the user's units. */
#ifndef PCO_PRESENT_UNITS_H
#define PCO_PRESENT_UNITS_H

#include "present/text.h"

#include <pco/plan.h>
#include <pco/result.h>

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

/* Whether a field is one of the radio's or a plug-in's, which follow those of every run. */
bool field_is_further(const pco_field *field);

/* Whether this value of a measure is worth showing. A count of 0 is not, and neither the current
 * nor the duty cycle is where the radios never sleep. */
bool field_is_informative(const pco_field *field, double value, double duty_cycle);

/* The value of any field of a result, with its unit. A dash stands for NaN. */
phrase text_field(user_units units, const pco_field *field, double value);

#endif
