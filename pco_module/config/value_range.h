/* Several values of one attribute: A,B,C or FROM..TO or FROM..TO:STEP, as --vary, --tune and
 * --within take them. A range may follow a prefix, as in uniform:0:1ms..5ms or complete:5..9.
 * Where the values hold commas, semicolons part them. */
#ifndef PCO_CONFIG_VALUE_RANGE_H
#define PCO_CONFIG_VALUE_RANGE_H

#include "config/value.h"

enum { RANGE_MAX_VALUES = 10000 };

typedef struct {
    const pco_attribute *attribute;
    GPtrArray *values; /* of typed_value, as listed; NULL for a lone FROM..TO with no step */

    /* Of a lone FROM..TO. Both ends are in `unit`. */
    typed_value *from;
    typed_value *to;
    char *prefix;
    double ends[2];
    const quantity_unit *unit;
} value_range;

/* A message gives the cause, and no place. */
pco_status value_range_parse(const pco_attribute *attribute, const char *text, value_range **range,
                             pco_error *error);
void value_range_free(value_range *range);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(value_range, value_range_free)

/* The value at a share, from 0 to 1, of the way through the range. Each listed value has an equal
 * part of the way. Between two ends it is rounded to `digits` significant digits, or to a whole
 * number if it must be one; and the way is logarithmic if asked, and if FROM is above 0. */
pco_status value_range_at(const value_range *range, double share, bool is_logarithmic, int digits,
                          typed_value **value, pco_error *error);

/* Every value, in an array of typed_value. Between whole numbers, the step is 1 unless given. */
pco_status value_range_list(const pco_attribute *attribute, const char *text, GPtrArray **values,
                            pco_error *error);

#endif
