/* Which cells of a study are best. A rule and its settings are a choice; all else that was varied
 * is a condition, and choices are ranked under each condition apart. */
#ifndef PCO_PRESENT_STUDY_BEST_CELLS_H
#define PCO_PRESENT_STUDY_BEST_CELLS_H

#include "present/answer.h"
#include "present/study/measures.h"

typedef struct {
    uint32_t cell;
    char *label; /* the choice, such as "cutoff, coupling=0.3" */
    uint32_t rank;
    pco_estimate mean; /* as it is shown */
    uint64_t missing;  /* paired runs without a value */
    bool has_moved;    /* its period, under attack; it then ranks after the others */
} ranked_cell;

typedef struct {
    char *condition; /* such as "loss = 0.1"; empty if there is only one */
    const pco_field *by;
    uint64_t runs; /* that all its cells have */
    GArray *cells; /* best first */
} cell_ranking;

/* The field that says best how closely the clocks agree. */
pco_status study_main_field(const study_view *study, const pco_field **field, pco_error *error);

/* Gives each ranking that has two finished cells or more. */
pco_status study_rank(const study_view *study, GPtrArray **rankings, pco_error *error);

/* The sentence of a study. It puts `winners` into the answer's JSON. */
pco_status answer_best_cells(pco_answer *answer, const study_view *study, const GPtrArray *rankings,
                             pco_error *error);

#endif
