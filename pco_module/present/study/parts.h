/* The parts of a study's answer and of its page. The paper's page shows some of them too. */
#ifndef PCO_PRESENT_STUDY_PARTS_H
#define PCO_PRESENT_STUDY_PARTS_H

#include "present/answer.h"
#include "present/page.h"
#include "present/plot/chart.h"
#include "present/study/view.h"

/* The choice that has this place, such as "cutoff with coupling=0.3". Free it with g_free. */
char *text_choice(const study_view *study, const cell_ranking *of, guint index);

/* Says which cells are best, or how the only cell did, and puts `winners` into the JSON. */
void answer_headline(pco_answer *answer, study_view *study, const GPtrArray *rankings);

/* What a reader must know, and the means do not say. */
void answer_study_caveats(pco_answer *answer, study_view *study);

/* Tables of at most `most` rows: each cell's means, and each cell minus its baseline. The second
 * has a default for a study that has no baseline but varies something. */
void answer_means(pco_answer *answer, study_view *study, uint32_t most);
void answer_differences(pco_answer *answer, study_view *study, uint32_t most);

/* Makes these cells the setting of the figures that follow. */
void page_set_cells(page *on, const pco_store *store, const GArray *cells);

/* `kind` is AXIS_LINEAR or AXIS_LOG. */
void add_error_over_time(page *on, study_view *study, axis_kind kind, chart_layout layout,
                         const char *name);

/* A measure against the varied attribute `x`. A NULL field stands for the share of runs that
 * synchronized. A prominent measure spans the page, if one figure holds it. */
void add_sweep(page *on, study_view *study, const pco_field *field, const char *name, uint32_t x,
               bool is_prominent);

/* A measure over two varied numbers, where the study has them. */
bool study_has_heat_maps(const study_view *study);
void add_heat_maps(page *on, study_view *study, const pco_field *field, const char *name);

#endif
