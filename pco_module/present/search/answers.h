/* The answer of each search, and what those have in common. */
#ifndef PCO_PRESENT_SEARCH_ANSWERS_H
#define PCO_PRESENT_SEARCH_ANSWERS_H

#include "base/folder.h"
#include "compare/compare.h"
#include "present/facts.h"

/* Adds index.html, ranking.csv, ranking.tex and each RULE/deployment.xml. */
pco_status ranking_add_files(const pco_search *search, file_set *files, pco_error *error);

/* A copy of the search's scenario, with the first of its rules if it names any. */
pco_scenario *search_first_scenario(const pco_search *search);

/* As pco_search_check_folder, for a comparison after compare_prepare. `more` names the files that
 * the caller will put beside each find. */
pco_status search_check_folder(const pco_search *search, output_folder folder, const char *more,
                               pco_error *error);

/* As pco_search_write, together with the caller's `files`. */
pco_status search_save(const pco_search *search, file_set *files, const char *folder,
                       pco_error *error);

/* `folder` is where the finds were written, or NULL. */
pco_answer *answer_of_ranking(const pco_search *search, const char *folder);
pco_answer *answer_of_falsification(const pco_search *search, const char *folder);
pco_answer *answer_of_attack(const pco_search *search, const char *folder);
pco_answer *answer_of_tolerance(const pco_search *search, const char *folder);

/* What a find shows, for its deployment and its report, with a line for each paragraph. Free it
 * with g_free. */
char *text_find(const pco_search *search, const search_find *find);
char *text_counter_example(const pco_search *search);
char *text_worst_attack(const pco_search *search);
char *text_broken_budget(const pco_search *search, const search_find *find);

/* An object with `rule` and `fidelity`. */
json_t *json_of_searched_rule(const pco_rule *rule);

/* The find's run as `run --json` has it. */
json_t *json_of_find(const search_find *find, bool has_result);

/* The facts "Search", and for a find "Files". */
void answer_effort(pco_answer *answer, const pco_search *search, const char *folder);

#endif
