/* The values of a varied attribute, as a store holds them: their order, sameness and choice.
 * Where the attribute is NULL, as for one of a plug-in that is not loaded, the text alone decides.
 */
#ifndef PCO_STUDY_VALUES_H
#define PCO_STUDY_VALUES_H

#include <glib.h>
#include <pco/store.h>

/* In `varied_values`, the definition of a value that is a file is this and then its hash. */
#define VALUES_FILE_MARK "sha256:"

bool values_are_names(const pco_attribute *attribute);

/* All of an axis but its values. A store keeps this, so that it is read without its plug-ins. */
pco_axis values_describe_axis(const pco_registry *registry, const char *name);

/* An attribute that can read the values of a stored axis. */
pco_attribute values_attribute(const char *name, const char *type_name);

/* The same for two spellings of one value, such as 0.001 and 1ms. Free it with g_free. */
char *values_key(const pco_attribute *attribute, const char *value);
bool values_are_same(const pco_attribute *attribute, const char *one, const char *other);

/* The same for two paths to one file, and NULL for a value that is none. Free it with g_free. */
char *values_file_identity(const char *value, const char *definition);

/* Sorts by size. */
void values_sort(const pco_attribute *attribute, double period_seconds, const char **values,
                 uint32_t count);

/* Reads "NAME=VALUE", or a value that only one of the axes has. */
pco_status values_choose(const pco_axis *axes, uint32_t axis_count, const char *choice,
                         uint32_t *axis, uint32_t *value, pco_error *error);

#endif
