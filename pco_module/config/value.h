/* From text to the pco_value of an attribute. */
#ifndef PCO_CONFIG_VALUE_H
#define PCO_CONFIG_VALUE_H

#include "base/files.h"

#include <pco/attribute.h>

typedef struct {
    double period_seconds;
    file_set *files;       /* for a curve; with NULL, a file's name passes unread */
    const char *base_file; /* a relative path starts from this file's folder, unless it is NULL */
    GPtrArray *blocks;     /* takes the value's text and list, and must free them with g_free */
} value_context;

/* "none" unsets an attribute that has no default. A message gives the cause, and no place. */
pco_status value_parse(const pco_attribute *attribute, const char *text,
                       const value_context *context, pco_value *value, pco_error *error);

/* Checks all that depends on neither the period nor a file. */
pco_status value_check(const pco_attribute *attribute, const char *text, pco_error *error);

/* Text that reads back as the same value, at the same period, and names no file. */
char *value_to_text(const pco_attribute *attribute, const pco_value *value);

/* `path` as seen from the folder of the file `base_file`, which may be NULL. */
char *value_resolve_path(const char *base_file, const char *path);

static inline pco_distribution value_fixed(int64_t amount)
{
    return (pco_distribution){.shape = PCO_SHAPE_FIXED, .a = amount};
}

static inline bool value_is_always(const pco_distribution *distribution, int64_t amount)
{
    return distribution->shape == PCO_SHAPE_FIXED && distribution->a == amount;
}

#endif
