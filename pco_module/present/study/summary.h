/* The parts of a study's summary, which its text and its page share. */
#ifndef PCO_PRESENT_STUDY_SUMMARY_H
#define PCO_PRESENT_STUDY_SUMMARY_H

#include "present/answer.h"
#include "present/study/measures.h"

/* What a reader must know, and the means do not say. */
pco_status answer_study_caveats(pco_answer *answer, const study_view *study, pco_error *error);

/* Tables of the first `most` cells: their means, and each minus its cell in `baselines`, which may
 * be PCO_NO_CELL. `baseline` names those. */
pco_status answer_means(pco_answer *answer, const study_view *study, uint32_t most,
                        pco_error *error);
pco_status answer_differences(pco_answer *answer, const study_view *study, const char *baseline,
                              const uint32_t *baselines, uint32_t most, pco_error *error);

#endif
