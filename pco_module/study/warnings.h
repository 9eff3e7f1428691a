/* The warnings of a study, from those of its cells. A setting that has no effect is worth a word
 * only if it has none in any cell that has it; every other warning is passed on, once. */
#ifndef PCO_STUDY_WARNINGS_H
#define PCO_STUDY_WARNINGS_H

#include "study/study.h"

typedef struct warning_tally warning_tally;

warning_tally *warning_tally_new(const pco_study *study);
void warning_tally_free(warning_tally *tally);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(warning_tally, warning_tally_free)

void warning_tally_add(warning_tally *tally, uint32_t cell, const pco_plan *plan);

/* An array of strings. */
GPtrArray *warning_tally_result(const warning_tally *tally);

#endif
