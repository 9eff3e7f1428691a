/* The values of a varied attribute, as text: lists, ranges, order and choice. */
#ifndef PCO_STUDY_VALUES_H
#define PCO_STUDY_VALUES_H

#include <glib.h>
#include <pco/store.h>

enum { VALUES_MAX = 10000 };

/* Splits a list and spells out its ranges, into an array of strings. */
pco_status values_parse(const char *list, GPtrArray *values, pco_error *error);

/* A total order in which numbers inside the text compare by size, with their units. */
int values_compare(const char *first, const char *second);

/* The same for two spellings of one number, such as 0.3 and 0.30. Free it with g_free. */
char *values_key(const char *value, bool is_text);

/* Reads "NAME=VALUE", or a value that only one of the axes has. */
pco_status values_choose(const pco_axis *axes, uint32_t axis_count, const char *choice,
                         uint32_t *axis, const char **value, pco_error *error);

/* "rule=cutoff coupling=0.3". Free it with g_free. */
char *values_label(const pco_axis *axes, uint32_t axis_count, const char *const *values);

#endif
