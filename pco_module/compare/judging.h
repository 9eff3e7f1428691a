/* One rule of a comparison, and the runs that judge it once it is tuned. */
#ifndef PCO_COMPARE_JUDGING_H
#define PCO_COMPARE_JUDGING_H

#include "compare/tuning.h"

#include <pco/compare.h>

typedef struct {
    pco_judged_runs shown;
    GArray *trials;
    GPtrArray *results; /* in those */
    GPtrArray *hosts;
    GPtrArray *attack_settings;
} judged_runs;

typedef struct {
    pco_ranked_rule shown;
    rule_tuning tuning;
    GPtrArray *tunable_names; /* all that are worth showing, whether or not they are tuned */
    GPtrArray *settings;
    char *objection;
    judged_runs quiet;
    judged_runs attacked;
    judged_runs period_moved;
} compared_rule;

void compared_rule_free(void *rule);

/* Takes the rule out of the comparison. */
void compared_rule_object(compared_rule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Fills in `shown`, but for the rank. Gives PCO_UNSUITABLE for a rule that has no result. */
pco_status judge_rule(compared_rule *rule, uint64_t runs, pco_error *error);

#endif
