/* A bound on a field of a result, such as spread<700us. */
#ifndef PCO_SEARCH_BOUND_H
#define PCO_SEARCH_BOUND_H

#include "base/quantity.h"

#include <pco/result.h>

typedef struct {
    const pco_field *field;
    bool is_upper;
    bool is_strict;
    quantity limit; /* as it was written */
} result_bound;

/* Refuses a name that is not that of a number. A message gives the cause, and no place. */
pco_status bound_find_field(const pco_fields *fields, const char *name, const pco_field **field,
                            pco_error *error);

pco_status bound_parse(const pco_fields *fields, const char *text, result_bound *read,
                       pco_error *error);

/* The field's value. It is infinite where the lack of one is the worst that can happen: no
 * synchronization, no beat, or a storm. It is NaN where the run did not measure it. */
double bound_value(const pco_field *field, const pco_result *result);

/* In the field's unit. */
double bound_limit(const result_bound *self, double period_seconds);

/* An infinite value breaks every bound, and NaN none. */
bool bound_is_broken(const result_bound *self, double value, double period_seconds);

#endif
