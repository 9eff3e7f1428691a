/* An attribute's value, from where it enters until a plan takes it. It is parsed and checked once,
 * and a time keeps its unit until the period is known. It never changes, so threads may share it.
 */
#ifndef PCO_CONFIG_VALUE_H
#define PCO_CONFIG_VALUE_H

#include "base/files.h"
#include "base/quantity.h"

#include <pco/attribute.h>

typedef struct {
    quantity amount; /* its number may be infinite */
    bool is_open;
    char text[48];
} interval_end;

/* The units of an attribute's numbers, and the interval that they must lie in. */
typedef struct {
    pco_type type;
    uint32_t units;
    interval_end low;
    interval_end high;
} limits;

/* As attribute_type_units, but a real number has the unit in which its `range` is written. */
uint32_t limits_units(pco_type type, const char *range);

pco_status limits_parse(pco_type type, const char *range, limits *parsed, pco_error *error);

/* Whether the quantity is in seconds, where the type holds ticks. */
bool limits_need_period(pco_type type, quantity amount);

typedef struct {
    const pco_attribute *attribute;
    char *text;      /* as it was written, without outer spaces; it reads back as this value */
    bool is_set;     /* "none" unsets an attribute that has no default */
    uint32_t choice; /* the place of a choice's word; 1 for a switch that is on, or for auto */
    pco_shape shape;
    uint32_t count;
    quantity *amounts; /* the number, a shape's parameters, a list's times or a curve's pairs */

    pco_value known; /* what a plan gets; unset if it is a list, or depends on the period */
} typed_value;

/* A message gives the cause, and no place. */
pco_status value_parse(const pco_attribute *attribute, const char *text, typed_value **value,
                       pco_error *error);

/* For an attribute whose values are numbers. A plain number has the unit of a bare one in a text.
 */
pco_status value_new(const pco_attribute *attribute, pco_shape shape, const quantity *amounts,
                     uint32_t count, typed_value **value, pco_error *error);

/* Both accept NULL. */
typed_value *value_ref(const typed_value *value);
void value_unref(typed_value *value);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(typed_value, value_unref)

/* An array that drops a reference for each of its values. */
GPtrArray *value_array_new(void);

/* Orders two values of one attribute by size; 0 for two spellings of one value. */
int value_compare(const typed_value *first, const typed_value *second, double period_seconds);

/* Whether its text is a path: of a network, of positions or of a curve's points. */
bool value_names_file(const typed_value *value);

/* Whether it is a curve whose points are in a file. */
bool value_names_curve_file(const typed_value *value);

/* The same curve with the points of the file at `path`. Its text names no file. */
pco_status value_read_curve(const pco_attribute *attribute, file_set *files, const char *path,
                            const char *encoding, typed_value **value, pco_error *error);

/* A reference to an equal value that names no file, given what the value came to in a plan. */
typed_value *value_without_file(const typed_value *value, const pco_value *resolved);

/* The value in ticks. Its text belongs to `value`, and the caller frees its list with g_free. */
pco_status value_at_period(const typed_value *value, double period_seconds, pco_value *resolved,
                           pco_error *error);

/* Fills `list` with a curve's pairs, or stops at the first point that is wrong. */
pco_status value_convert_curve(const quantity *amounts, uint32_t points, pco_ticks *list,
                               uint32_t *bad_point, pco_error *error);

/* `path` as seen from the folder of the file `base_file`, which may be NULL. */
char *value_resolve_path(const char *base_file, const char *path);

static inline pco_distribution value_fixed(int64_t amount)
{
    return (pco_distribution){.shape = PCO_SHAPE_FIXED, .a = amount};
}

/* A bound that nearly all draws keep. */
static inline int64_t value_likely_bound(const pco_distribution *drawn)
{
    return drawn->shape == PCO_SHAPE_UNIFORM       ? drawn->b
           : drawn->shape == PCO_SHAPE_NORMAL      ? drawn->a + 4 * drawn->b
           : drawn->shape == PCO_SHAPE_EXPONENTIAL ? 6 * drawn->a
                                                   : drawn->a;
}

static inline bool value_is_always(const pco_distribution *distribution, int64_t amount)
{
    return distribution->shape == PCO_SHAPE_FIXED && distribution->a == amount;
}

bool type_is_list(pco_type type);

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
