/* One number with its unit, and the range that it must lie in. */
#ifndef PCO_BASE_QUANTITY_H
#define PCO_BASE_QUANTITY_H

#include "base/number.h"

#include <pco/attribute.h>
#include <pco/error.h>

/* No time in a plan, PCO_NEVER apart, is larger in size: sums of a few cannot overflow. */
enum { QUANTITY_MAX_PERIODS = 1000000 };

/* Holds any double and any 64-bit integer exactly. It is only compared and converted back, so its
 * precision on a machine cannot change a result. */
typedef long double quantity;

/* What the quantities of one attribute have in common. */
typedef struct {
    pco_type type;
    const char *range;     /* as in pco_attribute */
    double period_seconds; /* NaN while it is not known */
} quantity_kind;

/* Gives ticks for a time or a phase, parts per billion for a rate, and otherwise the number.
 * What depends on a period that is not known yet is NaN, and passes any range. */
pco_status quantity_read(const quantity_kind *kind, const char *text, quantity *amount,
                         pco_error *error);

/* Whether the range is well formed. */
pco_status quantity_check_range(const quantity_kind *kind, pco_error *error);

/* The nearest tick. False past QUANTITY_MAX_PERIODS. */
bool quantity_seconds_to_ticks(double seconds, double period_seconds, pco_ticks *ticks);

/* The nearest fraction to a number in [0, 1]. */
pco_fraction quantity_to_fraction(double number);

/* The shortest text, such as "0.25T", that reads back as this time or phase. */
number_text quantity_ticks_text(pco_ticks ticks);

#endif
