/* What the answer, the JSON and the page of a ranking share. Free each text with g_free. */
#ifndef PCO_PRESENT_COMPARE_RANKING_H
#define PCO_PRESENT_COMPARE_RANKING_H

#include "present/search/answers.h"

/* Such as "coupling=0.3, ms.b=2". */
char *text_settings(const compared_rule *rule);

/* Such as "burst at 1 and 6, with burst.wait=0.24T". `scenario` is the one that it attacks. */
char *text_attack(const attack *under, const pco_scenario *scenario);

/* The folder, within the output, whose deployment repeats these runs of the rule. */
char *text_folder(const compared_rule *rule, const judged_runs *runs);

/* The command that repeats the worst of these runs. `folder` is the output, or NULL. */
char *text_replay(const pco_search *search, const compared_rule *rule, const judged_runs *runs,
                  const char *folder);

/* The runs under attack, or with no attackers the quiet ones. */
static inline const judged_runs *main_runs(const compared_rule *rule)
{
    return rule->attacked != NULL ? rule->attacked : rule->quiet;
}

/* How many of the runs lack the field. */
uint64_t runs_without(const judged_runs *runs, const pco_field *field);

/* The largest arc that any attack reached, in seconds; or NaN. */
double phase_error_of(const comparison *ranking, const compared_rule *rule);

/* Whether the phases are far further apart than the firings, so that a phase is no clock. */
bool has_phases_apart(const comparison *ranking, const judged_runs *runs);

json_t *json_of_rank(const compared_rule *rule);
json_t *json_of_ranking(const pco_search *search, const char *folder);

#endif
