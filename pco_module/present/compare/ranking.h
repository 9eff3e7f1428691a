/* The answer, the page and the files of a comparison. */
#ifndef PCO_PRESENT_COMPARE_RANKING_H
#define PCO_PRESENT_COMPARE_RANKING_H

#include "compare/compare.h"

pco_answer *answer_of_ranking(const pco_search *search);

/* Writes index.html, ranking.csv, ranking.tex and each RULE/deployment.xml. */
pco_status ranking_write(const pco_search *search, const char *folder, pco_error *error);

/* Such as "burst at 1 and 6, with burst.wait=0.24T". Free it with g_free. */
char *text_attack(const judged_runs *runs);

#endif
