/* The figures of a study. The paper's page shows some of them too. */
#ifndef PCO_PRESENT_STUDY_FIGURES_H
#define PCO_PRESENT_STUDY_FIGURES_H

#include "present/study/layout.h"
#include "present/study/measures.h"

/* Makes these cells the setting of the figures that follow. */
void page_set_cells(page *on, const pco_store *store, const GArray *cells);

/* `kind` is AXIS_LINEAR or AXIS_LOG. */
pco_status add_error_over_time(page *on, const study_view *study, axis_kind kind,
                               chart_layout layout, const char *name, pco_error *error);

/* A measure against the varied attribute that suits best; nothing if none was varied. A NULL field
 * stands for the share of runs that synchronized. */
pco_status add_sweep(page *on, const study_view *study, const pco_field *field, const char *name,
                     pco_error *error);

/* The same across the page, where one figure holds it. */
pco_status add_main_sweep(page *on, const study_view *study, const pco_field *field,
                          pco_error *error);

/* The same with a row for each rule, in a study that varies them. */
pco_status add_rule_rows(page *on, const study_view *study, const pco_field *field,
                         const char *name, pco_error *error);

/* The same over two varied numbers, where the study has them. */
bool study_has_heat_maps(const study_view *study);
pco_status add_heat_maps(page *on, const study_view *study, const pco_field *field,
                         const char *name, pco_error *error);

#endif
