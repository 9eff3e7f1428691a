/* What the answers of all searches say of their effort and of their find. */
#ifndef PCO_PRESENT_SEARCH_FIND_H
#define PCO_PRESENT_SEARCH_FIND_H

#include "present/facts.h"
#include "search/search.h"

/* The scenario's own rule. */
const pco_rule *searched_rule(const pco_search *search);

/* An object with its `rule` and `fidelity`. */
json_t *json_of_searched_rule(const pco_search *search);

/* The find's run as `run --json` has it. `result` may be NULL. */
json_t *json_of_find(const pco_search *search, const pco_result *result);

/* The facts "Search", and for a find "Files". */
void answer_effort(pco_answer *answer, const pco_search *search, const char *folder);

#endif
