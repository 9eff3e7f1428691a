/* The first sentences of a study's answer: which cells are best, or how its only cell did. */
#ifndef PCO_PRESENT_STUDY_HEADLINE_H
#define PCO_PRESENT_STUDY_HEADLINE_H

#include "present/answer.h"
#include "present/study/measures.h"
#include "study/best_cells.h"

/* The choice that has this place, such as "cutoff with coupling=0.3". Free it with g_free. */
char *text_choice(const pco_store *store, const cell_ranking *of, guint index);

/* It also puts `winners` into the answer's JSON. */
pco_status answer_headline(pco_answer *answer, const study_view *study, const GPtrArray *rankings,
                           pco_error *error);

#endif
