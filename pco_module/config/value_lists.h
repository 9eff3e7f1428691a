/* The values that hold a list: times, and the points of a curve. */
#ifndef PCO_CONFIG_VALUE_LISTS_H
#define PCO_CONFIG_VALUE_LISTS_H

#include "base/quantity.h"
#include "config/value.h"

/* Both read `value->text`, and fill in `list` and `count`. */
pco_status value_read_times(const quantity_kind *kind, const value_context *context,
                            pco_value *value, pco_error *error);
pco_status value_read_curve(const value_context *context, pco_value *value, pco_error *error);

/* Cuts the text at the next `separator`, in place, and returns the piece without its outer spaces.
 * `*rest` becomes NULL with the last piece. */
char *value_next_piece(char **rest, char separator);

#endif
