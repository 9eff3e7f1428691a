/* The four searches, as the commands of the same names make them: for the best rule, for a
 * counter-example to a claim, for the worst attack, and for the fewest attackers that break an
 * error budget. The scenario's `seed` and the number of runs fix the outcome, however many jobs
 * share the work. The runs are made in child processes. */
#ifndef PCO_SEARCH_H
#define PCO_SEARCH_H

#include "answer.h"
#include "report.h"

PCO_BEGIN_DECLS

typedef struct pco_search pco_search;

/* Keeps a copy of the scenario. The handle serves one search after another. */
PCO_API pco_search *pco_search_new(const pco_scenario *scenario);
PCO_API void pco_search_free(pco_search *search);

/* Sets an option of a command, written as on the command line:
 *   all        budget, jobs
 *   compare    rules, count, by, tune, no-tune (with any value), runs
 *   falsify    claim, within, tightest, degree, arc, attackers, kind, check, min-nodes, max-nodes
 *   attack     count, goal
 *   tolerance  rules, count
 * Each call of rules, tune, claim or within adds to the earlier ones. By default there is one job
 * for each core, and the budget is 10,000 runs, or for a comparison its usual rounds. */
PCO_API pco_status pco_search_set(pco_search *search, const char *name, const char *value,
                                  pco_error *error);

/* The callback runs on the thread that started the search. */
PCO_API void pco_search_on_progress(pco_search *search, pco_progress_callback callback, void *user);

/* After PCO_STOPPED, a search that had begun still has an answer, for what it had reached. A search
 * that could test nothing fails. In a comparison, a rule that crashes or never ends is no failure:
 * the answer gives that as the reason why it has no rank. */
PCO_API pco_status pco_search_compare(pco_search *search, pco_error *error);
PCO_API pco_status pco_search_falsify(pco_search *search, pco_error *error);
PCO_API pco_status pco_search_attack(pco_search *search, pco_error *error);
PCO_API pco_status pco_search_tolerance(pco_search *search, pco_error *error);

/* The last search in words and as JSON, or NULL if it has no answer. `folder` is where its files
 * were written, or NULL. */
PCO_API pco_answer *pco_answer_of_search(const pco_search *search, const char *folder);

/* The run that the last search found, as its files read back, or NULL. Of several rules in a search
 * for the tolerance, it is that of the first whose error budget broke. */
PCO_API const pco_scenario *pco_search_find(const pco_search *search);

/* Writes what `-o` does, but for report.html, into `folder`, which it makes if need be. It
 * replaces only what a search of the same kind wrote there, and nobody has changed. */
PCO_API pco_status pco_search_write(const pco_search *search, const char *folder, pco_error *error);

/* For use before a search, once its options are set: gives the refusal that pco_search_write would
 * give after it. `command` is "compare", "falsify", "attack" or "tolerance". `folder` may be NULL.
 */
PCO_API pco_status pco_search_check_folder(pco_search *search, const char *command,
                                           const char *folder, pco_error *error);

/* The page of the last comparison: the answer, a figure, and each rule's worst run. */
PCO_API pco_status pco_report_of_ranking(const pco_search *search, pco_report **report,
                                         pco_error *error);

PCO_END_DECLS

#endif
