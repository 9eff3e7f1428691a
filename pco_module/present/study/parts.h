/* The parts of a study's page. The paper's page shows some of them too. */
#ifndef PCO_PRESENT_STUDY_PARTS_H
#define PCO_PRESENT_STUDY_PARTS_H

#include "present/study/layout.h"

typedef enum { ON_LINEAR_SCALE = 1, ON_LOG_SCALE = 2 } scale_choice;

/* `scales` is a set of scale_choice. */
pco_status add_error_over_time(page *on, pco_store *store, uint32_t scales, const char *name,
                               pco_error *error);

/* Each adds its own section, or nothing if too little was varied. */
pco_status add_sweeps(page *on, pco_store *store, pco_error *error);
pco_status add_heat_maps(page *on, pco_store *store, pco_error *error);
pco_status add_comparisons(page *on, pco_store *store, pco_error *error);

pco_status add_cell_table(page *on, pco_store *store, pco_error *error);

/* Unfinished, skipped and failed cells, attackers that sent nothing, and reconstructed rules. */
void add_study_caveats(page *on, const pco_store *store);

/* Such as "0.18" and "0.17 to 0.19", with the digits that it takes to tell the ends apart.
 * The interval is left empty where there is none, or where five digits cannot show it. */
typedef struct {
    number_text value;
    char interval[96];
} estimate_text;

estimate_text text_interval(pco_estimate estimate);

#endif
