/* What holds over the runs of a plan, where each run draws its own network, attackers or start. */
#ifndef PCO_SCENARIO_SURVEY_H
#define PCO_SCENARIO_SURVEY_H

#include "scenario/plan.h"

#include <pco/guarantee.h>

typedef struct {
    const char *drawn; /* what differs from run to run, such as "network"; or NULL */
    uint32_t runs;     /* that were looked at, from the plan's own on */
    uint32_t covered;  /* by the paper's guarantee */
    uint32_t unsuitable;
    uint32_t cut_off_runs;
    uint32_t most_cut_off;
    uint32_t least_degree; /* a run's degree is that of its weakest node */
    uint32_t greatest_degree;

    /* That of the first run which is not covered, or else of the plan's own. The caller frees it.
     */
    pco_guarantee *guarantee;
    uint64_t guarantee_run;
} run_survey;

/* Looks at up to 1,000 runs, and at fewer on a large network. If the scenario names its run, or
 * nothing is drawn that bears on these figures, it looks at the plan's own run alone. */
run_survey plan_survey(const pco_plan *plan);

/* "network" or "attackers" where the runs differ in that, or else NULL. */
const char *plan_drawn_part(const pco_plan *plan);

/* Whether phases that lie within pi in one run do so in every run. */
bool plan_keeps_its_arc(const pco_plan *plan);

#endif
