/* The units of an attribute's numbers, and the interval that they must lie in. */
#ifndef PCO_CONFIG_LIMITS_H
#define PCO_CONFIG_LIMITS_H

#include "base/quantity.h"

#include <pco/attribute.h>

typedef struct {
    quantity amount; /* its number may be infinite */
    bool is_open;
    char text[48];
} limit;

typedef struct {
    pco_type type;
    uint32_t units;
    limit low;
    limit high;
} limits;

/* As attribute_type_units, but a real number has the unit in which its `range` is written. */
uint32_t limits_units(pco_type type, const char *range);

pco_status limits_parse(pco_type type, const char *range, limits *parsed, pco_error *error);

/* Whether the quantity is in seconds, where the type holds ticks. */
bool limits_need_period(pco_type type, quantity amount);

/* Checks `given` against the limits and against what the type can hold, and gives it in the type's
 * own terms. With a NaN period, whatever depends on it passes. */
pco_status limits_apply(const limits *allowed, quantity given, double period_seconds,
                        quantity *applied, pco_error *error);

#endif
