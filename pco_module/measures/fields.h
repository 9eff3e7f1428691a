/* The one list of a result's fields, with the measurers that fill some of them in. */
#ifndef PCO_MEASURES_FIELDS_H
#define PCO_MEASURES_FIELDS_H

#include <pco/error.h>
#include <pco/measure.h>

enum { MOST_FIELDS = 32 + PCO_MAX_ADDED_MEASURES };

/* Plain data that only grows: start from a copy of the built-in list. */
struct pco_fields {
    uint32_t count;
    uint32_t added_count;
    pco_field fields[MOST_FIELDS];
    const pco_measurer *measurers[MOST_FIELDS]; /* NULL where the host fills the field in */
};

const pco_fields *fields_built_in(void);

/* Checks a descriptor of full size and adds its field. The descriptor must outlive the list. */
pco_status fields_add_measurer(pco_fields *fields, const pco_measurer *measurer, pco_error *error);

/* Adds a measure that nothing computes, such as one in a store. The texts must outlive the list. */
pco_status fields_add(pco_fields *fields, const char *name, const char *title, const char *help,
                      pco_unit unit, pco_error *error);

/* Sets every real field to NaN, the added ones included. */
void result_drop_reals(pco_result *result);

/* The inverse of pco_field_value. In a field that is not real, NaN counts as 0. */
void field_set(const pco_field *field, pco_result *result, double value);

#endif
