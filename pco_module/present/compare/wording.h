/* What the answer and the page of a ranking both say. */
#ifndef PCO_PRESENT_COMPARE_WORDING_H
#define PCO_PRESENT_COMPARE_WORDING_H

#include <pco/compare.h>

/* The runs that the rule is ranked by. */
static inline const pco_judged_runs *ranked_runs(const pco_ranked_rule *rule)
{
    return rule->attacked != NULL ? rule->attacked : rule->quiet;
}

/* Such as "coupling=0.3, ms.b=2". Free both with g_free. */
char *text_settings(const char *const *settings);

/* Such as "burst at 1 and 6, with burst.wait=0.24T". */
char *text_attack(const pco_judged_runs *runs);

#endif
