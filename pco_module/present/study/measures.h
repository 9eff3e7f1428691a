/* The measures of a store, in the user's units. */
#ifndef PCO_PRESENT_STUDY_MEASURES_H
#define PCO_PRESENT_STUDY_MEASURES_H

#include "present/units.h"

typedef struct {
    pco_store *store;
    const pco_fields *fields;
    uint32_t cells;
    bool in_seconds;        /* errors are, in every cell alike */
    GHashTable *statistics; /* by field, an array by cell: each costs a sort of the runs */
} study_view;

study_view study_view_of(pco_store *store);
void study_view_clear(study_view *study);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(study_view, study_view_clear)

/* In the field's own unit. They last as long as the view. */
pco_status measure_statistics(const study_view *study, const pco_field *field, uint32_t cell,
                              const pco_statistics **found, pco_error *error);

/* Whether the field's values are shown in seconds, and what a cell's are multiplied by. */
bool measure_in_seconds(const study_view *study, const pco_field *field);
double measure_factor(const study_view *study, const pco_field *field, uint32_t cell);
pco_estimate estimate_times(pco_estimate estimate, double factor);

/* Such as "Mean error (rad)". Seconds are left out, as each value has its own prefix. */
phrase measure_label(const study_view *study, const pco_field *field);

/* A cell's mean as it is shown, and such a value in words. */
pco_status measure_mean(const study_view *study, const pco_field *field, uint32_t cell,
                        pco_estimate *mean, pco_error *error);
phrase measure_text(const study_view *study, const pco_field *field, pco_estimate shown);

/* Whether some cell has a mean other than 0 that says anything. */
pco_status measure_is_informative(const study_view *study, const pco_field *field,
                                  bool *is_informative, pco_error *error);

#endif
